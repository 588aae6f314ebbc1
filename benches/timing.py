"""Running whole processes, and reporting what they took."""

import statistics
import subprocess
import sys
import time
from dataclasses import dataclass, field
from pathlib import Path
from subprocess import DEVNULL, Popen

from inputs import ROOT, WORK

Command = list[str | Path]

FSOT = ROOT / "target" / "release" / "fsot"
ROUNDS = 100


def output(command: Command) -> str:
    return subprocess.run(command, cwd=WORK, check=True, capture_output=True, text=True).stdout


def timed_output(command: Command, limit: float) -> tuple[str, float]:
    """What it prints, and its time. Raises `TimeoutExpired` after `limit` seconds."""
    start = time.perf_counter()
    done = subprocess.run(command, cwd=WORK, check=True, capture_output=True, text=True, timeout=limit)
    return done.stdout, time.perf_counter() - start


def derive(grammar: Path, words: Path, *options: str, threads: int = 1, form: str = "tsv") -> Command:
    return [FSOT, "derive", grammar, "-i", words, "--format", form, "--threads", str(threads), *options]


def require(holds: bool, claim: str) -> None:
    if not holds:
        sys.exit(f"not true: {claim}")


@dataclass
class Together:
    """Commands that run at the same time."""

    commands: list[Command]


def wall_time(job: Command | Together) -> float:
    commands = job.commands if isinstance(job, Together) else [job]
    start = time.perf_counter()
    processes = [Popen(command, cwd=WORK, stdout=DEVNULL, stderr=DEVNULL) for command in commands]
    for process in processes:
        if process.wait():
            raise subprocess.CalledProcessError(process.returncode, process.args)
    return time.perf_counter() - start


def medians(*commands: Command | Together) -> list[float]:
    """Each command's median time over 5 to 101 runs: as many as fit in about five seconds."""
    times = [[wall_time(command)] for command in commands]
    repeats = [min(max(round(5 / own[0]), 4), ROUNDS) for own in times]
    for turn in range(ROUNDS):
        for command, own, wanted in zip(commands, times, repeats, strict=True):
            # A slow command's runs are spread among the others', since the machine's speed drifts.
            if len(own) <= (turn + 1) * wanted // ROUNDS:
                own.append(wall_time(command))
    return [statistics.median(own) for own in times]


def time_and_megabytes(command: Command) -> tuple[float, float]:
    """One run's time, and its peak resident memory."""
    seconds = wall_time(["time", "--format=%M", "--output=peak", *command])
    return seconds, int((WORK / "peak").read_text()) / 1024


def megabytes(command: Command) -> float:
    return time_and_megabytes(command)[1]


@dataclass
class Report:
    """Prints a Markdown table, a row at a time."""

    has_header: bool = False
    #: For the chart: each job, with the programs that did it and their seconds.
    races: dict[str, dict[str, float]] = field(default_factory=dict)

    def row(self, work: str, ours: str, against: str = "", ratio: str = "") -> None:
        if not self.has_header:
            print("| Work | fsot | Against | Ratio |\n|---|---|---|---|")
            self.has_header = True
        print(f"| {work} | {ours} | {against} | {ratio} |", flush=True)

    def faster(self, work: str, ours: float, peer: str, theirs: float) -> None:
        self.row(work, duration(ours), f"{peer}: {duration(theirs)}", f"{theirs / ours:.3g} times as fast")

    def slower(self, work: str, ours: float, peer: str, theirs: float) -> None:
        self.row(work, duration(ours), f"{peer}: {duration(theirs)}", f"{ours / theirs:.3g} times the time")


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def compare_sizes(report: Report, work: str, large: Command, name: str, small: Command) -> None:
    (slow, quick), (more, less) = medians(large, small), (megabytes(large), megabytes(small))
    ratios = f"{slow / quick:.3g} times the time, {more / less:.2g} times the memory"
    report.row(work, f"{duration(slow)}, {more:.0f} MB", f"{name}: {duration(quick)}, {less:.0f} MB", ratios)
