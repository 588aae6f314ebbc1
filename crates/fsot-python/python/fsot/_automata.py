"""Sets of candidates, and the automata and algorithms of Ellison (1994)."""

from __future__ import annotations

import json
from typing import TYPE_CHECKING, Any, Generic, TypeAlias, TypeVar

from . import _core
from ._display import Drawn, Graph
from ._errors import misuse, natural
from ._values import LIMIT, Candidate, Listing, candidate, count, listing

if TYPE_CHECKING:
    from ._grammar import Grammar

Native = TypeVar("Native")
Call: TypeAlias = tuple[Any, ...]
"""An object, the name of one of its methods, and the arguments."""


def replay(owner: object, method: str, *arguments: object) -> object:
    return getattr(owner, method)(*arguments)


class Computed(Drawn, Generic[Native]):
    """A native value that pickles as the call that made it, which is far smaller."""

    def __init__(self, grammar: Grammar, native: Native, call: Call) -> None:
        self._native, self._call = native, call
        self.grammar = grammar
        """The grammar that it belongs to."""

    def __reduce__(self) -> tuple[Any, ...]:
        return replay, self._call


class Candidates(Computed[_core.Candidates]):
    """A set of candidates, which may be infinite. A notebook shows its automaton."""

    def count(self) -> int | float:
        """How many there are: an int, or `math.inf`."""
        return count(self._native.count())

    def list(self, limit: int = LIMIT) -> Listing[Candidate]:
        """The first `limit` of them, those with the fewest positions first."""
        found, is_cut = self._native.to_json(natural("limit", limit))
        return listing((candidate(json.loads(each)) for each in found), is_cut)

    def forms(self, limit: int = LIMIT) -> Listing[str]:
        """The first `limit` distinct forms that they print as, shortest first."""
        return listing(*self._native.forms(natural("limit", limit)))

    def with_form(self, form: str) -> Candidates:
        """Those that print as `form`: several, with different hidden structure, or none."""
        return Candidates(self.grammar, self._native.with_form(form), (self, "with_form", form))

    def automaton(self) -> Automaton:
        """The automaton, without marks, that accepts just these candidates."""
        return Automaton(self.grammar, self._native.automaton(), (self, "automaton"))

    def to_graph(self) -> Graph:
        """A picture of their automaton."""
        return self.automaton().to_graph()

    def __repr__(self) -> str:
        return f"<fsot.Candidates {self.forms(3)!r}>"


class Automaton(Computed[_core.Automaton]):
    """The paper's transducer: an automaton over positions, whose arcs add marks.

    Get one from `Grammar.generator`, `Grammar.transducer`, `Grammar.hierarchy` or
    `Candidates.automaton`. Each operation gives a new one. A notebook draws it.
    """

    @property
    def degree(self) -> int:
        """The number of constraints whose marks it counts."""
        return self._native.degree()

    @property
    def states(self) -> range:
        """The numbers of its states. The initial one is 0."""
        return range(self._native.states())

    def product(self, other: Automaton) -> Automaton:
        """(10) Product: accepts the strings that both accept. It has no marks."""
        return self._made(self._native.product(self._fellow(other)), "product", other)

    def augmented_product(self, lower: Automaton) -> Automaton:
        """(11) AugmentedProduct: the product, with this one's marks before those of `lower`."""
        native = self._native.augmented_product(self._fellow(lower))
        return self._made(native, "augmented_product", lower)

    def label_nodes(self) -> NodeLabels:
        """(14) LabelNodes: the marks of the best path to each state."""
        return NodeLabels(self.grammar, self._native.label_nodes(), (self, "label_nodes"))

    def prune(self, labels: NodeLabels) -> Automaton:
        """(18) Prune: deletes each arc that is on no best path. Dead ends stay until `trim`."""
        if not self._native.equals(labels.automaton._native):
            raise misuse("these labels belong to another automaton", "call this one's label_nodes")
        return self._made(self._native.prune(labels._native), "prune", labels)

    def trim(self) -> Automaton:
        """Removes the states that are on no path from the initial state to a final one."""
        return self._made(self._native.trim(), "trim")

    def cull(self) -> Automaton:
        """Keeps only the optimal paths: `label_nodes`, `prune`, then `trim`."""
        return self._made(self._native.cull(), "cull")

    def optimum(self) -> tuple[int, ...] | None:
        """The marks of the best string that it accepts, if it accepts any."""
        return self.label_nodes().optimum

    def candidates(self) -> Candidates:
        """The grammar's candidates that it accepts."""
        return Candidates(self.grammar, self._native.candidates(), (self, "candidates"))

    def to_graph(self) -> Graph:
        """A picture of it."""
        return Graph(self._native.draw(None))

    def _made(self, native: _core.Automaton, *call: object) -> Automaton:
        return Automaton(self.grammar, native, (self, *call))

    def _fellow(self, other: Automaton) -> _core.Automaton:
        if not isinstance(other, Automaton):
            raise TypeError(f"expected an Automaton, not {type(other).__name__}")
        if self.grammar.files != other.grammar.files:
            raise misuse(
                "these automata belong to different grammars",
                "take both from one grammar, or from its other rankings",
            )
        return other._native

    def __repr__(self) -> str:
        return f"<fsot.Automaton of degree {self.degree} with {len(self.states)} states>"


class NodeLabels(Computed[_core.NodeLabels]):
    """The marks of the best path to each state, from `Automaton.label_nodes`.

    A notebook draws them on the automaton, and the arcs that Prune deletes in grey.
    """

    @property
    def automaton(self) -> Automaton:
        """The automaton that they label."""
        labelled: Automaton = self._call[0]
        return labelled

    @property
    def states(self) -> list[tuple[int, ...] | None]:
        """The label of each state; None where no path leads."""
        return [None if marks is None else tuple(marks) for marks in self._native.states]

    @property
    def optimum(self) -> tuple[int, ...] | None:
        """The marks of the best accepted string: the label of the paper's final state."""
        marks = self._native.optimum
        return None if marks is None else tuple(marks)

    def to_graph(self) -> Graph:
        """A picture of the labelled automaton."""
        return Graph(self.automaton._native.draw(self._native))

    def __repr__(self) -> str:
        return f"<fsot.NodeLabels with optimum {self.optimum}>"
