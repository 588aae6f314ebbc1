"""Word lists under Harmonic Grammar and MaxEnt, against the same under a ranking."""

import re
from pathlib import Path

import inputs
from any_gen import MEDIUM, spread
from inputs import EXAMPLES, save
from timing import FSOT, Command, Report, derive, duration, medians, megabytes, output, require


def by_rank(grammar: Path) -> tuple[str, str]:
    """The option that weighs the lowest constraint 1, the next 2, and so on."""
    ranking = re.findall(r"^ranking (.*(?:\n .*)*)", grammar.read_text(encoding="utf-8"), re.MULTILINE)[0]
    names = [name.strip() for name in ranking.split(">>")]
    return "--weights", ", ".join(f"{name} {len(names) - at}" for at, name in enumerate(names))


def weights(report: Report) -> None:
    loanwords, words = EXAMPLES / "loanwords.ot", inputs.dictionary()
    maxent = ("--theory", "maxent", "--limit", "1")
    for name, grammar, path in (
        ("the dictionary through `loanwords.ot`", loanwords, save("dictionary.txt", words)),
        ("300 words through `adaptation.ot`", MEDIUM, save("some.txt", inputs.in_ipa(spread(words, 300)))),
    ):
        summed = derive(grammar, path, *by_rank(grammar), *maxent, form="json")
        ot, hg, probable = medians(derive(grammar, path), derive(grammar, path, *by_rank(grammar)), summed)
        report.slower(f"`hg`, {name}", hg, "`ot`", ot)
        report.row(
            "`maxent`, the same: `log_z` and the most probable form",
            f"{duration(probable)}, {megabytes(summed):.0f} MB",
            f"`ot`: {duration(ot)}",
            f"{probable / ot:.3g} times the time",
        )
    tenth = derive(loanwords, save("tenth.txt", words[::10]), *by_rank(loanwords), *maxent, form="json")
    report.row("`maxent`, a tenth of the dictionary through `loanwords.ot`", f"{megabytes(tenth):.0f} MB")
    large = inputs.large_grammar()
    some = save("some.txt", inputs.in_ipa(spread(words, 30)))
    ot, hg = medians(derive(large, some), derive(large, some, *by_rank(large)))
    report.slower("`hg`, 30 words through the large grammar", hg, "`ot`", ot)
    ranked: Command = [FSOT, "typology", EXAMPLES / "gordon.ot", "--matching", "σ{2,8}", "--count"]
    weighted: Command = [*ranked, "--theory", "hg"]
    require(output(weighted).startswith("39516 "), "there are 39,516 languages")
    ot, hg = medians(ranked, weighted)
    report.slower("The `hg` typology of `gordon.ot`, 39,516 languages, both cores", hg, "`ot`, 302", ot)
