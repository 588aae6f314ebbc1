"""The plain values that results are made of."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field
from decimal import Decimal
from os import PathLike
from typing import Any, Literal, NamedTuple, TypeAlias, TypeVar

from . import _core
from ._errors import natural

T = TypeVar("T")
Path: TypeAlias = str | PathLike[str]
Json: TypeAlias = dict[str, Any]
Record: TypeAlias = dict[str, Any]


class _Default(int):
    """A number that the caller has not named."""


LIMIT: int = _Default(100)
"""How many tied forms are listed by default, as by the command."""
_DEFAULTS = _core.default_limits()


@dataclass(frozen=True, kw_only=True)
class Limits:
    """How large a job may grow before it is refused with `LimitError`.

    A message that names `--max-pattern-states` means `pattern_states`, and so on.
    """

    nesting: int = _DEFAULTS[0]
    """The depth of brackets, and of definitions that use one another."""
    repetition: int = _DEFAULTS[1]
    """The largest number in `{m,n}`."""
    pattern_states: int = _DEFAULTS[2]
    """The states of the automaton for one statement of a grammar."""
    states: int = _DEFAULTS[3]
    """The states of any other automaton or search."""
    memory: int = _DEFAULTS[4]
    """The megabytes for one automaton or search."""
    results: int = _DEFAULTS[5]
    """The contenders, languages or inputs that one analysis may hold."""
    steps: int | None = _DEFAULTS[6]
    """The changes in one serial derivation; by default 20, and 10 for each segment."""
    ties: int = _DEFAULTS[7]
    """The forms that tied winners lead to in one serial or stratal derivation."""

    def _numbers(self) -> tuple[int | None, ...]:
        return tuple(
            None if (name, number) == ("steps", None) else natural(name, number)
            for name, number in asdict(self).items()
        )


class Listing(list[T]):
    """The first items of a list that may be long or infinite."""

    is_cut: bool = False
    """Whether more items follow."""

    def __repr__(self) -> str:
        return "[" + ", ".join([*map(repr, self), *["..."] * self.is_cut]) + "]"


def listing(items: Iterable[T], is_cut: bool) -> Listing[T]:
    made = Listing(items)
    if is_cut:
        made.is_cut = True
    return made


class Constraint(NamedTuple):
    """A constraint of a grammar, or a column of a tableau."""

    name: str
    kind: Literal["markedness", "faithfulness"]


class Datum(NamedTuple):
    """An input, and a form that is attested for it."""

    input: str
    form: str


@dataclass(frozen=True)
class Condition:
    """At least one of the `higher` constraints dominates all the `lower` ones."""

    higher: list[str]
    lower: list[str]

    def __str__(self) -> str:
        return f"{' or '.join(self.higher)} >> {', '.join(self.lower)}"


@dataclass(frozen=True)
class Position:
    """One position of a candidate: the paper's stack of labels."""

    input: str | None
    """The input segment; None for an insertion."""
    output: str | None
    """The output segment; None for a deletion."""
    tiers: dict[str, str | None]
    """The value on each tier. What the input says of a tier is under `in:` and its name."""


@dataclass(frozen=True)
class Candidate:
    """A string of positions, with its form and its marks."""

    form: str
    """The output, as the grammar prints it."""
    violations: dict[str, int]
    """The number of marks of each constraint, in ranking order."""
    positions: list[Position]
    conditions: list[Condition]
    """For a winner under a partial ranking, what else must hold for it to win."""
    steps: list[str] = field(default_factory=list)
    """For a winner of a serial or stratal grammar, the forms that won on the way, then its own."""
    operations: list[str | None] = field(default_factory=list)
    """The name of the `step` that made each of those; None if it changed nothing."""
    strata: list[str] = field(default_factory=list)
    """The stratum in which each of those won."""

    def __repr__(self) -> str:
        return f"<fsot.Candidate {self.form!r} {self.violations}>"


@dataclass(frozen=True)
class Row:
    """One candidate in a tableau."""

    form: str
    violations: dict[str, int]
    """Where a tableau file has decimal marks, some are floats."""
    frequency: float = 0.0
    """How often it is attested."""
    structure: str | None = None
    """Its hidden structure, where a file gives that apart from the form."""


@dataclass(frozen=True)
class Tableau:
    """The rows for one input."""

    input: str
    rows: list[Row]


def conditions(json: Json) -> list[Condition]:
    return [Condition(**condition) for condition in json.get("conditions", [])]


def weights(json: Json) -> dict[str, float] | None:
    found = json.get("weights")
    # JSON has a string for a number with more digits than a float.
    return found and {name: float(w) if isinstance(w, str) else w for name, w in found.items()}


def candidate(json: Json) -> Candidate:
    def position(json: Json) -> Position:
        tiers = dict(json)
        return Position(tiers.pop("in"), tiers.pop("out"), tiers)

    positions = [position(each) for each in json["positions"]]
    course = (json.get(key, []) for key in ("steps", "operations", "strata"))
    return Candidate(json["form"], json["violations"], positions, conditions(json), *course)


def whole(digits: str) -> int:
    # `int` refuses a string of more than 4,300 digits, and counts of candidates get longer.
    return int(Decimal(digits))


def count(text: str) -> int | float:
    return math.inf if text == "infinite" else whole(text)


def record(fields: Record, columns: Mapping[str, Any]) -> Record:
    """`fields`, then columns that the user named. One whose name is taken gets ` (2)`."""
    for name, value in columns.items():
        while name in fields:
            name += " (2)"
        fields[name] = value
    return fields


def joined(conditions: Iterable[Condition]) -> str:
    return "; ".join(map(str, conditions))
