"""Prints, as JSON, how many data files MaxEnt learns from one table of parses, and the seconds after the imports."""

import json
import sys
import time
import warnings

import fsot

warnings.simplefilter("ignore", fsot.FsotWarning)
began, (_, table, *languages) = time.perf_counter(), sys.argv
source, learned = fsot.Tableaux.load(table).with_theory("maxent"), 0
for language in languages:
    predictions = source.learn(language).training.predictions
    learned += all(each["probability"] > 0.9 for each in predictions if each["observed"])
print(json.dumps({"learned": learned, "seconds": time.perf_counter() - began}))
