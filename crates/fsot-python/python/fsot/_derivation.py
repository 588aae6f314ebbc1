"""The winners for one input, or for many."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, overload

from ._arguments import unpacked
from ._display import Printed, Report
from ._errors import Error, warn_of_cut
from ._values import Candidate, Json, Listing, Record, candidate, count, listing, record

if TYPE_CHECKING:
    from ._grammar import Grammar


@dataclass(frozen=True)
class Request:
    """All that makes a derivation but the input. A batch has one for all its inputs."""

    grammar: Grammar
    limit: int
    is_pattern: bool = False


class Derivation(Printed):
    """The winners for one input, from `Grammar.derive`. It prints as `fsot derive` does."""

    __slots__ = ("_forms", "_is_cut", "_json", "_request", "error", "input")

    def __init__(
        self,
        request: Request,
        input: str,
        forms: Sequence[str],
        is_cut: bool,
        json: str | None = None,
        error: Error | None = None,
    ) -> None:
        self._request, self._forms, self._is_cut, self._json = request, forms, is_cut, json
        self.input = input
        """The input, as it was given."""
        self.error = error
        """In a batch, why this input failed; it then has no forms and no winners."""

    @property
    def forms(self) -> Listing[str]:
        """The distinct forms of the winners, shortest first, up to the limit."""
        return listing(self._forms, self._is_cut)

    @property
    def winners(self) -> Listing[Candidate]:
        """The winning candidates, up to the limit. Several may print as one form."""
        found = self.to_json()
        return listing(map(candidate, found.get("winners", [])), found.get("cut", False))

    @property
    def count(self) -> int | float:
        """The number of winners, whatever the limit: an int, or `math.inf`."""
        return count(self.to_json().get("count", "0"))

    @property
    def harmony(self) -> float | None:
        """Under weights, the harmony that all the winners have."""
        winners = self.to_json().get("winners")
        return float(winners[0]["harmony"]) if winners and "harmony" in winners[0] else None

    def to_json(self) -> Json:
        """The object that `fsot derive --format json` prints."""
        if self.error:
            causes = self.error.diagnostics
            lines = ("; ".join(filter(None, [cause.message, cause.hint])) for cause in causes)
            return {"input": self.input, "error": "\n".join(lines)}
        if self._json is None:
            self._json = self._request.grammar._grammar.derive(*self._arguments())[2]
        parsed: Json = json.loads(self._json)
        return parsed

    def to_text(self) -> str:
        """The winners and their marks, as `fsot derive` prints them."""
        if self.error:
            return f"error: {self.error}\n"
        return self._request.grammar._grammar.derive_text(*self._arguments())

    def to_records(self) -> list[Record]:
        """A record for each winner: `input`, `form`, and the marks of each constraint."""
        found = self.to_json()
        if found.get("cut"):
            warn_of_cut(self.input, "winners")
        return [
            record({"input": self.input, "form": winner["form"]}, winner["violations"])
            for winner in found.get("winners", [])
        ]

    def _arguments(self) -> tuple[str, bool, int]:
        return self.input, self._request.is_pattern, self._request.limit

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Derivation):
            return NotImplemented
        return (self.input, self._request) == (other.input, other._request)

    def __hash__(self) -> int:
        return hash((self.input, self._request))

    def __repr__(self) -> str:
        outcome = "fails" if self.error else f"→ {self.forms!r}"
        return f"<fsot.Derivation /{self.input}/ {outcome}>"


class Derivations(Sequence[Derivation]):
    """The results of `Grammar.derive_batch`: a `Derivation` for each input, in order.

    The batch finds the forms. A derivation's winners and marks are found when they are asked for.
    """

    def __init__(
        self,
        request: Request,
        inputs: str | tuple[str, ...],
        forms: tuple[tuple[str, ...], ...],
        cut: set[int],
        errors: dict[int, Error],
    ) -> None:
        self._request, self._inputs, self._forms, self._cut = request, inputs, forms, cut
        self.errors = errors
        """The error of each input that failed, by its index."""

    @cached_property
    def inputs(self) -> list[str]:
        """The inputs, as they were given."""
        return unpacked(self._inputs)

    @property
    def forms(self) -> list[tuple[str, ...]]:
        """The winning forms of each input; none for one that failed."""
        return list(self._forms)

    def to_records(self, *, violations: bool = False) -> list[Record]:
        """A record of `input` and `form` for each line of `fsot derive --format tsv`.

        With `violations`, which is far slower, a record for each winner, with its marks.
        """
        if violations:
            return [each for derivation in self for each in derivation.to_records()]
        pairs = zip(self.inputs, self._forms, strict=True)
        return [{"input": input, "form": form} for input, forms in pairs for form in forms]

    def _derivations(self, indices: Iterable[int]) -> Iterator[Derivation]:
        request, inputs, forms, cut = self._request, self.inputs, self._forms, self._cut
        for at in indices:
            yield Derivation(request, inputs[at], forms[at], at in cut, None, self.errors.get(at))

    def __len__(self) -> int:
        return len(self._forms)

    def __iter__(self) -> Iterator[Derivation]:
        return self._derivations(range(len(self)))

    @overload
    def __getitem__(self, index: int) -> Derivation: ...
    @overload
    def __getitem__(self, index: slice) -> list[Derivation]: ...
    def __getitem__(self, index: int | slice) -> Derivation | list[Derivation]:
        if isinstance(index, slice):
            return list(self._derivations(range(len(self))[index]))
        return next(self._derivations([range(len(self))[index]]))

    def __repr__(self) -> str:
        return f"<fsot.Derivations of {len(self)} inputs, {len(self.errors)} failed>"


@dataclass(frozen=True)
class Marks(Report):
    """Where the marks of one candidate fall, from `Grammar.marks`. It prints as a chart."""

    candidate: Candidate
    marks: dict[str, list[int]]
    """For each constraint, the number of marks on each position."""

    def to_records(self) -> list[Record]:
        """A record for each position: `in`, `out`, its tiers, and the marks on it."""
        return [
            record(position, {name: marks[index] for name, marks in self.marks.items()})
            for index, position in enumerate(self.to_json()["positions"])
        ]
