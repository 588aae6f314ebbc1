"""Pictures and reports, and how they show in a notebook."""

from __future__ import annotations

import base64
import html
import json
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from . import _core
from ._errors import from_failure, misuse
from ._values import Json, Path

if TYPE_CHECKING:
    from ._core import _Picture

MAX_LINES_SHOWN = 100


def shortened(text: str) -> str:
    lines = text.splitlines()
    if (more := len(lines) - MAX_LINES_SHOWN) > 0:
        lines[MAX_LINES_SHOWN:] = [f"… and {more} more lines, which print() shows"]
    return "\n".join(lines)


class Printed:
    """A result that prints, and shows in a notebook, as the command prints it."""

    __slots__ = ()

    def to_text(self) -> str:
        """The result for a person, as the command prints it."""
        raise NotImplementedError

    def __str__(self) -> str:
        return self.to_text().rstrip("\n")

    def _repr_mimebundle_(self, include: object = None, exclude: object = None) -> dict[str, str]:
        return {"text/plain": shortened(self.to_text())}


@dataclass(frozen=True)
class Report(Printed):
    """A result that carries its text and its JSON."""

    _text: str = field(repr=False)
    _json: str = field(repr=False)

    def to_text(self) -> str:
        """The result for a person, as the command prints it."""
        return self._text

    def to_json(self) -> Json:
        """The object that the command prints with `--format json`."""
        parsed: Json = json.loads(self._json)
        return parsed


class Drawn:
    """A value that shows in a notebook as a picture, or else as the reason why there is none."""

    def to_graph(self) -> Graph | None:
        raise NotImplementedError

    def _repr_mimebundle_(self, include: object = None, exclude: object = None) -> dict[str, str]:
        graph = self.to_graph()
        if graph is None:
            return {}
        _, svg, refusal = graph._picture
        if refusal:
            return {"text/plain": f"{self!r} is not drawn: {from_failure(refusal)}"}
        return {"image/svg+xml": svg or ""}


class Illustrated(Printed, Drawn):
    """A result that shows in a notebook as its text above its picture."""

    def _repr_mimebundle_(self, include: object = None, exclude: object = None) -> dict[str, str]:
        picture, text = Drawn._repr_mimebundle_(self), shortened(self.to_text())
        if refusal := picture.get("text/plain"):
            text += f"\n\n{refusal}"
        page = f"<pre>{html.escape(text)}</pre>"
        if svg := picture.get("image/svg+xml"):
            data = base64.b64encode(svg.encode()).decode()
            page += f'<img alt="The same as a diagram" src="data:image/svg+xml;base64,{data}">'
        return {**picture, "text/plain": text, "text/html": page}


@dataclass(frozen=True)
class Graph(Drawn):
    """A picture of an automaton, a Hasse diagram or a t-order. A notebook shows it."""

    _picture: _Picture = field(repr=False)

    def to_graph(self) -> Graph:
        """The graph itself."""
        return self

    def to_dot(self) -> str:
        """The graph for Graphviz, at any size."""
        return self._picture[0]

    def to_svg(self) -> str:
        """The picture. Raises `LimitError` if it is too large to lay out."""
        _, svg, refusal = self._picture
        if refusal:
            raise from_failure(refusal)
        return svg or ""

    def save(self, path: Path) -> None:
        """Write an `.svg` or a `.dot` file."""
        writers = {"svg": self.to_svg, "dot": self.to_dot}
        if (format := _core.format_for(path)) not in writers:
            raise misuse("pictures are SVG or DOT", "name an .svg or a .dot file")
        _core.write(path, writers[format]().encode())
