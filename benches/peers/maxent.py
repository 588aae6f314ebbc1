"""MaxEnt by SciPy's L-BFGS-B, with a vectorized gradient. Prints JSON, with its seconds after the imports.

maxent.py TABLEAUX SIGMA fits an OTSoft file. maxent.py TABLEAUX DATA… fits a table with hidden structure to each
data file, from weights of 1 and then from random ones, until each attested form has a probability above 0.9.
"""

import json
import sys
import time

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.optimize import minimize
from scipy.sparse import csr_array

Floats = NDArray[np.float64]
MOST_STARTS = 1_000


class Sets:
    """Runs of rows, each of which shares one Z."""

    def __init__(self, marks: Floats, groups: NDArray[np.intp]) -> None:
        self.marks = csr_array(marks) if np.count_nonzero(marks) < marks.size / 4 else marks
        self.starts = np.flatnonzero(np.diff(groups, prepend=-1))
        self.sizes = np.diff(self.starts, append=len(groups))

    def sums(self, weights: Floats, counts: Floats) -> tuple[Floats, Floats]:
        """Each log Z, and the marks that are expected in `counts` draws from each."""
        harmonies = -(self.marks @ weights)
        best = np.maximum.reduceat(harmonies, self.starts)
        masses = np.exp(harmonies - np.repeat(best, self.sizes))
        totals = np.add.reduceat(masses, self.starts)
        return best + np.log(totals), (masses * np.repeat(counts / totals, self.sizes)) @ self.marks


def with_prior(path: str, sigma: float) -> dict[str, float]:
    table = pd.read_csv(path, sep="\t")
    numbers = np.nan_to_num(table.iloc[:, 2:].to_numpy(float))
    frequencies, marks = numbers[:, 0], numbers[:, 1:]
    inputs = Sets(marks, table.iloc[:, 0].notna().cumsum().to_numpy())
    counts, observed = np.add.reduceat(frequencies, inputs.starts), frequencies @ marks

    def objective(weights: Floats) -> tuple[float, Floats]:
        log_z, expected = inputs.sums(weights, counts)
        value = counts @ log_z + observed @ weights + weights @ weights / (2 * sigma**2)
        return value, observed - expected + weights / sigma**2

    bounds = [(0, None)] * len(observed)
    found = minimize(objective, np.zeros(len(bounds)), jac=True, method="L-BFGS-B", bounds=bounds, tol=1e-11)
    return {"objective": found.fun}


def is_learned(inputs: Sets, forms: Sets, random: np.random.Generator) -> bool:
    ones, bounds = np.ones(len(inputs.starts)), [(0, None)] * inputs.marks.shape[1]

    def objective(weights: Floats) -> tuple[float, Floats]:
        (log_z, expected), (log_form, observed) = inputs.sums(weights, ones), forms.sums(weights, ones)
        return (log_z - log_form).sum(), observed - expected

    for attempt in range(MOST_STARTS):
        start = random.uniform(0, 10, len(bounds)) if attempt else np.ones(len(bounds))
        weights = minimize(objective, start, jac=True, method="L-BFGS-B", bounds=bounds).x
        if (forms.sums(weights, ones)[0] - inputs.sums(weights, ones)[0]).min() > np.log(0.9):
            return True
    return False


def with_hidden_structure(path: str, languages: list[str]) -> dict[str, float]:
    table = pd.read_csv(path, sep="\t")
    marks, groups = table.iloc[:, 3:].to_numpy(float), pd.factorize(table["input"])[0]
    inputs, random, learned = Sets(marks, groups), np.random.default_rng(1), 0
    for language in languages:
        is_parse = table["form"].isin(pd.read_csv(language, sep="\t")["form"]).to_numpy()
        learned += is_learned(inputs, Sets(marks[is_parse], groups[is_parse]), random)
    return {"learned": learned}


if __name__ == "__main__":
    began, (_, tableaux, *rest) = time.perf_counter(), sys.argv
    result = with_hidden_structure(tableaux, rest) if rest[0].endswith(".tsv") else with_prior(tableaux, float(rest[0]))
    print(json.dumps({**result, "seconds": time.perf_counter() - began}))
