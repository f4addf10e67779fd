"""Marked regions of the manual, which hold tables made from the reference."""

import re
from pathlib import Path

from sigmoidnet.pipeline.reference.views import render

# A marker has a line to itself, so that a page can mention one in a sentence.
_START = re.compile(r"^<!-- reference: *(?P<view>.*?) *-->$", re.MULTILINE)
_REGION = re.compile(rf"{_START.pattern}\n(?:.*\n)*?<!-- end -->$", re.MULTILINE)


def stale_pages(root: Path, reference: Path) -> dict[Path, bytes]:
    """The up-to-date content of each page that lacks it."""
    stale = {}
    for page in [*root.glob("README.md"), *sorted(root.glob("docs/*.md"))]:
        text = page.read_text(encoding="utf-8")
        try:
            filled = _fill(text, reference / "tables")
        except (ValueError, FileNotFoundError) as error:
            raise ValueError(f"{page}: {error}") from None
        if filled != text:
            stale[page] = filled.encode()
    return stale


def _fill(text: str, tables: Path) -> str:
    def region(match: re.Match[str]) -> str:
        return f"<!-- reference: {match['view']} -->\n\n{render(match['view'], tables)}\n<!-- end -->"

    # Without this, a region that lacks its end would swallow the prose up to the next one's.
    if len(_START.findall(text)) != len(_REGION.findall(text)):
        raise ValueError("Each <!-- reference: VIEW --> needs its own <!-- end -->, on a line to itself.")
    return _REGION.sub(region, text)
