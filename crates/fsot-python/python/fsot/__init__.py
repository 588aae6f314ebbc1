"""An exact finite-state engine for Optimality Theory, after Ellison (1994).

Start with a `Grammar`, which generates its candidates, or with `Tableaux`, which list them:

>>> import fsot
>>> grammar = fsot.Grammar('''
...     segments t a
...     use syllables
...     use faithfulness
...     gen = (same | seg:0)*
...     ranking NoCoda >> Max
... ''')
>>> grammar.derive("tat").winners[0].form
'ta'
>>> grammar.with_ranking("Max >> ...").derive("tat").forms
['tat']
"""

from ._automata import Automaton, Candidates, NodeLabels
from ._contrast import Contrast, Novelty
from ._core import VERSION as _VERSION
from ._derivation import Derivation, Derivations, Marks
from ._display import Graph
from ._distribution import Distribution, Distributions
from ._errors import (
    Diagnostic,
    Error,
    FileError,
    FsotWarning,
    GrammarError,
    InputError,
    LimitError,
    UsageError,
)
from ._grammar import Grammar
from ._layout import Layout
from ._learning import Fit, Score
from ._reading import DataFile, Reading
from ._reports import (
    Argument,
    Check,
    Comparison,
    Conflict,
    Difference,
    Inference,
    Pair,
    Verdict,
)
from ._source import Source
from ._tableaux import Tableaux
from ._typology import Contender, Contenders, Language, TOrder, Typology
from ._values import (
    Candidate,
    Condition,
    Constraint,
    Datum,
    Limits,
    Listing,
    Position,
    Row,
    Tableau,
)
from ._whole import Inputs, Occurrence, Outputs, Transducer

__version__: str = _VERSION

__all__ = [
    "Argument", "Automaton", "Candidate", "Candidates", "Check", "Comparison", "Condition",
    "Conflict", "Constraint", "Contender", "Contenders", "Contrast", "DataFile", "Datum",
    "Derivation", "Derivations", "Diagnostic", "Difference", "Distribution", "Distributions",
    "Error", "FileError", "Fit", "FsotWarning", "Grammar", "GrammarError", "Graph", "Inference",
    "InputError", "Inputs", "Language", "Layout", "LimitError", "Limits", "Listing", "Marks",
    "NodeLabels", "Novelty", "Occurrence", "Outputs", "Pair", "Position", "Reading", "Row", "Score",
    "Source", "TOrder", "Tableau", "Tableaux", "Transducer", "Typology", "UsageError", "Verdict",
]  # fmt: skip

# Tracebacks and pickles then use the public names, which stay when the private modules move.
for _name in __all__:
    globals()[_name].__module__ = __name__
