"""The results of checking, ranking and comparing."""

from __future__ import annotations

import json
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from ._display import Graph, Illustrated, Report
from ._errors import Error
from ._values import Condition, Datum, Json, Record, Row, conditions

if TYPE_CHECKING:
    from ._core import _Picture, _Report


@dataclass(frozen=True)
class Verdict:
    """What becomes of one attested form."""

    input: str
    form: str
    passes: bool
    verdict: Literal["wins", "loses", "bounded", "not_generated", "bad_input"]
    """`bounded` is a loss under every ranking."""
    reason: str
    """The verdict in words; empty if the form is the one winner."""
    rivals: list[str]
    """If it wins: forms that are not attested but win too."""
    conditions: list[Condition]
    """If it wins under a partial ranking: what else must hold."""
    winner: Row | None
    """If it loses: the candidate that wins instead."""
    constraint: str | None
    """If it loses: the constraint that decides."""


@dataclass(frozen=True)
class Check(Report):
    """How a ranking fares on some data, from `Source.check`. It is true if all of them pass."""

    passed: int
    failed: int
    verdicts: list[Verdict] = field(repr=False)

    def to_records(self) -> list[Record]:
        """A record for each datum: `input`, `form`, `passes`, `verdict` and `reason`."""
        names = ["input", "form", "passes", "verdict", "reason"]
        return [{name: getattr(verdict, name) for name in names} for verdict in self.verdicts]

    def __bool__(self) -> bool:
        return self.failed == 0


def check(report: _Report) -> Check:
    def verdict(each: Json) -> Verdict:
        return Verdict(
            each["input"],
            each["form"],
            each["passes"],
            each["verdict"],
            each["reason"],
            each.get("rivals", []),
            conditions(each),
            Row(**each["winner"]) if "winner" in each else None,
            each.get("constraint"),
        )

    found = json.loads(report[1])
    return Check(*report, found["passed"], found["failed"], [*map(verdict, found["results"])])


@dataclass(frozen=True)
class Pair:
    """An attested candidate and a rival that it must beat."""

    input: str
    winner: Row
    loser: Row
    condition: Condition
    """What makes the winner at least as good: the pair's Ws over its Ls."""


@dataclass(frozen=True)
class Argument:
    """A ranking condition and the evidence for it."""

    condition: Condition
    pairs: list[Pair]
    """Empty if the condition was fixed in advance."""


@dataclass(frozen=True)
class Conflict:
    """Data that no ranking derives together, though one does if any is left out."""

    data: list[Datum]
    pairs: list[Pair]
    """The comparisons that prove it."""


@dataclass(frozen=True)
class Inference(Report, Illustrated):
    """What data say about the ranking, from `Source.rank`. A notebook adds the Hasse diagram."""

    consistent: bool
    """Whether some ranking derives the data."""
    ranking: str | None
    """The strata, as text for `Source.with_ranking`."""
    strata: list[list[str]] = field(repr=False)
    """Highest first. They derive the data however each is ordered within."""
    arguments: list[Argument] = field(repr=False)
    """The skeletal basis: a ranking derives the data if it meets all of these."""
    conflict: Conflict | None = field(repr=False)
    ties: list[Pair] = field(repr=False)
    """Attested candidates with a rival that has just the same marks."""
    variants: list[Datum] = field(repr=False)
    """The less frequent forms of a tableau file, which count as losers."""
    has_hidden_structure: bool = field(repr=False)
    """Whether several candidates share an attested form, so that other rankings may do too."""
    _graph: Graph | None = field(repr=False)

    def to_graph(self) -> Graph | None:
        """The Hasse diagram of the arguments, if there are strata."""
        return self._graph

    def to_records(self) -> list[Record]:
        """A record for each constraint: `constraint`, and its `stratum`, from 1."""
        strata = enumerate(self.strata, 1)
        return [{"constraint": name, "stratum": at} for at, stratum in strata for name in stratum]


def inference(report: _Report, diagram: _Picture | None) -> Inference:
    def pairs(found: list[Json]) -> list[Pair]:
        return [
            Pair(p["input"], Row(**p["winner"]), Row(**p["loser"]), Condition(**p["condition"]))
            for p in found
        ]

    def data(found: list[Json]) -> list[Datum]:
        return [Datum(**datum) for datum in found]

    found = json.loads(report[1])
    conflict = found["conflict"]
    return Inference(
        *report,
        found["consistent"],
        found["ranking"],
        found["strata"],
        [Argument(Condition(**a["condition"]), pairs(a["pairs"])) for a in found["arguments"]],
        conflict and Conflict(data(conflict["data"]), pairs(conflict["pairs"])),
        pairs(found["ties"]),
        data(found["variants"]),
        found["hidden_structure"],
        Graph(diagram) if diagram else None,
    )


@dataclass(frozen=True)
class Difference:
    """An input whose winners have other forms in one analysis than in the other."""

    input: str
    first: list[str]
    second: list[str]
    is_cut: bool
    """Whether either has more forms than the limit lets us list."""


@dataclass(frozen=True)
class Comparison(Report):
    """Where two grammars or two rankings differ, from `Source.compare`."""

    inputs: int | None
    """The number of inputs compared; `None` for infinitely many, or too many to count."""
    differences: list[Difference]
    is_cut: bool
    """Whether there are more differences."""
    skipped: dict[str, Error] = field(repr=False, compare=False)
    """The inputs that have a candidate in neither, each with the reason."""
    verdict: Literal["same", "different", "undecided"] | None = None
    """The answer for `all` inputs. `same` is a proof."""
    up_to: int | None = None
    """The length at which a search by length ended; `None` if they are the same at all lengths."""
    reason: str | None = None
    """Why the verdict is `undecided`."""

    def to_records(self) -> list[Record]:
        """A record for each difference: `input`, and the `first` and `second` lists of forms."""
        return [{"input": d.input, "first": d.first, "second": d.second} for d in self.differences]


def comparison(report: _Report, skipped: dict[str, Error]) -> Comparison:
    found = json.loads(report[1])
    listed = [
        Difference(d["input"], d["first"], d["second"], d["cut"]) for d in found["differences"]
    ]
    reach = (found.get(key) for key in ("verdict", "up_to", "reason"))
    return Comparison(*report, found["inputs"], listed, found["cut"], skipped, *reach)
