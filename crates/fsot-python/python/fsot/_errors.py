"""Exceptions and warnings, with the messages of the command."""

from __future__ import annotations

import inspect
import warnings
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._core import _Failure, _Note


@dataclass(frozen=True)
class Diagnostic:
    """One cause of an error, or one warning. It prints as the command shows it."""

    _text: str = field(repr=False)
    message: str
    hint: str | None = None
    """The remedy."""
    file: str | None = None
    line: int | None = None
    """From 1."""
    column: int | None = None
    """From 1, in characters."""

    def __str__(self) -> str:
        return self._text


class Error(Exception):
    """The base of fsot's exceptions. The message is the one that the command prints."""

    def __init__(self, message: str, diagnostics: Iterable[Diagnostic] = ()) -> None:
        super().__init__(message)
        self.diagnostics = list(diagnostics)
        """Each cause, with its place and remedy."""


class GrammarError(Error):
    """A grammar, pattern or ranking is wrong."""


class InputError(Error):
    """An input or form cannot be read, or has no candidate."""


class FileError(Error):
    """A file cannot be read or written, or its content is malformed."""


class UsageError(Error):
    """The request makes no sense for these arguments."""


class LimitError(Error):
    """The work would pass one of the `Limits`."""


class FsotWarning(UserWarning):
    """Something was assumed, passed over or left out."""


_KINDS: dict[str, type[Error]] = {
    "grammar": GrammarError,
    "input": InputError,
    "file": FileError,
    "usage": UsageError,
    "limit": LimitError,
}


def diagnostics(notes: Iterable[_Note]) -> list[Diagnostic]:
    return [Diagnostic(text, message, hint, *(place or ())) for text, message, hint, place in notes]


def from_failure(failure: _Failure) -> Error:
    """The exception for an error of the library. The native half calls this too."""
    kind, notes = failure
    causes = diagnostics(notes)
    message = "\n\n".join(map(str, causes)).removeprefix("error: ")
    return _KINDS.get(kind, Error)(message, causes)


def misuse(message: str, hint: str) -> UsageError:
    text = f"{message}; {hint}"
    return UsageError(text, [Diagnostic(text, message, hint)])


def natural(name: str, number: int, most: int = 2**32 - 1) -> int:
    if not 0 <= number <= most:
        raise misuse(f"`{name}` cannot be {number}", f"give a whole number from 0 to {most}")
    return number


def warn(message: str | Diagnostic) -> None:
    """Warn at the user's line, however deep in the package we are."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(str(message).removeprefix("warning: "), FsotWarning, stacklevel=level)


def warn_of_failures(errors: list[Error], where: str) -> None:
    if errors:
        warn(f"inputs that fail: {len(errors)}, all in `{where}`. The first: {errors[0]}")


def warn_of_cut(input: str, what: str = "forms") -> None:
    warn(f"some tied {what} are left out, as for /{input}/; a higher `limit` lists more")
