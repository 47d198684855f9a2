"""What the edits of a tree may have made invalid. It is noted cheaply as they are made, and examined at the end."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Protocol

from sgp_asp.graphs import following
from sgp_asp.treebank.flaws import SPACE_OR_BAR, Flaw, value_flaws
from sgp_asp.treebank.sentence import DEPREL, DEPS, FORM, HEAD, ID, Sentence

_DEPS_HINT = "write `deps` in the rule, mend it afterwards, or give --no-follow-deps to leave DEPS alone"


class Nodes(Protocol):
    """What is read here of a `Tree`."""

    lines: list[list[str]]
    rows: list[list[str]]

    def key(self, node: int) -> int: ...

    def column(self, attribute: str) -> Sequence[str | None]: ...


class TreeDoubts:
    __slots__ = ("deps_moved", "left_behind", "values")

    def __init__(self) -> None:
        self.values: list[tuple[int, str]] = []
        """Each node and attribute that was given a value with a space or a bar."""
        self.left_behind: list[int] = []
        """The words whose DEPS could not follow their basic edge."""
        self.deps_moved = False

    def renumber(self, now: Mapping[int, int]) -> None:
        self.values = [(now[node], attribute) for node, attribute in self.values if node in now]
        self.left_behind = [now[node] for node in self.left_behind if node in now]

    def flaws(self, tree: Nodes, given: Nodes) -> Iterator[Flaw]:
        """`given` is the tree as it was read."""
        for node, attribute in dict.fromkeys(self.values):
            if (value := tree.column(attribute)[node]) and value != given.column(attribute)[max(tree.key(node), 0)]:
                yield from value_flaws(tree.key(node), _describe(tree.rows[node]), attribute, value)
        for word in dict.fromkeys(self.left_behind):
            yield from _stale_deps(given.rows[max(tree.key(word), 0)], tree.rows[word])


def cut_off(tree: Nodes, given: Sentence) -> Iterator[Flaw]:
    """The first node that the enhanced graph reached in the `given` sentence and no longer does."""
    if unreachable := following.unreachable(tree.lines):
        before = set(following.unreachable(given.split()[0]))
        if node := next((node for node in unreachable if node not in before), None):
            yield Flaw("T015", f"in DEPS, no path leads from the root to word {node} any more", _DEPS_HINT)


def _stale_deps(before: list[str], row: list[str]) -> Iterator[Flaw]:
    old, new = (f"{each[HEAD]}:{each[DEPREL]}" for each in (before, row))
    if old != new and not following.has_edge(row[DEPS], new):
        cause = "cannot hold that label" if SPACE_OR_BAR.search(new) else f"had no `{old}` to move"
        yield Flaw("T015", f"{_describe(row)} is now `{new}`, but its DEPS `{row[DEPS]}` {cause}", _DEPS_HINT)


def _describe(row: list[str]) -> str:
    return f"word {row[ID]} ({row[FORM]})"
