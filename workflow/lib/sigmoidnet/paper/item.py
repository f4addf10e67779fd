"""What the paper's page shows of one figure or table, besides its files."""

import json
from dataclasses import asdict, dataclass
from pathlib import Path

from sigmoidnet.io.atomic import write_whole


@dataclass(frozen=True)
class Item:
    verdict: str  # a sentence or two, computed from the results
    caption: str
    rows: list[list[str]] | None = None  # a table's header, and then its rows

    def save(self, path: str | Path) -> None:
        write_whole({Path(path): json.dumps(asdict(self), ensure_ascii=False).encode()})

    @classmethod
    def load(cls, path: str | Path) -> "Item":
        return cls(**json.loads(Path(path).read_bytes()))
