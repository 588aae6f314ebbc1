"""Tableaux as they are printed."""

from __future__ import annotations

import json
from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from . import _core
from ._display import Printed
from ._errors import Error, warn
from ._values import Json, Path, Record, Row, Tableau, record

if TYPE_CHECKING:
    from ._core import _Tableau
    from ._source import Source

MAX_ROWS_SHOWN = 500
SCORES = ("harmony", "probability", "standard_error", "observed")


def tableaux(source: Source, plain: Iterable[_Tableau]) -> list[Tableau]:
    names = [constraint.name for constraint in source.constraints]

    scaled = source._native.scaled_columns()

    def row(form: str, marks: list[int], frequency: float, structure: str | None) -> Row:
        violations = dict(zip(names, marks, strict=True))
        for column in scaled:
            violations[names[column]] = _number(source._native.written(column, marks[column]))
        return Row(form, violations, frequency, structure)

    return [Tableau(input, [row(*each) for each in rows]) for input, rows in plain]


def _number(text: str) -> Any:
    """A mark as JSON has it: its digits, if a float would round them."""
    if "." not in text:
        return int(text)
    return float(text) if Decimal(repr(float(text))) == Decimal(text) else text


class Request(NamedTuple):
    """What a layout's rows were chosen by."""

    inputs: list[str]
    named: list[str]
    attested: list[tuple[str, str]]
    rows: int | None
    next: int | None
    contenders: bool
    improvement: bool
    limit: int

    def select(self, source: Source, has_whole_ties: bool = False) -> _core.Selection:
        rivals = (self.rows, self.next, self.contenders, self.improvement)
        native = source._listing(self.limit)
        native = native.with_whole_ties() if has_whole_ties else native
        return native.select(self.inputs, self.named, self.attested, rivals)


class Style(NamedTuple):
    """How they are printed."""

    columns: str | None
    is_comparative: bool
    is_lettered: bool
    has_notes: bool
    has_small_capitals: bool = False


@dataclass(frozen=True, repr=False)
class Layout(Printed):
    """Tableaux with their winners, fatal marks and shading, from `Source.tableau`.

    A notebook shows them as tables.
    """

    _source: Source
    _request: Request
    _style: Style
    cut: list[str]
    """The inputs that have more tied forms than the limit lets us list."""
    skipped: dict[str, Error] = field(compare=False)
    """The inputs that cannot be read or have no candidate, each with the reason."""

    @cached_property
    def _selection(self) -> _core.Selection:
        return self._request.select(self._source)

    def __getstate__(self) -> dict[str, Any]:
        # The native rows do not pickle; the request finds them again.
        return {name: value for name, value in vars(self).items() if name != "_selection"}

    @property
    def tableaux(self) -> list[Tableau]:
        """The rows for each input."""
        return tableaux(self._source, self._selection.tableaux())

    def render(self, format: str) -> bytes:
        """The content of a file in any format of `fsot tableau`.

        To print: `text`, `html`, `latex`, `pdflatex`, `typst`, `markdown`, `csv`, `xlsx`, `json`.
        For other tools: `otsoft`, `otsoft-xlsx`, `othelp`, `praat`, `pair-distribution`,
        `otworkplace`, `maxent`. These get every form of a finite tie, unless a `limit` was given.
        """
        selection, is_limit_named = self._selection, type(self._request.limit) is int
        if self.cut and not is_limit_named and _core.is_for_another_tool(format):
            selection = self._request.select(self._source, has_whole_ties=True)
        if _core.is_for_another_tool(format) and (note := selection.coverage_note()):
            warn(note)
        return selection.render(self._style, format)

    def save(self, path: Path, format: str | None = None) -> None:
        """Write a file, in the format that its extension stands for unless one is named."""
        _core.write(path, self.render(format or _core.format_for(path)))

    def to_text(self) -> str:
        """The tableaux as `fsot tableau` prints them."""
        return self.render("text").decode()

    def to_html(self) -> str:
        """HTML tables that carry their own styles, to go inside a page."""
        return self.render("html-tables").decode()

    def to_json(self) -> Json:
        """The object that `fsot tableau --format json` prints."""
        parsed: Json = json.loads(self.render("json"))
        return parsed

    def to_records(self) -> list[Record]:
        """A record for each row: `input`, `form`, `winner`, and the marks of each constraint.

        Under weights it has `harmony` too, and `probability` where the theory gives one.
        """
        found = self.to_json()
        names = [column["name"] for column in found["columns"]]
        return [
            record(
                {"input": tableau["input"], "form": row["form"], "winner": row["winner"]}
                | {score: row[score] for score in SCORES if score in row},
                {name: cell["marks"] for name, cell in zip(names, row["cells"], strict=True)},
            )
            for tableau in found["tableaux"]
            for row in tableau["rows"]
        ]

    def _repr_html_(self) -> str:
        rows = sum(len(rows) for _, rows in self._selection.tableaux())
        if rows > MAX_ROWS_SHOWN:
            return f"<p>{rows} rows are too many to show. Name fewer inputs, or save() them.</p>"
        return self.to_html()

    def __repr__(self) -> str:
        return f"<fsot.Layout of {len(self._selection.tableaux())} tableaux>"
