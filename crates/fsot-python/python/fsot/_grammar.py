"""Grammars."""

from __future__ import annotations

import functools
import json
import os
import textwrap
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from . import _arguments, _core, _whole
from ._automata import Automaton, Candidates
from ._derivation import Derivation, Derivations, Marks, Request
from ._display import Graph
from ._errors import (
    diagnostics,
    from_failure,
    misuse,
    natural,
    warn,
    warn_of_cut,
    warn_of_failures,
)
from ._source import Origin, Source, Step
from ._values import LIMIT, Limits, Listing, Path, candidate, listing
from ._whole import Inputs, Occurrence, Outputs, Transducer

if TYPE_CHECKING:
    from ._core import _Note

MAX_THREADS = 256


@dataclass(frozen=True)
class Texts:
    files: tuple[tuple[str, str], ...]
    limits: Limits

    def open(self) -> _core.Source:
        return _compile(self)


# A worker unpickles the same grammar for task after task.
@functools.lru_cache(maxsize=8)
def _compile(texts: Texts) -> _core.Source:
    name, text = texts.files[0]
    return _core.Grammar.compile(text, name, None, texts.files, texts.limits._numbers()).source()


def _length(up_to: int | None) -> int | None:
    return None if up_to is None else natural("up_to", up_to)


