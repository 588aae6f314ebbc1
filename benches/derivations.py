"""Steps, strata and directions, against one parallel evaluation."""

from pathlib import Path

import inputs
from any_gen import MEDIUM, on_one_core, spread
from inputs import EXAMPLES, ROOT, save
from timing import FSOT, Command, Report, compare_sizes, derive, duration, medians, megabytes, output, require

LOANWORDS = EXAMPLES / "loanwords.ot"
FEET = ROOT / "crates" / "fsot" / "tests" / "derivations" / "grammars" / "serial-feet.ot"


def ranking(grammar: Path) -> str:
    return " ".join(grammar.read_text(encoding="utf-8").split("\nranking")[1].split("\n\n")[0].split())


def variant(name: str, grammar: Path, *statements: str) -> Path:
    return save(f"{name}.ot", [f'use "{grammar}"', *statements])


def typology(report: Report) -> None:
    serial = on_one_core([FSOT, "typology", FEET, "--matching", "σ{2,9}", "--count"])
    parallel: Command = [*serial, "--parallel"]
    require(output(serial).startswith("263 ") and output(parallel).startswith("169 "), "they have 263 and 169")
    steps, one = medians(serial, parallel)
    report.slower("The serial typology of `serial-feet.ot`, 2 to 9 syllables", steps, "In parallel", one)


def word_lists(report: Report) -> None:
    words = inputs.dictionary()
    dictionary, tenth = save("dictionary.txt", words), save("tenth.txt", words[::10])
    operations = ["step Delete = seg:0", "step Insert = 0:seg", "step Voicing = devoice | voice"]
    serial = variant("serial", LOANWORDS, *operations)
    later = "stratum Word = *ComplexOnset >> " + ranking(LOANWORDS).removesuffix(" >> *ComplexOnset")
    stratal = variant("stratal", LOANWORDS, f"stratum Stem = {ranking(LOANWORDS)}", later)
    one, steps, strata = medians(*(derive(grammar, dictionary) for grammar in (LOANWORDS, serial, stratal)))
    memory = f"{megabytes(derive(serial, dictionary)):.0f} MB; {megabytes(derive(serial, tenth)):.0f} MB for a tenth"
    report.row(
        "The dictionary through a serial `loanwords.ot`",
        f"{duration(steps)}, {memory}",
        f"In parallel: {duration(one)}",
        f"{steps / one:.3g} times the time",
    )
    report.slower("The dictionary through two strata of `loanwords.ot`", strata, "One", one)
    serial = variant(
        "serial-any", MEDIUM, "step Delete = seg:0", "step Insert = 0:seg", "step Change = [seg:seg !same]"
    )
    some = save("some.txt", inputs.in_ipa(spread(words, 3_000)))
    one, steps = medians(derive(MEDIUM, some), derive(serial, some))
    report.slower("3,000 words through a serial `adaptation.ot`", steps, "In parallel", one)


def directions(report: Report) -> None:
    for direction in ("rightward", "leftward"):
        option = ("--ranking", f"{direction}(Dep) >> NoCoda")
        long, short = (
            derive(EXAMPLES / "cairene.ot", save(f"cairene-{n}.txt", ["katabtlubi" * n]), *option)
            for n in (10_000, 1_000)
        )
        compare_sizes(report, f"`{direction}(Dep)` in `cairene.ot`, 100,000 segments", long, "10,000", short)


def derivations(report: Report) -> None:
    typology(report)
    word_lists(report)
    directions(report)
