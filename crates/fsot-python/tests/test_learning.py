import math
import pickle
from pathlib import Path

import pandas as pd
import pytest

import fsot

ODDS = "input,form,frequency,*A,*B\nx,a,25,1,\n,b,75,,\ny,c,10,,1\n,d,40,,\n"
WEIGHTS = pytest.approx({"*A": math.log(3), "*B": math.log(4)}, abs=1e-3)


@pytest.fixture
def odds():
    return fsot.Tableaux(ODDS).with_theory("maxent")


def test_a_fit_has_its_figures_goes_to_pandas_and_pickles(odds):
    test = fsot.Tableaux("input,form,frequency,*A,*B\nz,e,1,1,1\n,f,12,,\n")
    fit = pickle.loads(pickle.dumps(odds.learn(test=test, leave_out="*A")))
    assert fit.weights == WEIGHTS and fit.converged and fit.consistent is None
    assert fit.standard_errors["*B"] == pytest.approx(math.sqrt(1 / 10 + 1 / 40), abs=1e-3)
    assert fit.aic == pytest.approx(4 - 2 * fit.log_likelihood)
    assert fit.ratio_tests[0]["constraints"] == ["*A"] and fit.ratio_tests[0]["p"] < 1e-6
    assert fit.test.mean_error < 1e-3 and fit.cross_validation is None
    assert fit == odds.learn(test=test, leave_out="*A") != odds.learn()
    fit.training.predictions.pop().clear()
    assert fit.training.predictions == fit.to_json()["predictions"]
    assert fit.test.predictions == fit.to_json()["test"]["predictions"]
    assert str(fit).startswith("MaxEnt weights") and fit.to_svg().startswith("<svg")
    frame = pd.DataFrame(fit.to_records())
    assert list(frame["data"]) == ["training"] * 4 + ["test"] * 2
    assert fit.source.probability("x", "a") == pytest.approx(0.25, abs=1e-3)


def test_frequencies_come_in_any_shape(odds):
    triples = [("x", "a", 25), ("x", "b", 75), ("y", "c", 10), ("y", "d", 40)]
    Path("data.tsv").write_text("".join(f"{i}\t{f}\t{n}\n" for i, f, n in triples))
    frame = pd.DataFrame(triples, columns=["input", "form", "frequency"])
    nested = {"x": {"a": 25, "b": 75}, "y": {"c": 10, "d": 40}}
    tokens = [(input, form) for input, form, count in triples for _ in range(count)]
    for data in triples, "data.tsv", frame, frame.to_dict("records"), nested, tokens:
        fit = odds.learn(data)
        assert fit.weights == WEIGHTS and fit.training.tokens == 150


def test_priors_come_from_a_dict_or_a_file(odds):
    Path("priors.txt").write_text("*A\t5\t0.0002\n")
    with pytest.warns(fsot.FsotWarning, match="MaxEnt Grammar Tool"):
        read = odds.learn(priors="priors.txt")
    assert read.weights == pytest.approx(odds.learn(priors={"*A": (5, 0.01)}).weights)
    assert read.weights["*A"] == pytest.approx(5, abs=0.01)


def test_a_fit_draws_and_is_saved_as_a_weights_file(odds):
    fit = odds.learn()
    assert "<img" in fit._repr_mimebundle_()["text/html"] and fit.to_svg().startswith("<svg")
    fit.save("fit.json")
    again = fsot.Tableaux(ODDS).with_weights_file("fit.json")
    assert (again.theory, again.weights) == ("maxent", WEIGHTS)


def test_a_grammar_needs_no_losers(cv):
    data = {"CVC": {"CV": 3, "CVC": 1}}
    fit = cv.with_theory("stochastic-ot").learn(data, tokens=5_000)
    assert fit.training.predictions[0]["probability"] == pytest.approx(0.75, abs=0.06)
    with pytest.warns(fsot.FsotWarning, match="without end|cannot determine"):
        assert cv.with_theory("maxent").learn({"V": "CV"}).unbounded


def test_mistakes_are_named(odds):
    with pytest.raises(fsot.UsageError, match="cannot be -1"):
        odds.learn([("x", "a", -1)])
    with pytest.raises(fsot.InputError, match="no tableau has the candidate"):
        odds.learn({"x": "z"})
    with pytest.raises(fsot.UsageError, match="no weights to learn"):
        odds.with_theory("ot").learn()
