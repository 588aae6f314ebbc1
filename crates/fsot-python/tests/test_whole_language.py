import json
import pickle
from pathlib import Path

import pytest

import fsot

MAJORITY = """
    segments a b
    gen = (seg:seg)*
    markedness Agree = a b | b a
    faithfulness Ident = a:b | b:a
"""


def test_the_answers_are_the_commands(cv, command):
    def printed(*arguments):
        return json.loads(command(*arguments, "--format", "json").stdout)

    inputs, outputs = cv.inputs_for("CV.CV", up_to=3), cv.outputs(limit=2)
    assert inputs.to_json() == printed("inputs", "examples/cv.ot", "CV.CV", "--up-to", "3")
    assert outputs.to_json() == printed("outputs", "examples/cv.ot", "--limit", "2")
    assert (len(inputs.inputs), inputs.optimal, inputs.up_to) == (7, ["CVV", "VCV"], 3)
    assert (outputs.forms, outputs.is_cut, outputs.up_to) == (["CV", "CV.CV"], True, None)
    assert inputs and not cv.inputs_for("CVC")


def test_a_pattern_gets_a_proof_or_an_example(cv):
    never, sometimes = cv.output_containing("coda"), cv.output_containing("0:V")
    assert (bool(never), never.up_to, never.excluded_by) == (False, None, "NoCoda")
    assert (bool(sometimes), sometimes.input, sometimes.form) == (True, "C", "CV")


def test_a_transducer_is_saved_loaded_pickled_drawn_and_compared(cv):
    compiled = cv.compile()
    compiled.save("cv.att")
    loaded = pickle.loads(pickle.dumps(fsot.Transducer.load("cv.att")))
    assert loaded == compiled and loaded.forms("VCC") == ["CV.CV.CV"]
    assert loaded.to_graph().to_dot() == cv.draw("compiled").to_dot()
    same = cv.compare(loaded, all=True)
    assert (same.verdict, same.inputs, same.up_to) == ("same", None, None)
    deleting = cv.with_ranking("Dep-V >> ...")
    assert deleting.compare(loaded, ["CV", "C"]).differences[0].second == ["CV"]
    assert deleting.compare(cv, all=True).verdict == "different"


def test_a_wildcard_stands_for_the_grammars_segments():
    identity = fsot.Transducer("0\t0\t@_IDENTITY_SYMBOL_@\t@_IDENTITY_SYMBOL_@\n0\n")
    assert fsot.Grammar("segments a b\ngen = same*").compare(identity, all=True).verdict == "same"


def test_refusals_say_why(cv):
    with pytest.raises(fsot.UsageError, match="not finite-state: `Ident`"):
        fsot.Grammar(MAJORITY).compile()
    with pytest.raises(fsot.UsageError, match="more than one"):
        cv.compare(cv, up_to=2, all=True)
    Path("bad.att").write_text("0\t1\ta\tb\nend\n")
    with pytest.raises(fsot.FileError, match=r"bad\.att:2"):
        fsot.Transducer.load("bad.att")
    with pytest.warns(fsot.FsotWarning, match="bare segments"):
        fsot.Grammar.load("examples/tagalog.ot").outputs(limit=1)
