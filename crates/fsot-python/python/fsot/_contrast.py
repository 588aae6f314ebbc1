"""The languages that one analysis predicts and another does not."""

from __future__ import annotations

import json
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from ._display import Report
from ._errors import Error
from ._values import Json, Record, weights

if TYPE_CHECKING:
    from ._core import _Report


@dataclass(frozen=True)
class Novelty:
    """A language that only one of two analyses has."""

    winners: dict[str, list[str]]
    """The winning forms of each input."""
    witnesses: list[str]
    """Inputs that show it: no language of the other analysis has these forms for all of them."""
    ranking: str | None
    """A ranking that gives it, unless the theory has weights."""
    weights: dict[str, float] | None
    """Otherwise, weights that give it."""


@dataclass(frozen=True)
class Contrast(Report):
    """How two typologies differ, from `Source.compare_languages`."""

    shared: int
    """The number of languages that both have."""
    first: list[Novelty] = field(repr=False)
    """Those that only the first has."""
    second: list[Novelty] = field(repr=False)
    skipped: dict[str, Error] = field(repr=False, compare=False)
    """The inputs that either cannot derive, each with the reason."""

    def to_records(self) -> list[Record]:
        """A record for each witness: `only_in`, `language` (from 1), `input` and its `forms`."""
        return [
            {"only_in": side, "language": number, "input": input, "forms": language.winners[input]}
            for side, languages in [("first", self.first), ("second", self.second)]
            for number, language in enumerate(languages, 1)
            for input in language.witnesses
        ]


def contrast(report: _Report, skipped: dict[str, Error]) -> Contrast:
    def novelty(one: Json) -> Novelty:
        return Novelty(one["winners"], one["witnesses"], one["ranking"], weights(one))

    found = json.loads(report[1])
    first, second = ([*map(novelty, found[side])] for side in ("first", "second"))
    return Contrast(*report, found["shared"], first, second, skipped)