class Grammar(Source):
    """GEN, the constraints and their ranking.

    `Grammar(text)` compiles the text of a grammar, less any indentation that all its lines share,
    and `Grammar.load` a file. Both raise `GrammarError` with all the mistakes that they find.
    The analyses, such as `tableau`, `rank` and `typology`, are those of `Source`.
    """

    _origin: Texts
    _grammar: _core.Grammar

    def __init__(self, text: str, *, limits: Limits | None = None) -> None:
        if isinstance(text, os.PathLike) or (text.endswith(".ot") and "\n" not in text):
            raise misuse(f"`{text}` is a file's name, not its text", "use Grammar.load")
        self._compile(textwrap.dedent(text), "grammar", None, limits)

    @classmethod
    def load(
        cls, path: Path, *, encoding: str | None = None, limits: Limits | None = None
    ) -> Grammar:
        """Compile the grammar in a file. Name the `encoding` if it is not UTF-8 or UTF-16."""
        loaded = object.__new__(cls)
        loaded._compile(_core.read_text(path, encoding), os.fspath(path), encoding, limits)
        return loaded

    @property
    def segments(self) -> list[str]:
        """The segments, in the order of their declaration."""
        return self._grammar.segments()

    @property
    def files(self) -> list[tuple[str, str]]:
        """The name and text of the grammar's file, then of each that it uses."""
        return list(self._origin.files)

    @property
    def is_serial(self) -> bool:
        """Whether it derives by the steps of Harmonic Serialism."""
        return self._grammar.is_serial()

    @property
    def strata(self) -> list[str]:
        """The names of its strata, in order; none unless it is stratal."""
        return self._grammar.strata()

    def parallel(self) -> Grammar:
        """The same without its steps."""
        return self._with("parallel")

    def stratum(self, name: str) -> Grammar:
        """The same with just one of its `strata`."""
        return self._with("stratum", name)

    def derive(self, input: str, *, limit: int = LIMIT) -> Derivation:
        """The winners among all the candidates for an input, of which `limit` are listed.

        Raises `InputError` if the input cannot be read or has no candidate. Under a theory with
        probabilities they are the most harmonic candidates; `distribution` gives the rest.
        """
        return self._derive(input, Request(self, natural("limit", limit)))

    def derive_matching(self, pattern: str, *, limit: int = LIMIT) -> Derivation:
        """The winners among `candidates_matching` a pattern."""
        return self._derive(pattern, Request(self, natural("limit", limit), is_pattern=True))

    def derive_batch(
        self,
        inputs: Iterable[str] | os.PathLike[str],
        *,
        limit: int = LIMIT,
        threads: int | None = None,
        encoding: str | None = None,
    ) -> Derivations:
        """Derive many inputs, or the word list at a `pathlib.Path`, far quicker than one by one.

        It uses all cores, unless given a number of `threads`. An input that fails has its `error`
        set, the others go on, and there is one warning.
        """
        if isinstance(inputs, str):
            raise TypeError("expected many inputs, not one string; for a file, give a Path")
        words = _arguments.packed(inputs, encoding)
        forms, cut, failures = self._grammar.forms_of_each(
            words, natural("limit", limit), natural("threads", threads or 0, MAX_THREADS)
        )
        errors = {index: from_failure(failure) for index, failure in failures}
        warn_of_failures([*errors.values()], "errors")
        batch = Derivations(Request(self, limit), words, forms, set(cut), errors)
        if cut:
            warn_of_cut(batch.inputs[cut[0]])
        return batch

    def marks(self, input: str, form: str, *, limit: int = 10) -> Listing[Marks]:
        """Where the marks fall in the candidate with this form; in the best, if several have it."""
        reports, is_cut = self._grammar.marks(input, form, natural("limit", limit))
        parsed = ((report, json.loads(report[1])) for report in reports)
        return listing((Marks(*r, candidate(found), found["marks"]) for r, found in parsed), is_cut)

    def features(self, items: str = "[!none]") -> dict[str, dict[str, str]]:
        """The features of the segments in `items`, such as `"[+voice]"`; by default, of all."""
        chart, notes = self._grammar.features(items)
        for warning in diagnostics(notes):
            warn(warning)
        return {each["segment"]: each["features"] for each in json.loads(chart)["segments"]}

    def inputs_up_to(self, length: int) -> list[str]:
        """Every input of 1 to `length` segments, shortest first."""
        return self._grammar.inputs_up_to(natural("length", length))

    def inputs_matching(self, pattern: str) -> list[str]:
        """Every input that matches a finite pattern such as `"(C? V){1,2}"`, shortest first."""
        return self._grammar.inputs_matching(pattern)

    def candidates(self, input: str) -> Candidates:
        """All the candidates for an input."""
        return Candidates(self, self._grammar.candidates(input), (self, "candidates", input))

    def candidates_matching(self, pattern: str) -> Candidates:
        """The candidates that match a pattern for whole candidates, as in the paper's (5)."""
        native = self._grammar.candidates_matching(pattern)
        return Candidates(self, native, (self, "candidates_matching", pattern))

    def generator(self) -> Automaton:
        """GEN: the automaton of the candidates of all inputs."""
        return Automaton(self, self._grammar.generator(), (self, "generator"))

    def transducer(self, constraint: str) -> Automaton:
        """The transducer of one constraint. Gradient alignment has none."""
        native = self._grammar.transducer(constraint)
        return Automaton(self, native, (self, "transducer", constraint))

    def hierarchy(self) -> Automaton:
        """GEN and all the constraints as one transducer, which can be exponentially large."""
        return Automaton(self, self._grammar.hierarchy(), (self, "hierarchy"))

    def compile(self) -> Transducer:
        """The transducer from every input to its winners' forms, proved exact at all lengths.

        Raises `UsageError` if there is none, and `LimitError` if no proof is found either way.
        """
        return Transducer(self._language().compile(), limits=self._origin.limits)

    def inputs_for(self, form: str, *, up_to: int | None = None, limit: int = LIMIT) -> Inputs:
        """The inputs for which a form wins: of any length, or of `up_to` segments."""
        return _whole.inputs(self._language().inputs(form, _length(up_to), natural("limit", limit)))

    def outputs(self, *, up_to: int | None = None, limit: int = LIMIT) -> Outputs:
        """The forms that win for some input: of any length, or of `up_to` segments."""
        return _whole.outputs(self._language().outputs(_length(up_to), natural("limit", limit)))

    def output_containing(self, locus: str, *, up_to: int | None = None) -> Occurrence:
        """A proof that no winner has a locus such as `"[coda +voice]"`, or a shortest example."""
        return _whole.occurrence(self._language().containing(locus, _length(up_to)))

    def draw(
        self,
        stage: Literal[
            "gen",
            "constraint",
            "hierarchy",
            "candidates",
            "product",
            "surface",
            "pruned",
            "compiled",
        ],
        subject: str | None = None,
    ) -> Graph:
        """A picture, as from `fsot draw`. The `subject` is a constraint's name or an input."""
        return Graph(self._grammar.draw(stage, subject))

    def _language(self) -> _core.WholeLanguage:
        language = _core.WholeLanguage.of(self._native)
        assert language is not None
        for warning in diagnostics(language.warnings()):
            warn(warning)
        return language

    def _derive(self, input: str, request: Request) -> Derivation:
        forms, is_cut, found = self._grammar.derive(input, request.is_pattern, request.limit)
        if is_cut:
            warn_of_cut(input)
        return Derivation(request, input, forms, is_cut, found)

    def _compile(self, text: str, name: str, encoding: str | None, limits: Limits | None) -> None:
        limits = limits or Limits()
        native = _core.Grammar.compile(text, name, encoding, None, limits._numbers())
        self._adopt(Texts(tuple(native.files()), limits), native.source())
        self._warn()

    def _notes(self) -> list[_Note]:
        return self._grammar.warnings()

    def _adopt(self, origin: Origin, native: _core.Source, steps: tuple[Step, ...] = ()) -> None:
        super()._adopt(origin, native, steps)
        grammar = native.grammar()
        assert grammar is not None
        self._grammar = grammar

    def __repr__(self) -> str:
        if weights := self.weights:
            return f"<fsot.Grammar {self.theory} {weights}>"
        return f"<fsot.Grammar {self.ranking}>"
