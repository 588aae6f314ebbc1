import doctest
import inspect
import re
import subprocess
import sys

import nbclient
import nbformat

import fsot


def test_the_examples_print_what_they_say(root):
    page = doctest.testfile(str(root / "docs/python.md"), module_relative=False, encoding="utf-8")
    for result in page, doctest.testmod(fsot):
        assert result.attempted > 0 and result.failed == 0


def test_the_example_of_dask_runs(root):
    page = (root / "docs/python.md").read_text(encoding="utf-8")
    [example] = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    local = example.replace("Client()", "Client(n_workers=1, dashboard_address=None)")
    setup = "import fsot; cv = fsot.Grammar.load('examples/cv.ot')"
    program = f"{setup}\n{local}\nprint(len(languages), languages[0])"
    printed = subprocess.check_output([sys.executable, "-c", program], text=True)
    assert printed == "120 [('CV.CV',), ('CV',)]\n"


def test_the_notebook_runs_and_shows_the_results_that_are_saved_in_it(root):
    def results(notebook):
        outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
        return [(set(o.data), o.data["text/plain"]) for o in outputs if "data" in o]

    notebook = nbformat.read(root / "docs/tutorial.ipynb", as_version=4)
    saved = results(notebook)
    nbclient.NotebookClient(notebook).execute()
    assert results(notebook) == saved
    assert "□al.qa.la.mu" in saved[0][1]


def test_every_public_name_has_a_docstring():
    for kind in (getattr(fsot, name) for name in fsot.__all__):
        assert not kind.__doc__.startswith(f"{kind.__name__}("), kind
        for name, member in vars(kind).items():
            if not name.startswith("_") and isinstance(member, property | type(lambda: 0)):
                assert inspect.getdoc(member), (kind, name)
