"""Learning weights from data, and the fit that results."""

from __future__ import annotations

import base64
import functools
import html
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, TypeAlias, cast

from . import _arguments, _core
from ._display import Report, shortened
from ._errors import diagnostics, misuse, natural, warn
from ._reading import NO_ROLES, DataFile, file
from ._values import Json, Path, Record

if TYPE_CHECKING:
    from ._core import _Frequencies
    from ._source import Source

Frequencies: TypeAlias = (
    _arguments.Data
    | DataFile
    | Mapping[str, Mapping[str, float]]
    | Iterable[tuple[str, str, float]]
)
SCORES = ("training", "test", "cross-validation")


@dataclass(frozen=True)
class Score:
    """How well some data are predicted."""

    tokens: float
    mean_error: float
    """The mean distance between a form's probability and its share of its input's frequency."""
    log_likelihood: float | None
    """For MaxEnt."""
    predictions: list[Record] = field(repr=False)
    """Each has `input`, `form`, `frequency`, `observed` and `probability`."""


class Fit(Report):
    """Weights and how well they fit, from `Source.learn`. A notebook adds the plot.

    What a theory does not have is `None`, or empty.
    """

    def __init__(self, native: _core.Fit, learner: Source) -> None:
        self._native, self._learner = native, learner

    def __getstate__(self) -> dict[str, object]:
        # The native fit does not pickle, so all that it gives goes in its place.
        parts = "_learner", "_text", "_json", "_plot", "_scores"
        return {part: getattr(self, part) for part in parts}

    @functools.cached_property
    def _text(self) -> str:
        return self._native.text()

    @functools.cached_property
    def _json(self) -> str:
        return self._native.json()

    @functools.cached_property
    def _plot(self) -> str:
        return self._native.svg()

    @functools.cached_property
    def _scores(self) -> list[Score | None]:
        return [Score(*score) if score else None for score in self._native.scores()]

    @functools.cached_property
    def _found(self) -> Json:
        return self.to_json()

    @property
    def weights(self) -> dict[str, float]:
        """The weights or ranking values. There are none if the data are not `consistent`."""
        return dict(self._found["weights"])

    @property
    def source(self) -> Source:
        """The source that learned, with these weights: for its tableaux, and for new inputs."""
        if not self.weights:
            raise misuse("no weights derive these data", "print the fit to see the conflict")
        return self._learner.with_weights(self.weights)

    @property
    def training(self) -> Score:
        """The predictions for the data that were learned from."""
        return cast("Score", _copy(self._scores[0]))

    @property
    def test(self) -> Score | None:
        """The predictions for the `test` data."""
        return _copy(self._scores[1])

    @property
    def cross_validation(self) -> Score | None:
        """The predictions for each of the `folds`, by weights that were learned from the others."""
        return _copy(self._scores[2])

    @property
    def consistent(self) -> bool | None:
        """For Harmonic Grammar: whether some weights derive the data."""
        return self._found.get("consistent")

    @property
    def converged(self) -> bool | None:
        """For MaxEnt, as are all below: whether the objective can fall no further from here."""
        return self._found.get("converged")

    @property
    def log_likelihood(self) -> float | None:
        """That of the data that were learned from."""
        return self._found.get("log_likelihood")

    @property
    def objective(self) -> float | None:
        """What was minimized: minus the log-likelihood, plus the prior's penalty."""
        return self._found.get("objective")

    @property
    def aic(self) -> float | None:
        """Akaike's information criterion, with a parameter for each constraint."""
        return self._found.get("aic")

    @property
    def aicc(self) -> float | None:
        """The same corrected for a small sample, if there are enough tokens for that."""
        return self._found.get("aicc")

    @property
    def bic(self) -> float | None:
        """The Bayesian information criterion."""
        return self._found.get("bic")

    @property
    def standard_errors(self) -> dict[str, float | None]:
        """For each weight; `None` if it is 0, unbounded or undetermined."""
        return dict(self._found.get("standard_errors", {}))

    @property
    def unbounded(self) -> list[str]:
        """The constraints whose weights fit the better the more they grow."""
        return list(self._found.get("unbounded", []))

    @property
    def undetermined(self) -> list[str]:
        """The others whose weights could change without changing the fit."""
        return list(self._found.get("undetermined", []))

    @property
    def ratio_tests(self) -> list[Record]:
        """For each list in `leave_out`: `constraints`, `log_likelihood`, `chi_square` and `p`."""
        return [dict(test) for test in self._found.get("ratio_tests", [])]

    def to_records(self) -> list[Record]:
        """All the predictions, with `data`: `training`, `test` or `cross-validation`."""
        return [
            {**prediction, "data": name}
            for name, score in zip(SCORES, self._scores, strict=True)
            for prediction in (score.predictions if score else [])
        ]

    def to_svg(self) -> str:
        """The plot of predicted probabilities against observed shares."""
        return self._plot

    def save(self, path: Path) -> None:
        """Write the plot as `.svg`, the report as `.txt`, or `.json`, which is a weights file."""
        contents = {"svg": self._plot, "text": self._text, "json": self._json + "\n"}
        if (format := _core.format_for(path)) not in contents:
            raise misuse("a fit is saved as SVG, text or JSON", "name an .svg, .txt or .json file")
        _core.write(path, contents[format].encode())

    def _repr_mimebundle_(self, include: object = None, exclude: object = None) -> dict[str, str]:
        text = shortened(self.to_text())
        page = f"<pre>{html.escape(text)}</pre>"
        if self.weights:
            data = base64.b64encode(self._plot.encode()).decode()
            page += f'<img alt="Predicted against observed" src="data:image/svg+xml;base64,{data}">'
        return {"text/plain": text, "text/html": page}

    def __repr__(self) -> str:
        return f"<fsot.Fit {self._found['theory']} {self.weights}>"


