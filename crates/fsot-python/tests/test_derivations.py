import json
import pickle

import pytest

import fsot


@pytest.fixture
def clusters():
    return fsot.Grammar.load("examples/clusters.ot")


def test_a_serial_winner_has_its_steps_and_operations(clusters):
    (winner,) = clusters.derive("patka").winners
    assert (winner.steps, winner.operations) == (["paH.ka", "pa.ka"], ["Unplace", "Delete"])
    parallel = pickle.loads(pickle.dumps(clusters.parallel()))
    assert (clusters.is_serial, parallel.is_serial) == (True, False)
    assert parallel.derive("patka").forms == ["pa.ka", "pa.ta"]
    assert parallel.derive("patka").winners[0].steps == []
    assert clusters.derive_batch(["patka", "pat"]).forms == [("pa.ka",), ("pa",)]


def test_strata_run_in_order_or_alone():
    raising = fsot.Grammar.load("examples/raising.ot")
    (winner,) = raising.derive("[[raɪt]Stem-ɚ]Word").winners
    assert raising.strata == winner.strata == ["Stem", "Word", "Phrase"]
    assert winner.steps == ["rʌɪt", "rʌɪtɚ", "rʌɪɾɚ"]
    assert raising.stratum("Phrase").derive("raɪtɚ").forms == ["raɪɾɚ"]
    with pytest.raises(fsot.UsageError, match="Stem"):
        raising.stratum("Stme")


@pytest.mark.parametrize("option", ["brief", "improvement"])
def test_tableaux_of_a_derivation_are_the_commands(clusters, command, option):
    printed = command("tableau", "examples/clusters.ot", "patka", f"--{option}").stdout
    layout = clusters.tableau("patka", **{option: True})
    assert layout.to_text() == printed
    assert {"paH.ka", "pa.ka"} <= {record["form"] for record in layout.to_records()}


def test_theories_are_compared_by_their_languages(clusters, command, cv):
    contrast = clusters.compare_languages(clusters.parallel(), ["patka"])
    options = "--against-theory parallel --languages -w patka --format json"
    printed = command("compare", "examples/clusters.ot", *options.split()).stdout
    assert contrast.to_json() == json.loads(printed)
    assert ("second", ["pa.ka", "pa.ta"]) in [
        (record["only_in"], record["forms"]) for record in contrast.to_records()
    ]
    gained = cv.compare_languages(cv.with_theory("hg"), cv.inputs_up_to(2))
    assert (gained.shared, gained.first, len(gained.second)) == (11, [], 9)
    for language in gained.second:
        weighed = cv.with_weights(language.weights)
        assert {
            input: weighed.derive(input).forms for input in language.winners
        } == language.winners


def test_a_derivation_stops_at_the_limit_on_steps(clusters):
    assert clusters.with_limits(fsot.Limits(steps=2)).derive("patka").forms == ["pa.ka"]
    with pytest.raises(fsot.Error, match="max-steps"):
        clusters.with_limits(fsot.Limits(steps=1)).derive("patka")
