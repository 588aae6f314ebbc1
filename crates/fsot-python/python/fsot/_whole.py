"""The answers to questions about all inputs, and transducers."""

from __future__ import annotations

import functools
import json
import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from . import _core
from ._display import Drawn, Graph, Report
from ._errors import natural
from ._values import LIMIT, Limits, Listing, Path, listing

if TYPE_CHECKING:
    from ._core import _Report


@dataclass(frozen=True)
class Inputs(Report):
    """The inputs for which a form wins, from `Grammar.inputs_for`. It is true if there are any."""

    form: str
    inputs: list[str]
    """Shortest first."""
    is_cut: bool
    """Whether the limit left some out."""
    optimal: list[str] | None
    """Those that lexicon optimization chooses; `None` if mappings have no one harmony."""
    up_to: int | None
    """The longest inputs that were considered; `None` for all lengths."""

    def __bool__(self) -> bool:
        return bool(self.inputs) or self.is_cut


@dataclass(frozen=True)
class Outputs(Report):
    """The forms that win for some input, from `Grammar.outputs`."""

    forms: list[str]
    """Shortest first."""
    is_cut: bool
    """Whether the limit left some out."""
    up_to: int | None
    """The longest inputs that were considered; `None` for all lengths."""


@dataclass(frozen=True)
class Occurrence(Report):
    """Whether any winner has a locus, from `Grammar.output_containing`. It is true if one does."""

    locus: str
    input: str | None
    """A shortest input with such a winner."""
    form: str | None
    """That winner's form."""
    up_to: int | None
    """If there is none: the longest inputs that this holds for, or `None` for all lengths."""
    excluded_by: str | None
    """If there is never one: the constraint after which no such candidate is left."""

    def __bool__(self) -> bool:
        return self.input is not None


def inputs(report: _Report) -> Inputs:
    found = json.loads(report[1])
    return Inputs(*report, *(found[key] for key in ("form", "inputs", "cut", "optimal", "up_to")))


def outputs(report: _Report) -> Outputs:
    found = json.loads(report[1])
    return Outputs(*report, found["forms"], found["cut"], found["up_to"])


def occurrence(report: _Report) -> Occurrence:
    found = json.loads(report[1])
    keys = "locus", "input", "form", "up_to", "excluded_by"
    return Occurrence(*report, *(found[key] for key in keys))


@dataclass(frozen=True, init=False, repr=False)
class Transducer(Drawn):
    """An unweighted transducer from inputs to forms: from `Grammar.compile`, or from AT&T text.

    What foma and HFST write for `?` stands for those `segments` that the text does not name. In a
    comparison, the grammar's segments are added to them.
    """

    _text: str
    _segments: tuple[str, ...]
    _limits: Limits
    _name: str = field(compare=False)

    def __init__(
        self,
        text: str,
        *,
        segments: Iterable[str] = (),
        limits: Limits | None = None,
        name: str = "transducer",
    ) -> None:
        vars(self).update(
            _text=text, _segments=tuple(segments), _limits=limits or Limits(), _name=name
        )
        self._native.size()

    @classmethod
    def load(
        cls,
        path: Path,
        *,
        segments: Iterable[str] = (),
        encoding: str | None = None,
        limits: Limits | None = None,
    ) -> Transducer:
        """Read a file of AT&T text. Raises `FileError` with the line if it is malformed."""
        text = _core.read_text(path, encoding)
        return cls(text, segments=segments, limits=limits, name=os.fspath(path))

    @property
    def states(self) -> int:
        """The number of its states."""
        return self._native.size()[0]

    @property
    def arcs(self) -> int:
        """The number of its arcs."""
        return self._native.size()[1]

    def forms(self, input: str, *, limit: int = LIMIT) -> Listing[str]:
        """The forms that it gives an input, shortest first."""
        return listing(*self._native.forms(input, natural("limit", limit)))

    def to_att(self, *, named_spaces: bool = False) -> str:
        """The AT&T text. HFST and OpenFst need `named_spaces`, and foma needs them plain."""
        return self._native.to_att(named_spaces)

    def symbol_table(self) -> str:
        """The symbols of both sides, for OpenFst's `fstcompile`."""
        return self._native.symbol_table()

    def save(self, path: Path, *, named_spaces: bool = False) -> None:
        """Write `to_att` to a file."""
        _core.write(path, self.to_att(named_spaces=named_spaces).encode())

    def to_graph(self) -> Graph:
        """Its picture."""
        return Graph(self._native.draw())

    @functools.cached_property
    def _native(self) -> _core.Transducer:
        return self._with_segments([])

    def _with_segments(self, more: list[str]) -> _core.Transducer:
        segments = [*self._segments, *more]
        return _core.Transducer.read(self._text, self._name, segments, self._limits._numbers())

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_native"}

    def __repr__(self) -> str:
        return f"<fsot.Transducer of {self.states} states and {self.arcs} arcs>"
