"""Contenders, and the languages that they make."""

from __future__ import annotations

import json
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from . import _values
from ._display import Graph, Illustrated, Report
from ._errors import Error
from ._values import Condition, Json, Listing, Record, conditions, joined, listing, record, whole

if TYPE_CHECKING:
    from ._core import _Picture, _Report


@dataclass(frozen=True)
class Contender:
    """Candidates with the same marks that win under some ranking, or under some weights."""

    forms: Listing[str]
    violations: dict[str, int]
    conditions: list[Condition]
    """They win under just the rankings that meet all of these, and the fixed rankings.

    Under weights, there are none unless they are `in_ot`.
    """
    weights: dict[str, float] | None = None
    """If the theory sums weights: some under which they alone win."""
    in_ot: bool | None = None
    """If it does, and all the weights may vary: whether they win under some ranking too."""


def _cause(found: Contender | Language) -> Record:
    """The fields of a record that say when it wins."""
    cause: Record = {"conditions": joined(found.conditions)}
    if found.weights is not None:
        cause["in_ot"] = found.in_ot
        cause["weights"] = ", ".join(f"{name} {weight}" for name, weight in found.weights.items())
    return cause


def _read_cause(found: Json) -> tuple[list[Condition], dict[str, float] | None, bool | None]:
    return (
        conditions(found) if found["conditions"] else [],
        _values.weights(found),
        found.get("in_ot"),
    )


@dataclass(frozen=True)
class Contenders(Report):
    """Everything that can win for one input, from `Source.contenders`."""

    input: str
    contenders: list[Contender] = field(repr=False)
    """By ascending marks."""

    def to_records(self) -> list[Record]:
        """A record for each form: `input`, `form`, `conditions`, and each constraint's marks.

        Under weights, it also has `in_ot` and `weights`.
        """
        return [
            record(
                {"input": self.input, "form": form, **_cause(contender)},
                contender.violations,
            )
            for contender in self.contenders
            for form in contender.forms
        ]


def contenders(report: _Report) -> Contenders:
    found = json.loads(report[1])
    each = [
        Contender(listing(one["forms"], one["cut"]), one["violations"], *_read_cause(one))
        for one in found["contenders"]
    ]
    return Contenders(*report, found["input"], each)


@dataclass(frozen=True)
class Language:
    """A winner for each input, all under one ranking or one set of weights."""

    winners: dict[str, list[str]]
    """The winning forms of each input."""
    conditions: list[Condition]
    """Just the rankings that meet all of these, and the fixed rankings, give it."""
    ranking: str
    """One ranking that gives it, as text for `Source.with_ranking`."""
    rankings: int
    """The number of total rankings that give it."""
    weights: dict[str, float] | None = None
    """In Harmonic Grammar: weights that give it, for `Source.with_weights`."""
    in_ot: bool | None = None
    """There, if all the weights may vary: whether some ranking gives it too.

    Unless one does, `conditions` and `ranking` are empty.
    """


@dataclass(frozen=True)
class TOrder(Report, Illustrated):
    """The implicational universals of a typology. A notebook draws them."""

    _graph: Graph = field(repr=False)

    def to_graph(self) -> Graph:
        """A box for the mappings that share their languages, and an arrow to each it implies."""
        return self._graph


@dataclass(frozen=True)
class Typology(Report):
    """The languages that the constraints predict, from `Source.typology`."""

    summary: str
    """The numbers of languages, rankings, inputs and contenders, in words."""
    languages: list[Language] = field(repr=False)
    rankings: int = field(repr=False)
    """The number of total rankings that fit the fixed rankings. Each gives one language."""
    inputs: list[Contenders] = field(repr=False)
    """Each input with its contenders."""
    t_order: TOrder = field(repr=False)
    skipped: dict[str, Error] = field(repr=False, compare=False)
    """The inputs that cannot be read or have no candidate, each with the reason."""

    def to_records(self) -> list[Record]:
        """A record for each winning form: `language` (from 1), `conditions`, `input`, `form`.

        In Harmonic Grammar, it also has `in_ot` and `weights`.
        """
        return [
            {"language": number, **cause, "input": input, "form": form}
            for number, language in enumerate(self.languages, 1)
            for cause in [_cause(language)]
            for input, forms in language.winners.items()
            for form in forms
        ]


def typology(
    report: _Report,
    summary: str,
    input_texts: list[str],
    universals: tuple[str, _Picture],
    skipped: dict[str, Error],
) -> Typology:
    def language(one: Json) -> Language:
        needs, weights, in_ot = _read_cause(one)
        ranking, count = one["ranking"] or "", whole(one["rankings"])
        return Language(one["winners"], needs, ranking, count, weights, in_ot)

    found = json.loads(report[1])
    inputs = zip(input_texts, map(json.dumps, found["inputs"]), strict=True)
    return Typology(
        *report,
        summary.strip(),
        [*map(language, found["languages"])],
        whole(found["rankings"]),
        [*map(contenders, inputs)],
        TOrder(universals[0], json.dumps(found["t_order"]), Graph(universals[1])),
        skipped,
    )
