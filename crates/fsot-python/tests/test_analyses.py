import json
from pathlib import Path
from xml.etree import ElementTree

import pandas
import polars
import pytest
from IPython.core.formatters import DisplayFormatter

import fsot

CODAS = "Input,Output,Frequency,Max,Dep,NoCoda\npat,pa,1,1,,\n,pat,,,,1\n,pa.tə,,,1,\n"
DATA = {"CVC": "CVC", "V": "CV"}


@pytest.mark.parametrize(
    ("call", "arguments"),
    [
        (lambda g: g.derive("CVC"), "derive CVC"),
        (lambda g: g.marks("CVC", "CV")[0], "marks CVC CV"),
        (lambda g: g.contenders("VC"), "contenders VC"),
        (
            lambda g: g.tableau(["V", "VC"], comparative=True),
            "tableau V VC --comparative --contenders",
        ),
        (lambda g: g.tableau("V", small_capitals=True), "tableau V --small-capitals --contenders"),
        (lambda g: g.tableau("VC", next=2, candidates=["VC"]), "tableau VC --next 2 -c VC"),
        (
            lambda g: g.with_ranking("Dep-V>>...").check("data.csv"),
            "check data.csv --ranking Dep-V>>...",
        ),
        (lambda g: g.rank(Path("data.csv"), algorithm="bcd"), "rank data.csv --algorithm bcd"),
        (lambda g: g.with_fixed("Dep-C>>Max").rank(DATA), "rank data.csv --fixed Dep-C>>Max"),
    ],
)
def test_results_are_those_of_the_command(cv, command, call, arguments):
    Path("data.csv").write_text("input,form\nCVC,CVC\nV,CV\n")
    name, *rest = arguments.split()
    result = call(cv)
    assert result.to_text() == command(name, "examples/cv.ot", *rest).stdout
    printed = command(name, "examples/cv.ot", *rest, "--format", "json").stdout
    assert result.to_json() == json.loads(printed)


def test_each_language_of_a_typology_comes_from_its_ranking(cv, command):
    inputs = cv.inputs_up_to(3)
    typology = cv.typology(inputs)
    assert sum(language.rankings for language in typology.languages) == typology.rankings == 120
    for language in typology.languages:
        assert cv.with_ranking(language.ranking).check(language.winners)
    assert typology.inputs[2].contenders == cv.contenders(inputs[2]).contenders
    printed = command("typology", "examples/cv.ot", *inputs, "--format", "json").stdout
    assert typology.to_json() == json.loads(printed)


def test_an_input_that_fails_is_skipped_with_a_warning(cv):
    with pytest.warns(fsot.FsotWarning, match="`x` is not a segment"):
        assert list(cv.typology(["CV", "x"]).skipped) == ["x"]


@pytest.mark.parametrize("make", [list, pandas.DataFrame, polars.DataFrame])
def test_data_come_in_many_shapes(cv, make):
    check = cv.check(make([{"input": input, "form": form} for input, form in DATA.items()]))
    assert check == cv.check(DATA) == cv.check(DATA.items())
    assert not check and [verdict.verdict for verdict in check.verdicts] == ["loses", "wins"]
    assert check.verdicts[0].winner.form == "CV.CV"


def test_a_conflict_names_its_data(cv):
    inference = cv.rank({"V": "V", "CVV": "CV.CV", "CV": "CV"})
    assert not inference.consistent and inference.to_graph() is None
    assert sorted(inference.conflict.data) == [("CVV", "CV.CV"), ("V", "V")]


def test_a_comparison_finds_the_shortest_difference(cv):
    other = cv.with_ranking("Dep-C >> ...")
    for comparison in cv.compare(other, up_to=3), cv.compare(other, ["CV", "V"]):
        assert comparison.to_records() == [{"input": "V", "first": ["CV"], "second": [""]}]


