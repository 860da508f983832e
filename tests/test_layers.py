"""Imports run one way, in the order of the table in docs/contributing.md."""

import ast
import re
from pathlib import Path

ROOT = Path(__file__).parents[1]


def imports():
    """Yield (importer, imported) as the top-level modules of wglib."""
    for path in (ROOT / "wglib").rglob("*.py"):
        parts = path.relative_to(ROOT / "wglib").with_suffix("").parts
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level == len(parts):
                for name in [node.module] if node.module else [a.name for a in node.names]:
                    if not (parts[0].startswith("__") or name.startswith("__")):
                        yield parts[0], name.partition(".")[0]


def test_a_layer_imports_only_from_those_above_it():
    page = (ROOT / "docs" / "contributing.md").read_text(encoding="utf-8")
    table = page.partition("| Modules | Hold |")[2].partition("\n\n")[0].splitlines()[2:]
    rank = {m: i for i, row in enumerate(table) for m in re.findall(r"\w+", row.split("|")[1])}
    pairs = set(imports())
    assert ("solution", "engine") in pairs and ("checks", "engine") not in pairs
    assert not [(user, used) for user, used in pairs if rank[used] >= rank[user]]
