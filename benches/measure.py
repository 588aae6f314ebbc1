"""Checks that the peers agree with fsot, then times both. Start it with `benches/run`."""

import argparse
import json
import statistics
import sys
import unicodedata
from collections import defaultdict

import chart
import inputs
from any_gen import MEDIUM, any_gen, on_one_core
from derivations import derivations
from inputs import EXAMPLES, ROOT, WORK, save
from learning import learning
from timing import FSOT, Command, Report, Together, compare_sizes, derive, duration, medians, output, require, wall_time
from weights import weights
from whole_language import whole_language

LOANWORDS = EXAMPLES / "loanwords.ot"
FINNISH = EXAMPLES / "finnish.ot"


def mappings(tsv: str) -> dict[str, set[str]]:
    forms = defaultdict(set)
    for line in filter(None, tsv.splitlines()):
        word, form = line.split("\t")
        forms[word].add(form)
    return forms


def dictionary(report: Report) -> None:
    words = inputs.dictionary()
    path = save("dictionary.txt", words)
    promise = output([FSOT, "export", LOANWORDS, "-o", "loanwords.att", "--precision", "double"])
    require(int(promise.split()[-2]) >= max(len(word.split()) for word in words), "the export is exact")
    ours, two = derive(LOANWORDS, path), derive(LOANWORDS, path, threads=2)
    openfst: Command = [WORK / "openfst", "loanwords.att", path]
    winners, theirs = mappings(output(ours)), mappings(output(openfst))
    require(winners.keys() == theirs.keys() == set(words), "every word has a winner")
    require(all(theirs[word] <= winners[word] for word in words), "OpenFst's winner is among ours")
    require(output(two) == output(ours), "two threads print what one does")
    # Two processes share nothing, so they show what this machine's second core can give.
    halves = Together([derive(LOANWORDS, save(f"half-{n}.txt", words[n::2])) for n in (0, 1)])
    copy: Command = [WORK / "copy", path]
    # Each job for two cores follows one for a single core, so that both must wake the second.
    one_thread, two_threads, peer, floor, apart = medians(ours, two, openfst, copy, halves)
    work = f"`loanwords.ot`, {len(words):,} dictionary words, one thread"
    report.faster(work, one_thread, "OpenFst", peer)
    report.slower("The same", one_thread, "Reading, splitting and writing", floor)
    report.faster("The same, two threads", two_threads, "One thread", one_thread)
    report.faster("The same, two processes with half each", apart, "One thread", one_thread)
    report.races["The CMU dictionary through loanwords.ot"] = {"fsot": one_thread, "OpenFst": peer}
    json_one, json_two = medians(*(derive(LOANWORDS, path, threads=n, form="json") for n in (1, 2)))
    report.faster("The same as JSON, two threads", json_two, "One thread", json_one)


def finnish(report: Report) -> None:
    foma: Command = ["foma", "-q", "-f", ROOT / "benches" / "peers" / "finnish.foma"]
    first, compiling = medians([FSOT, "derive", FINNISH, "kalasteleminen"], foma)
    report.faster("`finnish.ot`, from its text to the first answer", first, "foma compiling", compiling)
    report.races["Finnish stress: from the grammar to the first answer"] = {"fsot": first, "foma": compiling}
    path = save("finnish.txt", inputs.finnish_words(100_000))
    ours = derive(FINNISH, path)
    flookup: Command = ["sh", "-c", f"exec flookup -i finnish.fomabin < {path.name}"]
    accented = output(flookup).replace("1", "\u0301").replace("2", "\u0300")
    require(mappings(unicodedata.normalize("NFC", accented)) == mappings(output(ours)), "foma agrees")
    deriving, looking_up = medians(ours, flookup)
    report.faster("`finnish.ot`, 100,000 words of 2 to 9 syllables", deriving, "flookup", looking_up)
    report.races["Finnish stress: 100,000 words"] = {"fsot": deriving, "flookup": looking_up}


def scaling(report: Report) -> None:
    words = inputs.dictionary()
    path = save("dictionary.txt", words)
    tenfold = derive(LOANWORDS, save("tenfold.txt", inputs.blends(words, 10 * len(words))))
    compare_sizes(report, "Ten times the words, all distinct", tenfold, "The dictionary", derive(LOANWORDS, path))
    long, short = (derive(LOANWORDS, save(f"{n}.txt", [inputs.long_word(words, n)])) for n in (100_000, 10_000))
    compare_sizes(report, "A word of 100,000 segments", long, "One of 10,000", short)
    stems = "".join(inputs.finnish_words(20_000))
    long, short = (derive(FINNISH, save(f"finnish-{n}.txt", [stems[:n]])) for n in (100_000, 10_000))
    compare_sizes(report, "The same for `finnish.ot`, with gradient alignment", long, "One of 10,000", short)
    for name, kind, pattern, syllable in (
        ("tagalog", "a free affix", "<um>{}", "gradwet"),
        ("mende", "autosegments", "{} LHL", "nikili"),
    ):
        texts = {n: pattern.format((syllable * n)[:n]) for n in (100_000, 10_000)}
        long, short = (derive(EXAMPLES / f"{name}.ot", save(f"{name}-{n}.txt", [text])) for n, text in texts.items())
        compare_sizes(report, f"The same for `{name}.ot`, with {kind}", long, "One of 10,000", short)
    fewest = derive(inputs.loanwords_with(20), path)
    for count in (40, 80):
        larger = derive(inputs.loanwords_with(count), path)
        compare_sizes(report, f"The dictionary with {count} constraints", larger, "With 20", fewest)
    drifting = inputs.cache_defeating()
    cached, uncached = derive(*drifting), derive(*drifting, "--cache", "0")
    require(output(cached) == output(uncached), "the cache changes nothing")
    compare_sizes(report, "A grammar on which the cache rarely hits", cached, "No cache", uncached)


