"""Keeping DEPS in step with a basic tree that is being edited."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

from sgp_asp.treebank.flaws import SPACE_OR_BAR
from sgp_asp.treebank.sentence import DEPS, ID

# The relations to which Enhanced UD adds a preposition, conjunction or case: `obl:with`, `advcl:because`.
_CASE_MARKED = frozenset(("nmod", "obl", "acl", "advcl"))


def _extends(entry: str, edge: str) -> bool:
    """`1:obl:with` extends `1:obl`, and so does `1:obl` itself."""
    return entry == edge or entry.startswith(f"{edge}:")


def has_edge(deps: str, edge: str) -> bool:
    return any(_extends(entry, edge) for entry in deps.split("|"))


@lru_cache(maxsize=16_384)
def followed(deps: str, old: str, head: str, label: str) -> str | None:
    """DEPS after the basic edge `old`, such as `1:obl`, got this head and label. None if it cannot follow."""
    entries, new = deps.split("|"), f"{head}:{label}"
    moving = [entry for entry in entries if _extends(entry, old)]
    if not moving:
        return deps if head == "_" or has_edge(deps, new) else None
    if SPACE_OR_BAR.search(label):
        return None
    kept = {entry for entry in entries if entry not in moving}
    if head != "_":
        kept.update(f"{head}:{_enhanced_label(entry, old, label)}" for entry in moving)
    return spelled(kept)


def _enhanced_label(entry: str, old: str, label: str) -> str:
    """The new basic label, with what the entry added to the old one if that still makes sense."""
    enhanced, added = entry.partition(":")[2], entry.removeprefix(old)
    relations = {enhanced.partition(":")[0], label.partition(":")[0]}
    if not added or not (len(relations) == 1 or relations <= _CASE_MARKED):
        return label
    # A rule may have put into the basic label what only DEPS had.
    subtypes = label.split(":")[1:]
    return ":".join([label, *(part for part in added.split(":")[1:] if part not in subtypes)])


def is_root(deps: str) -> bool:
    return deps.startswith("0:") or "|0:" in deps


def root_label(deps: str) -> str | None:
    return next((entry[2:] for entry in deps.split("|") if entry.startswith("0:")), None)


def with_root_label(deps: str, label: str | None) -> str:
    """DEPS with this as its one edge from 0, or with none."""
    rest = without_edge(deps, "0", "_")
    return with_root(rest, label) if label else rest


def with_root(deps: str, label: str) -> str:
    return with_edge(deps, "0", label)


def with_edge(deps: str, head: str, label: str) -> str:
    entries = [entry for entry in deps.split("|") if entry != "_"]
    return deps if f"{head}:{label}" in entries else spelled([f"{head}:{label}", *entries])


def without_edge(deps: str, head: str, label: str) -> str:
    """The label `_` stands for any."""
    goes = (lambda entry: entry.startswith(f"{head}:")) if label == "_" else f"{head}:{label}".__eq__
    return "|".join(entry for entry in deps.split("|") if not goes(entry)) or "_"


def spelled(entries: Iterable[str]) -> str:
    return "|".join(sorted(entries, key=_by_head)) or "_"


def _by_head(entry: str) -> tuple[list[tuple[int, str]], str]:
    """The order that UD asks for in DEPS. Comparing length first sorts digits as numbers."""
    head, _, label = entry.partition(":")
    return [(len(digits), digits) for digits in head.split(".")], label


def has_edges(line: Sequence[str]) -> bool:
    return len(line) > DEPS and ":" in line[DEPS]


def unreachable(lines: Sequence[list[str]]) -> list[list[str]]:
    """The lines of the nodes that no path of enhanced edges leads to from 0. A sentence with no DEPS has none."""
    dependents: dict[str, list[str]] = {}
    for line in filter(has_edges, lines):
        for entry in line[DEPS].split("|"):
            dependents.setdefault(entry.partition(":")[0], []).append(line[ID])
    if not dependents:
        return []
    reached = ["0"]
    for node in reached:
        reached += dependents.pop(node, ())
    found = set(reached)
    return [line for line in lines if line[ID] not in found and len(line) > DEPS and "-" not in line[ID]]