class Learning:
    """The part of `Source` that learns weights."""

    _native: _core.Source

    def learn(
        self,
        data: Frequencies | None = None,
        *,
        test: Frequencies | Source | None = None,
        folds: int | None = None,
        sigma: float | None = None,
        mu: float = 0.0,
        priors: Mapping[str, tuple[float, float]] | Path | None = None,
        leave_out: Iterable[str] = (),
        restarts: int | None = None,
        max_iterations: int = 10_000,
        update: str = "symmetric-all",
        plasticities: Iterable[float] = (1, 0.1, 0.01, 0.001),
        plasticity_noise: float = 0.1,
        tokens: int = 100_000,
        encoding: str | None = None,
    ) -> Fit:
        """Learn weights under the source's theory, with its noise and seed, as `fsot learn` does.

        Data may have frequencies: as a file's third column, a `frequency` in records or a data
        frame, triples, or a dict from inputs to dicts from forms to numbers. `test` has more data
        to predict, or other `Tableaux`. `folds` asks for cross-validation over the inputs.

        For MaxEnt, `sigma` and `mu` give each weight a Gaussian prior. `priors` gives single
        constraints their own, as `{"Max": (mu, sigma)}` or in a file. Each item of `leave_out`
        is one likelihood-ratio test, such as `"Max, Dep"`; `"..."` tests each constraint.
        `update`, `plasticities`, `plasticity_noise` and `tokens` are for the noisy theories.
        """
        is_file = isinstance(priors, str | os.PathLike)
        listed = priors.items() if isinstance(priors, Mapping) else ()
        if not (priors is None or is_file or isinstance(priors, Mapping)):
            raise TypeError("`priors` is a path, or a dict from names to pairs of mu and sigma")
        settings = {
            "sigma": sigma,
            "mu": mu,
            "priors": [(name, *prior) for name, prior in listed],
            "priors_file": file(cast("Path", priors), encoding) if is_file else None,
            "restarts": None if restarts is None else natural("restarts", restarts),
            "max_iterations": natural("max_iterations", max_iterations),
            "leave_out": _arguments.strings(leave_out),
            "update": update,
            "plasticities": list(plasticities),
            "plasticity_noise": plasticity_noise,
            "tokens": natural("tokens", tokens),
            "folds": None if folds is None else natural("folds", folds),
        }
        if isinstance(test, Learning):
            held_out = test._native, _given(None, None)
        else:
            held_out = self._native, _given(test, encoding)
        native, notes = _core.learn(
            self._native, _given(data, encoding), settings, None if test is None else held_out
        )
        for warning in diagnostics(notes):
            warn(warning)
        return Fit(native, cast("Source", self))


def _copy(score: Score | None) -> Score | None:
    """What a caller does to the predictions must not change the fit."""
    return score and replace(score, predictions=[each.copy() for each in score.predictions])


def _given(data: Frequencies | None, encoding: str | None) -> _Frequencies:
    if isinstance(data, DataFile):
        return (data._file, data._roles), None
    if isinstance(data, str | os.PathLike):
        return (file(data, encoding), NO_ROLES), None
    return None, None if data is None else _triples(data)


def _triples(data: Any) -> list[tuple[str, str, float]]:
    if hasattr(data, "columns"):  # A data frame of pandas or polars.
        pairs = _arguments.data(data)
        counts = data["frequency"] if "frequency" in data.columns else [1] * len(pairs)
        return [(*pair, float(count)) for pair, count in zip(pairs, counts, strict=True)]
    if isinstance(data, Mapping):
        data = [
            (input, form, forms[form] if isinstance(forms, Mapping) else 1)
            for input, forms in data.items()
            for form in _arguments.strings(forms)
        ]
    return [_triple(each) for each in data]


def _triple(given: Any) -> tuple[str, str, float]:
    match given:
        case [input, form, count] | {"input": input, "form": form, "frequency": count}:
            given = input, form
        case _:
            count = 1
    return *_arguments.data([given])[0], float(count)