def textbook(report: Report) -> None:
    for name, pattern, part in (
        ("malay", "{}-RED", "waŋi"),
        ("balangao", "RED-{}", "tag"),
        ("timugon", "<RED>a{}", "tag"),
    ):
        long, short = (
            derive(EXAMPLES / f"{name}.ot", save(f"{name}-{n}.txt", [pattern.format(part * n)])) for n in (1_000, 100)
        )
        compare_sizes(
            report,
            f"Reduplication in `{name}.ot`, a base of {1_000 * len(part):,} segments",
            long,
            "A tenth of it",
            short,
        )
    names = "assimilation balangao compensatory indonesian javanese korean malay"
    names += " nootka sandhi sidamo spanish timugon truncation turkish"
    tableaux: dict[str, Command] = {}
    for name in names.split():
        word = (EXAMPLES / f"{name}.tsv").read_text(encoding="utf-8").splitlines()[-1].split("\t")[0]
        tableaux[name] = on_one_core([FSOT, "tableau", EXAMPLES / f"{name}.ot", word])
    medium, *times = medians(on_one_core([FSOT, "tableau", MEDIUM, "s t r a j k"]), *tableaux.values())
    for seconds, name in sorted(zip(times, tableaux, strict=True), reverse=True)[:4]:
        report.slower(f"Brief `tableau`, `{name}.ot`", seconds, "/s t r a j k/ in `adaptation.ot`", medium)


def reading(report: Report) -> None:
    def first_tableau(tableaux: int) -> Command:
        return [FSOT, "tableau", inputs.large_tableaux(tableaux), "in0"]

    compare_sizes(
        report, "Reading 250,000 rows of 80 constraints", first_tableau(25_000), "25,000", first_tableau(2_500)
    )


def first_words(report: Report) -> None:
    times = {}
    for data in sorted(EXAMPLES.glob("*.tsv")):
        word = data.read_text(encoding="utf-8").splitlines()[1].split("\t")[0]
        times[data.stem] = statistics.median(
            wall_time([FSOT, "derive", data.with_suffix(".ot"), word]) for _ in range(21)
        )
    slowest = max(times, key=times.__getitem__)
    ours = f"{duration(statistics.median(times.values()))}; at most {duration(times[slowest])}, for `{slowest}.ot`"
    report.row(f"The first word of each of the {len(times)} examples", ours)
    (seconds,) = medians([FSOT, "derive", inputs.large_grammar(), "abstrɛːgd"])
    report.row("100 segments, 4 tiers and 40 constraints, first word", duration(seconds))


def analysis(report: Report) -> None:
    script = 'Create metrics grammar: "Equal", "FtNonfinal", "no", "no", "no", "Nonfinal", "yes", "no", "no"'
    output(["praat_nogui", "--run", save("metrics.praat", [script, 'Save as text file: "metrics.OTGrammar"'])])
    sources: dict[str, Command] = {
        "`metrics.ot`": [EXAMPLES / "metrics.ot", "-i", inputs.metrics_inputs()],
        "Praat's file": ["metrics.OTGrammar"],
    }
    for name, source in sources.items():
        typology: Command = [FSOT, "typology", *source, "--count"]
        require("4013 languages" in output(typology).replace(",", ""), "there are 4,013 languages")
        both, one = medians(typology, on_one_core(typology))
        report.faster(f"Tesar & Smolensky's typology from {name}", both, "One thread", one)
    words = save("thousand.txt", inputs.dictionary()[::135][:1000])
    contenders: Command = [FSOT, "contenders", LOANWORDS, "-i", words, "--format", "json"]
    both, one = medians(contenders, on_one_core(contenders))
    report.faster("`loanwords.ot`, contenders of 1,000 words", both, "One thread", one)
    data = save("thousand.tsv", output(derive(LOANWORDS, words)).splitlines())
    rankings: dict[str, Command] = {
        "`loanwords.ot`, `rank` on 1,000 words": [FSOT, "rank", LOANWORDS, data],
        "`rank` on 25,000 rows and 80 constraints": [FSOT, "rank", inputs.large_tableaux(2_500)],
    }
    for work, command in rankings.items():
        require(json.loads(output([*command, "--format", "json"]))["consistent"], "a ranking exists")
        report.row(work, duration(*medians(command)))


def python(report: Report) -> None:
    path = save("dictionary.txt", inputs.dictionary())
    batch: Command = [sys.executable, ROOT / "benches" / "python_batch.py", LOANWORDS, path]
    whole: Command = [FSOT, "derive", LOANWORDS, "-i", path, "--format", "tsv"]
    turns = [(float(output(batch)), wall_time(whole)) for _ in range(41)]
    call, command = map(statistics.median, zip(*turns, strict=True))
    report.slower("The dictionary through Python's batch call", call, "The command", command)


def main() -> None:
    groups = {
        group.__name__: group
        for group in (
            dictionary,
            finnish,
            any_gen,
            weights,
            learning,
            derivations,
            scaling,
            textbook,
            reading,
            first_words,
            analysis,
            python,
            whole_language,
        )
    }
    parser = argparse.ArgumentParser(prog="benches/run", description=__doc__)
    parser.add_argument("groups", nargs="*", metavar="GROUP", help=f"any of {', '.join(groups)}")
    names = parser.parse_args().groups or list(groups)
    if unknown := set(names) - groups.keys():
        parser.error(f"there is no group {', '.join(unknown)}")
    report = Report()
    for name in names:
        groups[name](report)
    if report.races:
        chart.draw(report.races, WORK / "speed.svg")


if __name__ == "__main__":
    main()
