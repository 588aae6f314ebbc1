"""Sphinx's settings for the manual, which is the README and the pages in docs as they stand."""

import re
from pathlib import Path

from sphinx.application import Sphinx

project = "fsot"
extensions = ["myst_parser"]
root_doc = "README"
include_patterns = [
    "README.md",
    "CHANGELOG.md",
    "CONTRIBUTING.md",
    "docs/*.md",
    "examples/README.md",
]
myst_heading_anchors = 4
# Constraints' names and grammars must keep their quotes and hyphens.
smartquotes = False
highlight_language = "text"
# No highlighter knows the grammar language.
suppress_warnings = ["misc.highlighting_failure"]

html_theme = "furo"
html_title = "The fsot manual"
html_favicon = "../page/icon.svg"
html_copy_source = html_show_copyright = html_use_index = False
html_theme_options = {"top_of_page_buttons": []}


def add_contents(app: Sphinx, name: str, source: list[str]) -> None:
    """Lists the pages in the order in which the README's tables name them."""
    if name != root_doc:
        return
    rows = "\n".join(line for line in source[0].splitlines() if line.startswith("|"))
    named = re.findall(r"\]\(([\w/-]+)\.md\)", rows)
    pages = dict.fromkeys([*named, *sorted(app.env.found_docs - {root_doc})])
    source[0] += "\n```{toctree}\n:hidden:\n" + "\n".join(pages) + "\n```\n"


def link_workbench(_app: Sphinx, name: str, _template: str, context: dict, _tree: object) -> None:
    """Puts a way back at the top of each page, wherever the site is."""
    site = "../" * (name.count("/") + 1)
    context["theme_announcement"] = f'<a href="{site}">Open the workbench</a>'


def add_index(app: Sphinx, _error: object) -> None:
    """Makes the README the page that the folder's address gives."""
    folder = Path(app.outdir)
    (folder / "index.html").write_bytes((folder / f"{root_doc}.html").read_bytes())


def setup(app: Sphinx) -> None:
    app.connect("source-read", add_contents)
    app.connect("html-page-context", link_workbench)
    app.connect("build-finished", add_index)
