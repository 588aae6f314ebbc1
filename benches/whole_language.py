"""Compiling whole grammars, and questions about all inputs."""

import json
import subprocess
import time

import inputs
from inputs import EXAMPLES, ROOT, WORK, save
from timing import FSOT, Command, Report, derive, duration, medians, output, require

FINNISH = EXAMPLES / "finnish.ot"
FINNISH_RANKING = "MainStress *Clash AlignLeft FootBin Lapse NonFinality SWP Parse-σ AllFeet-L"


def compiling(name: str) -> Command:
    return [FSOT, "compile", EXAMPLES / f"{name}.ot", "-o", f"{name}-compiled.att"]


def exchanged(at: int) -> Command:
    """The comparison with the ranking in which two neighbours have changed places."""
    names = FINNISH_RANKING.split()
    names[at : at + 2] = names[at + 1], names[at]
    return [FSOT, "compare", FINNISH, "--against", " >> ".join(names), "--up-to", "12", "--format", "json"]


def comparisons(report: Report) -> None:
    commands = [exchanged(at) for at in range(len(FINNISH_RANKING.split()) - 1)]
    results = [json.loads(output(command)) for command in commands]
    require(all(found["differences"] or found["up_to"] is None for found in results), "each holds at all lengths")
    dictionary = derive(EXAMPLES / "loanwords.ot", save("dictionary.txt", inputs.dictionary()))
    unit, *times = medians(dictionary, *commands)
    for differs, outcome in (True, "that differ"), (False, "proved the same at all lengths"):
        own = [seconds for seconds, found in zip(times, results, strict=True) if bool(found["differences"]) == differs]
        work = f"`compare finnish.ot --up-to 12`, two neighbours exchanged: the slowest of {len(own)} {outcome}"
        report.slower(work, max(own), "The dictionary through `loanwords.ot`", unit)


def transducers(report: Report) -> None:
    output(compiling("finnish"))
    output(["foma", "-q", "-e", "read att finnish-compiled.att", "-e", "save stack finnish-compiled.fst", "-s"])
    words = save("finnish-some.txt", inputs.finnish_words(10_000))
    looked_up = output(["sh", "-c", f"flookup -i finnish-compiled.fst < {words.name}"]).splitlines()
    require(set(filter(None, looked_up)) == set(output(derive(FINNISH, words)).splitlines()), "flookup agrees")
    ours, foma = medians(compiling("finnish"), ["foma", "-q", "-f", ROOT / "benches" / "peers" / "finnish.foma"])
    report.faster("`compile finnish.ot`, exact at all lengths", ours, "foma, to nine syllables", foma)
    for name, word in ("cv", "CVC"), ("arabic", "alqalamu"), ("devoicing", "bed"):
        whole, first = medians(compiling(name), [FSOT, "derive", EXAMPLES / f"{name}.ot", word])
        report.slower(f"`compile {name}.ot`", whole, "Its first word", first)
    for name in "loanwords", "adaptation":
        start = time.perf_counter()
        refused = subprocess.run(compiling(name), cwd=WORK, check=False, capture_output=True, text=True)
        seconds = time.perf_counter() - start
        require("is not finite-state" in refused.stderr, f"{name}.ot is proved not to be finite-state")
        report.row(f"`compile {name}.ot`, proving that no transducer exists", duration(seconds))


def questions(report: Report) -> None:
    grammar = EXAMPLES / "adaptation.ot"
    asked: dict[str, Command] = {
        "no voiced coda, at any length": [FSOT, "outputs", grammar, "--containing", "[coda +voice -sonorant]"],
        "the first 100 forms, `--up-to 4`": [FSOT, "outputs", grammar, "--up-to", "4"],
        "all the inputs of `sə.tə.raj.kə`": [FSOT, "inputs", grammar, "sə.tə.raj.kə"],
    }
    first, *times = medians([FSOT, "derive", grammar, "strajk"], *asked.values())
    for question, seconds in zip(asked, times, strict=True):
        report.slower(f"`adaptation.ot`: {question}", seconds, "Its first word", first)


def whole_language(report: Report) -> None:
    comparisons(report)
    transducers(report)
    questions(report)