@pytest.mark.parametrize("format", ["otsoft", "otsoft-xlsx", "praat", "maxent"])
def test_tableau_files_are_those_of_the_command_and_read_back(cv, command, format):
    layout = cv.tableau(["CVC", "CCV"])
    layout.save("ours", format)
    command("tableau", "examples/cv.ot", "CVC", "CCV", "--format", format, "-o", "theirs")
    with pytest.warns(fsot.FsotWarning, match="no candidate has a mark for `Onset`"):
        ours, theirs = fsot.Tableaux.load("ours"), fsot.Tableaux(Path("theirs").read_bytes())
    assert ours.tableaux == theirs.tableaux and ours.inputs == ["CVC", "CCV"]
    assert len(ours.typology().languages) == len(cv.typology(ours.inputs).languages) > 1


def test_tableaux_take_frequencies_and_fixed_rankings_from_files():
    Path("codas.csv").write_text(CODAS, encoding="utf-8")
    Path("fixed.csv").write_text(",Max,Dep,NoCoda\nMax,,1,\nDep,,,\nNoCoda,,,\n")
    Path("data.csv").write_text("input,form\npat,pat\n")
    codas = fsot.Tableaux.load("codas.csv")
    assert codas.rank().strata == [["Dep", "NoCoda"], ["Max"]]
    assert codas.rank("data.csv").strata == codas.rank({"pat": "pat"}).strata
    assert codas.rank("data.csv").strata == [["Max", "Dep"], ["NoCoda"]]
    assert codas.data == [("pat", "pa")]
    assert not fsot.Tableaux.load("codas.csv", fixed_file="fixed.csv").rank().consistent
    kinds = [kind for _, kind in codas.with_faithfulness(["NoCoda"]).constraints]
    assert kinds == ["markedness", "markedness", "faithfulness"]


@pytest.mark.parametrize("frame", [pandas.DataFrame, polars.DataFrame])
def test_records_make_data_frames(cv, frame):
    shapes = [
        (cv.derive("V"), (1, 7)),
        (cv.derive_batch(["V", "CV"]), (2, 2)),
        (cv.tableau("V"), (3, 8)),
        (cv.contenders("V"), (3, 8)),
        (cv.check(DATA), (2, 5)),
        (cv.rank(DATA), (5, 2)),
        (cv.typology(["V", "CV"]), (6, 4)),
        (fsot.Tableaux(CODAS), (3, 6)),
    ]
    for result, shape in shapes:
        assert frame(result.to_records()).shape == shape


def test_a_constraint_does_not_overwrite_a_column():
    grammar = fsot.Grammar("segments a\ngen = same*\nmarkedness form = a")
    assert grammar.derive("a").to_records() == [{"input": "a", "form": "a", "form (2)": 1}]


def shown(value):
    return DisplayFormatter().format(value)[0]


def test_a_notebook_shows_tables_and_pictures(cv):
    assert "☞" in shown(cv.tableau("CVC"))["text/html"]
    assert "<table" in shown(fsot.Tableaux(CODAS))["text/html"]
    assert shown(cv.derive("V"))["text/plain"].startswith("/V/ → CV")
    pictures = [
        cv.rank(DATA),
        cv.typology(["V", "VC"]).t_order,
        cv.transducer("Onset"),
        cv.candidates("V"),
        cv.hierarchy().label_nodes(),
        cv.draw("pruned", "V"),
    ]
    for picture in pictures:
        assert ElementTree.fromstring(shown(picture)["image/svg+xml"]).tag.endswith("svg")


def test_a_picture_that_is_too_large_says_so_and_still_has_dot(cv):
    large = cv.candidates("CV" * 200).automaton()
    assert "is not drawn" in shown(large)["text/plain"]
    with pytest.raises(fsot.LimitError):
        large.to_graph().save("large.svg")
    large.to_graph().save("large.dot")
    assert Path("large.dot").read_text(encoding="utf-8").startswith("digraph")


def test_text_stays_text_in_a_notebook():
    tableaux = fsot.Tableaux(CODAS.replace("Dep", "<i>Dep"))
    for value in tableaux, tableaux.rank():
        assert "&lt;i&gt;Dep" in shown(value)["text/html"]
        assert "<i>Dep" not in shown(value)["text/html"]
