"""The analyses that grammars and tableau files have in common."""

from __future__ import annotations

import copy
import os
from collections.abc import Container, Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, Literal, Protocol, TypeAlias, TypeVar

from . import _arguments, _core, _reports, _typology
from ._arguments import Data, Inputs
from ._contrast import Contrast, contrast
from ._distribution import Distribution, Distributions, distribution
from ._errors import (
    Diagnostic,
    Error,
    diagnostics,
    from_failure,
    misuse,
    natural,
    warn,
    warn_of_cut,
    warn_of_failures,
)
from ._layout import Layout, Request, Style
from ._learning import Learning
from ._reading import DataFile, file
from ._reports import Check, Comparison, Inference
from ._typology import Contenders, Typology
from ._values import LIMIT, Constraint, Limits, Path
from ._whole import Transducer

if TYPE_CHECKING:
    from ._core import _Note, _Skipped

Self = TypeVar("Self", bound="Source")
Step: TypeAlias = tuple[str, tuple[Hashable, ...]]
"""A method of the native source that gives another, and its arguments."""


class Origin(Protocol):
    """The whole content of the files that a source was read from."""

    def open(self) -> _core.Source: ...


class Source(Learning):
    """Constraints, and candidates for inputs: the base of `Grammar` and `Tableaux`.

    A source never changes; the `with_` methods give new ones. It pickles with all its files.

    `inputs` are strings, one string, or a `pathlib.Path` to a list with one a line. `data` are
    the path of a data file, a `DataFile`, a dict from inputs to a form or forms, pairs of
    input and form, or records or a data frame with `input` and `form`. `Tableaux` have both of
    their own by default.
    `limit` bounds the forms listed of candidates that tie.
    """

    _origin: Origin
    _steps: tuple[Step, ...]
    _native: _core.Source

    @property
    def constraints(self) -> list[Constraint]:
        """The constraints in the ranking, in its order."""
        return [
            Constraint(name, "faithfulness" if is_faithfulness else "markedness")
            for name, is_faithfulness in self._native.constraints()
        ]

    @property
    def ranking(self) -> str | None:
        """The ranking as text. Tableaux may have none."""
        return self._native.ranking()

    @property
    def theory(self) -> str:
        """`ot`, `hg`, `maxent`, `noisy-hg` or `stochastic-ot`. All analyses follow it."""
        return self._native.theory()

    @property
    def weights(self) -> dict[str, float] | None:
        """The weights or ranking values, if there are some and the theory uses them."""
        weights = self._native.weights()
        return None if weights is None else dict(weights)

    @property
    def warnings(self) -> list[Diagnostic]:
        """What is allowed but probably not meant, or was assumed in reading a file."""
        return diagnostics(self._notes())

    def with_ranking(self: Self, ranking: str | Iterable[str]) -> Self:
        """The same under another ranking: `"A >> B, C >> ..."`, or names from highest to lowest.

        `...` stands for the constraints that are not named, in the file's order.
        """
        return self._with("with_ranking", " >> ".join(_arguments.strings(ranking)))

    def with_theory(self: Self, theory: str) -> Self:
        """The same under `ot`, `hg`, `maxent`, `noisy-hg` or `stochastic-ot`."""
        return self._with("with_theory", theory)

    def with_weights(self: Self, weights: str | Mapping[str, float]) -> Self:
        """The same with just these constraints, as a dict or as `"Onset 3, NoCoda 1.5"`.

        Under `ot`, it turns to `hg`.
        """
        if not isinstance(weights, str):
            weights = ", ".join(f"{name} {weight}" for name, weight in weights.items())
        return self._with("with_weights", weights)

    def with_weights_file(self: Self, path: Path, *, encoding: str | None = None) -> Self:
        """The same with the weights in a table, or with the weights and theory of a saved `Fit`."""
        weights, theory, notes = _core.read_weights(file(path, encoding))
        for warning in diagnostics(notes):
            warn(warning)
        return (self.with_theory(theory) if theory else self).with_weights(weights)

    def with_noise(self: Self, noise: float) -> Self:
        """The same with another standard deviation for the noisy theories; by default 2."""
        return self._with("with_noise", noise)

    def with_samples(self: Self, samples: int) -> Self:
        """The same with another number of samples for each input; by default 10,000."""
        return self._with("with_samples", natural("samples", samples))

    def with_seed(self: Self, seed: int) -> Self:
        """The same with another seed for sampling and learning; by default 0."""
        return self._with("with_seed", natural("seed", seed))

    def with_fixed(self: Self, rankings: str) -> Self:
        """The same with more rankings that hold in every language, such as `"A >> B; C >> D"`."""
        return self._with("with_fixed", rankings)

    def with_free(self: Self, names: Iterable[str]) -> Self:
        """The same with just these constraints free to move; the rest keep order or weights."""
        return self._with("with_free", ", ".join(_arguments.strings(names)))

    def with_faithfulness(self: Self, names: Iterable[str]) -> Self:
        """The same with just these as faithfulness constraints, for the biased algorithms."""
        return self._with("with_faithfulness", tuple(_arguments.strings(names)))

    def with_limits(self: Self, limits: Limits) -> Self:
        """The same with other limits on its work."""
        return self._with("with_limits", limits._numbers())

    def tableau(
        self,
        inputs: Inputs | None = None,
        *,
        candidates: Iterable[str] = (),
        next: int | None = None,
        contenders: bool = False,
        comparative: bool = False,
        limit: int = LIMIT,
        brief: bool = False,
        rows: int | None = None,
        data: Data | None = None,
        columns: Iterable[str] | None = None,
        letters: bool = False,
        notes: bool = True,
        small_capitals: bool = False,
        improvement: bool = False,
    ) -> Layout:
        """A tableau for each input: the winners, their rivals, and the forms in `candidates`.

        The rivals are a grammar's contenders, or all the rows of a file. With `next` they are
        that many of the next best, and with `contenders` only the contenders. With `brief` they
        are the faithful candidate and the losers that argue for the ranking, in at most 12 rows
        or as many as `rows` says. The forms in `data` get rows that are marked as attested.

        `comparative` marks the losers' cells with W and L, and `letters` letters the rows.
        `columns` names the constraints to print, where `"..."` is all of them. `notes` are the
        lines below a tableau that say what it leaves out. `small_capitals` sets the constraints'
        names in them, in HTML, LaTeX and Typst.

        A serial or stratal grammar has a tableau for each step or stratum, or with `improvement`
        one tableau with a row for each.
        """
        rows = _core.BRIEF_ROWS if brief and rows is None else rows
        if rows is not None and (next is not None or contenders):
            raise misuse(
                "a brief tableau chooses its own rows", "leave out `next` and `contenders`"
            )
        if improvement and (rows is not None or next is not None or contenders):
            raise misuse("an improvement tableau has a row for each step", "choose no other rows")
        source, attested = (self, []) if data is None else self._attested(data, None)
        named = self._inputs(inputs) or [input for input, _ in attested]
        request = Request(
            named,
            _arguments.strings(candidates),
            attested,
            None if rows is None else natural("rows", rows),
            None if next is None else natural("next", next),
            contenders,
            improvement,
            limit,
        )
        shown = None if columns is None else ", ".join(_arguments.strings(columns))
        selection = request.select(source)
        if cut := selection.cut():
            warn_of_cut(cut[0])
        style = Style(shown, comparative, letters, notes, small_capitals)
        layout = Layout(source, request, style, cut, _skipped(selection.skipped()))
        vars(layout)["_selection"] = selection
        return layout

    def distribution(self, input: str, *, limit: int = LIMIT) -> Distribution:
        """The most probable forms of `input`, under a theory that gives probabilities."""
        return next(iter(self.distributions([input], limit=limit).inputs.values()))

    def distributions(self, inputs: Inputs | None = None, *, limit: int = LIMIT) -> Distributions:
        """The `distribution` of each input, found on all cores."""
        reports, skipped = self._listing(limit).distributions(self._inputs(inputs))
        found = {one.input: one for one in map(distribution, reports)}
        if stopped := [input for input, one in found.items() if one.to_json().get("gave_up")]:
            warn(f"fewer forms than the limit were found for /{stopped[0]}/; raise Limits.states")
        return Distributions(found, _skipped(skipped))

    def probability(self, input: str, form: str) -> float:
        """The probability of one form, summed over all the candidates that print as it."""
        return self._native.probability(input, form)

    def contenders(self, input: str, *, limit: int = LIMIT) -> Contenders:
        """Every candidate for `input` that wins under some ranking, and when it does."""
        found = _typology.contenders(self._listing(limit).contenders(input))
        _warn_if_cut([found])
        return found

    def check(
        self,
        data: Data | None = None,
        *,
        strict: bool = False,
        limit: int = LIMIT,
        encoding: str | None = None,
    ) -> Check:
        """Test the ranking against attested forms, and explain each failure.

        If `strict`, a form also fails where one that is not attested wins too.
        """
        source, pairs = self._attested(data, encoding)
        if self.ranking is None and self.theory == "ot":
            warn("the file has no ranking, so its columns are ranked from left to right")
        return _reports.check(source._listing(limit).check(pairs, strict))

    def rank(
        self,
        data: Data | None = None,
        *,
        algorithm: Literal["rcd", "bcd", "lfcd"] = "rcd",
        encoding: str | None = None,
    ) -> Inference:
        """Find a ranking under which the attested forms beat all rivals, or the data in conflict.

        The algorithm is Recursive, Biased or Low-Faithfulness Constraint Demotion.
        """
        source, pairs = self._attested(data, encoding)
        return _reports.inference(*source._native.rank(pairs, algorithm))

    def typology(self, inputs: Inputs | None = None, *, limit: int = LIMIT) -> Typology:
        """Every language that the constraints predict, and the implicational universals."""
        report, summary, texts, t_order, skipped = self._listing(limit).typology(
            self._inputs(inputs)
        )
        found = _typology.typology(report, summary, texts, t_order, _skipped(skipped))
        _warn_if_cut(found.inputs)
        return found

    def compare(
        self,
        other: Source | Transducer,
        inputs: Inputs | None = None,
        *,
        up_to: int | None = None,
        all: bool = False,
        differences: int = 20,
        limit: int = LIMIT,
    ) -> Comparison:
        """The first `differences` inputs whose winning forms differ between this and `other`.

        In place of `inputs`, `up_to` finds the shortest among all of at most that many segments.
        `all` does so for any length, and gives a `verdict`.
        """
        if (inputs is not None) + (up_to is not None) + all > 1:
            raise misuse("more than one of `inputs`, `up_to` and `all` is given", "keep one")
        named = None if all or up_to is not None else self._inputs(inputs)
        length = None if up_to is None else natural("up_to", up_to)
        own, most = self._listing(limit), natural("differences", differences)
        if isinstance(other, Transducer):
            grammar = own.grammar()
            native = other._with_segments(grammar.segments() if grammar else [])
            report, skipped = native.compare(own, named, length, most)
        else:
            report, skipped = own.compare(other._listing(limit), named, length, most)
        return _reports.comparison(report, _skipped(skipped))

    def compare_languages(self, other: Source, inputs: Inputs | None = None) -> Contrast:
        """The languages that only this predicts, and those that only `other` does."""
        report, skipped = self._native.compare_languages(other._native, self._inputs(inputs))
        return contrast(report, _skipped(skipped))

    def _notes(self) -> list[_Note]:
        raise NotImplementedError

    def _warn(self, known: Container[Diagnostic] = ()) -> None:
        for warning in self.warnings:
            if warning not in known:
                warn(warning)

    def _inputs(self, inputs: Inputs | None) -> list[str]:
        return self._native.inputs() if inputs is None else _arguments.inputs(inputs)

    def _attested(
        self, data: Data | None, encoding: str | None
    ) -> tuple[Source, list[tuple[str, str]]]:
        if isinstance(data, str | os.PathLike):
            data = DataFile(data, encoding=encoding)
        if isinstance(data, DataFile):
            return self._with_file(data)
        return self, self._native.data() if data is None else _arguments.data(data)

    def _with_file(self, data: DataFile) -> tuple[Source, list[tuple[str, str]]]:
        for warning in diagnostics(self._native.header_warning(data._file, data._roles)):
            warn(warning)
        return self, data._pairs

    def _listing(self, limit: int) -> _core.Source:
        return self._native.with_form_limit(natural("limit", limit))

    def _adopt(self, origin: Origin, native: _core.Source, steps: tuple[Step, ...] = ()) -> None:
        self._origin, self._native, self._steps = origin, native, steps

    def _with(self: Self, method: str, *arguments: Hashable) -> Self:
        made = copy.copy(self)
        native = getattr(self._native, method)(*arguments)
        made._adopt(self._origin, native, (*self._steps, (method, arguments)))
        made._warn(self.warnings)
        return made

    def __copy__(self: Self) -> Self:
        made = object.__new__(type(self))
        made.__dict__.update(self.__dict__)
        return made

    def __getstate__(self) -> tuple[Origin, tuple[Step, ...]]:
        return self._origin, self._steps

    def __setstate__(self, state: tuple[Origin, tuple[Step, ...]]) -> None:
        origin, steps = state
        native = origin.open()
        for method, arguments in steps:
            native = getattr(native, method)(*arguments)
        self._adopt(origin, native, steps)

    def __eq__(self, other: Any) -> bool:
        if not isinstance(other, Source):
            return NotImplemented
        return self.__getstate__() == other.__getstate__()

    def __hash__(self) -> int:
        return hash(self.__getstate__())


def _skipped(skipped: _Skipped) -> dict[str, Error]:
    errors = {input: from_failure(failure) for input, failure in skipped}
    warn_of_failures([*errors.values()], "skipped")
    return errors


def _warn_if_cut(inputs: list[Contenders]) -> None:
    cut = [one.input for one in inputs if any(each.forms.is_cut for each in one.contenders)]
    if cut:
        warn_of_cut(cut[0])
