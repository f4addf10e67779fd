"""Fill the page's templates. Whatever they insert is escaped, as HTML or as Markdown."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd
from jinja2 import Environment, StrictUndefined
from markupsafe import Markup, escape

from sigmoidnet.io.latex import UNDERLINED
from sigmoidnet.io.tables import as_markdown, markdown_text
from sigmoidnet.paper.item import Item

# In the paper's order: each item's label, its subject, and what the paper says of it.
ITEMS = {
    "fig1": ("Fig. 1", "Stable and unstable networks", "A stable and an unstable network obviously differ."),
    "fig2": (
        "Fig. 2",
        "Finding the links of simulated networks",
        "RNS beats TSNI and QTIS by a large margin, and its ROC curve is everywhere above theirs.",
    ),
    "table1": (
        "Table I",
        "Forecasting simulated networks",
        "SigSpar's error becomes extremely large far ahead, while that of S³ stays small.",
    ),
    "table2": (
        "Table II",
        "Links in the yeast cell cycle",
        "RNS finds 17 of 19 confirmed links, where Chen et al. 2004 found 14.",
    ),
    "table3": (
        "Table III",
        "Forecasting fMRI",
        "S³ has a much lower error than TSNI, and the number of links hardly matters.",
    ),
}
NO_FMRI = "Not run, since no fMRI series are at hand. Nothing was downloaded."


@dataclass(frozen=True)
class Section:
    name: str
    label: str
    subject: str
    claim: str
    item: Item | None  # only Table III can lack its data
    files: list[str]

    @property
    def verdict(self) -> str:
        return self.item.verdict if self.item else NO_FMRI


def sections(items: Mapping[str, Item], files: Sequence[Path]) -> list[Section]:
    return [
        Section(name, *words, items.get(name), [path.name for path in files if path.stem == name])
        for name, words in ITEMS.items()
    ]


def supplement_links(files: Iterable[Path]) -> dict[str, dict[str, list[str]]]:
    """The suffixes of each figure and table, by folder and name."""
    links: dict[str, dict[str, list[str]]] = {}
    for path in sorted(set(files)):
        links.setdefault(path.parent.name, {}).setdefault(path.stem, []).append(path.suffix)
    return links


def setting_in_words(examples: Iterable[Mapping[str, float]]) -> str:
    examples = list(examples)
    return ", ".join(
        f"{word} {' or '.join(f'{value:g}' for value in sorted({example[key] for example in examples}))}"
        for key, word in {"sigma": "noise σ", "decay": "decay", "burn_in": "burn-in"}.items()
    )


def as_html(template: str, **content: Any) -> str:
    return _environment(autoescape=True, finalize=_html_text).from_string(template).render(content)


def as_readme(template: str, **content: Any) -> str:
    environment = _environment(
        finalize=lambda text: text if isinstance(text, Markup) else markdown_text(text)
    )
    environment.filters["table"] = lambda rows: Markup(
        as_markdown(pd.DataFrame(rows[1:], columns=rows[0]), "")
    )
    return environment.from_string(template).render(content)


def _environment(**options: Any) -> Environment:
    return Environment(
        undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True, keep_trailing_newline=True, **options
    )


def _html_text(text: str) -> Markup:
    return Markup(UNDERLINED.sub(r"<u>\1</u>", str(escape(text))))
