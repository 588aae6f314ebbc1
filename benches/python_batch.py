"""Prints the seconds that the Python package takes to derive a word list and give all its forms.

Usage: python benches/python_batch.py GRAMMAR WORD-FILE

The time includes compiling the grammar. The words are in memory beforehand, as in a notebook.
"""

import sys
import time
from pathlib import Path

import fsot


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    words = Path(sys.argv[2]).read_text(encoding="utf-8").splitlines()
    start = time.perf_counter()
    derivations = fsot.Grammar.load(sys.argv[1]).derive_batch(words)
    forms = derivations.forms
    seconds = time.perf_counter() - start
    if len(forms) != len(words) or not all(forms):
        sys.exit("some words have no form")
    print(f"{seconds:.4f}")


if __name__ == "__main__":
    main()
