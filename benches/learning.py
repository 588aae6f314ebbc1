"""Learning weights, against SciPy and Praat."""

import json
import os
import random
import re
import statistics
import sys
import time
from collections import defaultdict
from pathlib import Path

import inputs
from any_gen import on_one_core
from inputs import EXAMPLES, ROOT, save
from timing import FSOT, Command, Report, duration, medians, output, require

SCIPY: Command = [sys.executable, ROOT / "benches" / "peers" / "maxent.py"]
METRICS = EXAMPLES / "metrics.ot"
LANGUAGES = 124


def after_imports(command: Command) -> float:
    """The median of the seconds that a Python program says it took."""
    return statistics.median(float(json.loads(output(command))["seconds"]) for _ in range(5))


def maxent(report: Report) -> None:
    path = inputs.large_tableaux(2_500)
    ours: Command = [FSOT, "learn", path, "--theory", "maxent", "--sigma", "10"]
    theirs: Command = [*SCIPY, path, "10"]
    objectives = [json.loads(output(command))["objective"] for command in ([*ours, "--format", "json"], theirs)]
    require(abs(objectives[0] - objectives[1]) < 1e-5, "SciPy reaches the same objective")
    seconds, peer = medians(ours, theirs)
    report.faster("MaxEnt on 25,000 rows and 80 constraints, reading included", seconds, "SciPy and pandas", peer)
    report.faster("The same", seconds, "Those, less starting and importing", after_imports(theirs))


def variable_tableaux() -> Path:
    """An OTSoft file of 25 tableaux with 2 or 3 rows and 11 constraints, with frequencies from noisy weights."""
    rng = random.Random(4)
    lines = ["\t\t\t" + "\t".join(f"C{number}" for number in range(11))]
    for tableau in range(25):
        rows = [rng.choices([0, 1, 2], [6, 3, 1], k=11) for _ in range(rng.choice([2, 2, 3]))]
        counts = [0] * len(rows)
        for _ in range(200):
            ranking = sorted(range(11), key=lambda column: rng.gauss(column, 2))
            counts[rows.index(min(rows, key=lambda marks: [marks[column] for column in ranking]))] += 1
        for index, (marks, count) in enumerate(zip(rows, counts, strict=True)):
            lines.append("\t".join(["" if index else f"in{tableau}", f"out{index}", *map(str, [count, *marks])]))
    return save("variable.txt", lines)


def gradual(report: Report) -> None:
    path = variable_tableaux()
    for kind in ("OTGrammar", "PairDistribution"):
        output([FSOT, "tableau", path, "-o", f"variable.{kind}"])
    for theory, strategy in (("stochastic-ot", "OptimalityTheory"), ("noisy-hg", "LinearOT")):
        script = [
            'grammar = Read from file: "variable.OTGrammar"',
            f'Set decision strategy: "{strategy}"',
            "Reset all rankings: 100",
            'pairs = Read from file: "variable.PairDistribution"',
            "plusObject: grammar",
            'Learn: 2, "Symmetric all", 1, 100000, 0.1, 4, 0.1, "yes", 1',
        ]
        ours: Command = [FSOT, "learn", path, "--theory", theory]
        score = [*script, "correct = Get fraction correct: 2, 200000", "writeInfo: correct"]
        fit = json.loads(output([*ours, "--format", "json"]))
        correct = sum(each["frequency"] * each["probability"] for each in fit["predictions"]) / fit["tokens"]
        peer = float(output(["praat_nogui", "--run", save("score.praat", score)]))
        require(abs(correct - peer) < 0.02, "Praat's grammar gives the attested forms as often")
        # Praat's script makes no predictions, so ours takes one sample.
        seconds, peer = medians([*ours, "--samples", "1"], ["praat_nogui", "--run", save("learn.praat", script)])
        report.faster(f"The GLA on 400,000 tokens, `{theory}`", seconds, "Praat", peer)


def overt(form: str) -> str:
    return f"[{re.sub('[()]', '', form)}]"


def parses(words: list[str]) -> list[tuple[str, str, dict[str, int]]]:
    """Each input's candidates in Tesar & Smolensky's system, with their marks."""
    listings = (output([FSOT, "candidates", METRICS, word, "--limit", "100000", "--format", "json"]) for word in words)
    found = (
        (word, json.loads(line)) for word, lines in zip(words, listings, strict=True) for line in lines.splitlines()
    )
    return [(word, each["form"], each["violations"]) for word, each in found]


def languages(words: Path, names: list[str]) -> tuple[str, list[Path]]:
    """Data files of stress without feet: Tesar & Smolensky's own if TESAR_SMOLENSKY names their table of
    language, input and form, and otherwise as many from random rankings."""
    found: dict[object, list[str]] = defaultdict(list)
    if table := os.environ.get("TESAR_SMOLENSKY"):
        for line in Path(table).read_text(encoding="utf-8").splitlines()[1:]:
            language, datum = line.split("\t", 1)
            found[language].append(datum)
    rng = random.Random(2)
    while len(found) < LANGUAGES:
        ranking = " >> ".join(rng.sample(names, len(names)))
        lines = output([FSOT, "derive", METRICS, "-i", words, "--ranking", ranking, "--format", "tsv"]).splitlines()
        forms = {word: overt(form) for word, form in (line.split("\t") for line in lines)}
        if len(forms) == len(lines):
            found[tuple(forms.values())] = [f"{word}\t{form}" for word, form in forms.items()]
    paths = [save(f"language-{number}.tsv", ["input\tform", *data]) for number, data in enumerate(found.values())]
    return "Tesar & Smolensky's 124 languages" if table else "124 random languages of `metrics.ot`", paths


def hidden_structure(report: Report) -> None:
    words = inputs.metrics_inputs()
    rows = parses(words.read_text(encoding="utf-8").split())
    names = list(rows[0][2])
    lines = ("\t".join([word, overt(form), form, *map(str, marks.values())]) for word, form, marks in rows)
    table = save("parses.tsv", ["\t".join(["input", "form", "hidden", *names]), *lines])
    work, paths = languages(words, names)
    ours = on_one_core([sys.executable, ROOT / "benches" / "python_learning.py", table, *paths])
    theirs: Command = ["env", "OPENBLAS_NUM_THREADS=1", *SCIPY, table, *paths]
    learned = [json.loads(output(command))["learned"] for command in (ours, theirs)]
    seconds, peer = medians(ours, theirs)
    work += f" from a table of all parses, in Python on one thread: {learned[0]} learned"
    report.faster(work, seconds, f"SciPy with restarts, {learned[1]} learned", peer)
    report.faster("The same, less starting and importing", after_imports(ours), "SciPy", after_imports(theirs))
    start, count = time.perf_counter(), 0
    for path in paths:
        fit = json.loads(
            output([FSOT, "learn", METRICS, path, "--theory", "maxent", "--seed", "1", "--format", "json"])
        )
        count += all(each["probability"] > 0.9 for each in fit["predictions"] if each["observed"])
    report.row(f"The same from the grammar, a command for each: {count} learned", duration(time.perf_counter() - start))


def learning(report: Report) -> None:
    maxent(report)
    gradual(report)
    hidden_structure(report)
