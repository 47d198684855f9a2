"""What the edits of a tree may have made invalid. It is noted cheaply as they are made, and examined at the end."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Protocol

from sgp_asp.graphs import comments, following
from sgp_asp.treebank.flaws import SPACE_OR_BAR, Flaw, value_flaws
from sgp_asp.treebank.items import item
from sgp_asp.treebank.sentence import DEPREL, DEPS, FORM, HEAD, ID, MISC, Sentence

_DEPS_HINT = "write `deps` in the rule, mend it afterwards, or give --no-follow-deps to leave DEPS alone"
_EDGE_HINT = "give it an edge from a node that the root leads to, as in `{}=head >E:dep {}=word`"
_FILL_HINT = "put `include builtin:ud-enhance` above the rules, which gives every word its edges"
_TEXT_HINT = "write `mwt_text:$w.mwt_text` on that word `w` too, and its token and `# text` will follow"


class Nodes(Protocol):
    """What is read here of a `Tree`."""

    lines: list[list[str]]
    rows: list[list[str]]

    def key(self, node: int) -> int: ...

    def column(self, attribute: str) -> Sequence[str | None]: ...


class TreeDoubts:
    __slots__ = ("deps_moved", "left_behind", "respelled", "values")

    def __init__(self) -> None:
        self.values: list[tuple[int, str]] = []
        """Each node and attribute that was given a value with a space or a bar."""
        self.left_behind: list[int] = []
        """The words whose DEPS could not follow their basic edge."""
        self.deps_moved = False
        """Whether an enhanced edge or a node may have come or gone."""
        self.respelled = False
        """Whether a form, a token or a `SpaceAfter` may have changed."""

    def renumber(self, now: Mapping[int, int]) -> None:
        self.values = [(now[node], attribute) for node, attribute in self.values if node in now]
        self.left_behind = [now[node] for node in self.left_behind if node in now]
        self.deps_moved = self.respelled = True

    def flaws(self, tree: Nodes, given: Nodes) -> Iterator[Flaw]:
        """`given` is the tree as it was read."""
        for node, attribute in dict.fromkeys(self.values):
            if (value := tree.column(attribute)[node]) and value != given.column(attribute)[max(tree.key(node), 0)]:
                yield from value_flaws(tree.key(node), _describe(tree.rows[node]), attribute, value)
        for word in dict.fromkeys(self.left_behind):
            yield from _stale_deps(tree.key(word), given.rows[max(tree.key(word), 0)], tree.rows[word])


def cut_off(tree: Nodes, given: Callable[[], Nodes]) -> Iterator[Flaw]:
    """A node that the enhanced graph does not reach, unless the `given` tree had that fault already."""
    if not (unreachable := following.unreachable(tree.lines)):
        return
    before = given()
    keys = {row[ID]: tree.key(node) for node, row in enumerate(tree.rows)}
    old_keys = {row[ID]: node for node, row in enumerate(before.rows)}
    # An empty node that the rules do not see has no key, and goes by its ID.
    excused = {old_keys.get(line[ID], line[ID]) for line in following.unreachable(before.lines)}
    lost = [line for line in unreachable if keys.get(line[ID], line[ID]) not in excused]
    if not lost:
        return
    # The nodes below one that has no edge are cut off too, so that one is named first.
    line = min(lost, key=following.has_edges)
    if not any(map(following.has_edges, before.lines)):
        problem, hint = f"DEPS is filled only in part: no path leads from the root to {_describe(line)}", _FILL_HINT
    elif following.has_edges(line):
        problem, hint = f"in DEPS, no path leads from the root to {_describe(line)}", _EDGE_HINT
    else:
        problem, hint = f"{_describe(line)} is left with no enhanced edge", _EDGE_HINT
    yield Flaw("T015", problem, hint, keys.get(line[ID]))


def surface_flaws(tree: Nodes, given: Sentence) -> Iterator[Flaw]:
    """What is wrong with the tokens and the `# text`, of a kind that the `given` sentence did not have."""
    if found := _surface_flaws(tree.lines):
        known = _surface_flaws(given.split()[0])
        yield from (flaw for kind, flaw in found.items() if kind not in known)


def _surface_flaws(lines: list[list[str]]) -> dict[str, Flaw]:
    """The first of each kind."""
    found: dict[str, Flaw] = {}
    spelled, last = "", 0
    for line in lines:
        first, _, end = line[ID].partition("-")
        if len(line) == 1 or not first.isdecimal():
            continue
        is_glued = len(line) > MISC and item(line[MISC], "SpaceAfter") == "No"
        if int(first) > last:
            last = int(end) if end.isdecimal() else last
            spelled += line[FORM] + " " * (not is_glued)
        elif is_glued:
            problem = f"{_describe(line)} is inside a multiword token, where its SpaceAfter has no effect"
            found.setdefault("inner space", Flaw("T016", problem, _TEXT_HINT))
        if end and " " in line[FORM]:
            problem = f"the multiword token `{line[FORM]}` has a space, which is not allowed"
            found.setdefault("token", Flaw("T014", problem, "dissolve it first with `{mwt_text:_}`, or respell it"))
    if (text := comments.read(lines, "text")) is not None and text.split() != spelled.split():
        found["text"] = Flaw("T016", "the forms and spaces no longer spell its `# text`", _TEXT_HINT)
    return found


def _stale_deps(key: int, before: list[str], row: list[str]) -> Iterator[Flaw]:
    old, new = (f"{each[HEAD]}:{each[DEPREL]}" for each in (before, row))
    if old != new and not following.has_edge(row[DEPS], new):
        cause = (
            "cannot hold that label"
            if SPACE_OR_BAR.search(new)
            else f"had no `{before[DEPREL]}` from its old head to move"
        )
        yield Flaw("T015", f"{_describe(row)} is now `{new}`, but its DEPS `{row[DEPS]}` {cause}", _DEPS_HINT, key)


def _describe(row: list[str]) -> str:
    return f"{'empty node' if '.' in row[ID] else 'word'} {row[ID]} ({row[FORM]})"
