"""Gather the paper's five items on one page."""

import json
from pathlib import Path
from typing import TYPE_CHECKING

from sigmoidnet.io.atomic import write_whole
from sigmoidnet.paper.item import Item
from sigmoidnet.paper.page import text
from sigmoidnet.paper.page.graph import draw_rule_graph
from sigmoidnet.pipeline.logs import log_to
from sigmoidnet.pipeline.reference.folder import is_kept

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
files, output, params = snakemake.input, snakemake.output, snakemake.params
# The page is published as it is, so it links only what the reference keeps.
linked = [path for path in map(Path, files.linked) if is_kept(path)]
items = {Path(path).stem: Item.load(path) for path in files.shown}
sections = text.sections(items, [path for path in linked if path.parent == Path(output.html).parent])
content = {
    "sections": sections,
    "supplement": text.supplement_links(path for path in linked if path.parent.name in ("figures", "tables")),
    "assumed": text.setting_in_words(params.assumed),
    "inferred": params.inferred and text.setting_in_words([params.inferred]),
    "departures": params.departures,
}
verdicts = {f"{section.label}. {section.subject}": section.verdict for section in sections}
pages = {
    output.html: text.as_html(Path(files.html).read_text("utf-8"), **content),
    output.readme: text.as_readme(Path(files.readme).read_text("utf-8"), **content),
    output.graph: draw_rule_graph(params.needs, [f"paper_{name}" for name in items]),
    output.verdicts: json.dumps(verdicts, ensure_ascii=False, indent=1) + "\n",
}
write_whole({Path(path): page.encode() for path, page in pages.items()})
