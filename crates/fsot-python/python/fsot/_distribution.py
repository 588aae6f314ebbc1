"""The probabilities of an input's forms."""

from __future__ import annotations

import json
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ._display import Printed, Report
from ._errors import Error
from ._values import Record

if TYPE_CHECKING:
    from ._core import _Report


@dataclass(frozen=True)
class Distribution(Report):
    """The most probable forms of one input, from `Source.distribution`."""

    input: str
    forms: dict[str, float]
    """Each form with its probability, the most probable first."""
    rest: float
    """The probability of all other forms."""
    log_z: float | None
    """In MaxEnt, the logarithm of the sum of exp(harmony) over all candidates."""

    def to_records(self) -> list[Record]:
        """A record for each form: `input`, `form`, `probability`, and its logarithm or error."""
        return [{"input": self.input, **form} for form in self.to_json()["forms"]]


@dataclass(frozen=True)
class Distributions(Printed):
    """The most probable forms of many inputs, from `Source.distributions`."""

    inputs: dict[str, Distribution]
    skipped: dict[str, Error]
    """The inputs that fail, each with the reason."""

    def to_text(self) -> str:
        """The forms and their probabilities, as `fsot derive` prints them."""
        return "".join(one.to_text() for one in self.inputs.values())

    def to_records(self) -> list[Record]:
        """The records of all the inputs."""
        return [record for one in self.inputs.values() for record in one.to_records()]


def distribution(report: _Report) -> Distribution:
    found = json.loads(report[1])
    forms = {each["form"]: each["probability"] for each in found["forms"]}
    return Distribution(*report, found["input"], forms, found["rest"], found.get("log_z"))
