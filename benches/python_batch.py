"""Prints the seconds that the Python package takes to derive a word list and give all its forms.

Usage: python benches/python_batch.py GRAMMAR WORD-FILE

As for the command, the time includes compiling the grammar and reading the words.
"""

import sys
import time
from pathlib import Path

import fsot


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    start = time.perf_counter()
    derivations = fsot.Grammar.load(sys.argv[1]).derive_batch(Path(sys.argv[2]))
    forms = [form for each in derivations.forms for form in each]
    seconds = time.perf_counter() - start
    if derivations.errors or len(forms) < len(derivations):
        sys.exit("some words have no form")
    print(f"{seconds:.4f}")


if __name__ == "__main__":
    main()
