import math
import pickle

import pytest

import fsot

WEIGHTS = {"Onset": 3, "NoCoda": 2, "Max": 1.5, "Dep-V": 2.5, "Dep-C": 1}
AB = "Input,Output,Frequency,A,B\nx,a,,1,0\n,b,,0,2\n"


@pytest.fixture
def cv(root):
    return fsot.Grammar.load(root / "examples/cv.ot").with_weights(WEIGHTS)


def test_weights_turn_a_ranking_into_harmonic_grammar(cv):
    derivation = cv.derive("CVC")
    assert (cv.theory, cv.weights) == ("hg", WEIGHTS)
    assert (derivation.forms, derivation.harmony) == (["CV"], -1.5)
    assert cv.with_theory("ot").weights is None
    assert cv.with_theory("ot").derive("CVC").harmony is None


def test_maxent_sums_over_all_candidates_and_pickles(cv):
    maxent = pickle.loads(pickle.dumps(cv.with_theory("maxent")))
    found = maxent.distribution("V", limit=2)
    assert found.forms == pytest.approx({"CV": 0.5390669429, "": 0.3099308821})
    assert found.log_z == pytest.approx(-0.3285940328)
    assert maxent.probability("V", "V") == pytest.approx(0.0716881607)
    row = maxent.tableau("V", brief=True).to_records()[0]
    assert (row["form"], row["harmony"]) == ("CV", -1)
    assert row["probability"] == pytest.approx(0.5390669429)
    with pytest.warns(fsot.FsotWarning):
        many = maxent.distributions(["V", "x", "CVC"], limit=1)
    assert [each["input"] for each in many.to_records()] == ["V", "CVC"]
    assert list(many.skipped) == ["x"]


def test_tableaux_take_weights_too():
    maxent = fsot.Tableaux(AB).with_theory("maxent").with_weights("A 2, B 0.5")
    assert maxent.distributions().inputs["x"].forms["b"] == pytest.approx(1 / (1 + math.exp(-1)))


def test_mistakes_are_named(cv):
    with pytest.raises(fsot.Error, match="negative weight"):
        cv.with_weights({"Max": -1})
    with pytest.raises(fsot.UsageError, match="no theory"):
        cv.with_theory("max")
    with pytest.raises(fsot.UsageError, match="no probabilities"):
        cv.distribution("V")
    with pytest.warns(fsot.FsotWarning, match="the weights omit `Onset`"):
        free = cv.with_theory("maxent").with_weights("Max 1")
    with pytest.raises(fsot.InputError, match="Z is infinite"):
        free.distribution("V")
