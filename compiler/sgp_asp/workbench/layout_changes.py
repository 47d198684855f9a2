"""Changes that are in no column of a word: of the word order, of comments, of multiword tokens and of empty nodes."""

from collections.abc import Hashable, Sequence
from difflib import SequenceMatcher
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

from sgp_asp.engine.sentence_run import Layout
from sgp_asp.graphs.graph import GraphModel
from sgp_asp.graphs.tokens.annotations import pair
from sgp_asp.treebank.layout import Columns, standard_fields
from sgp_asp.treebank.sentence import DEPS, ID
from sgp_asp.workbench.trace import Trace


class _Line(NamedTuple):
    """`content` names words by their keys, so that it stays the same when they are renumbered."""

    text: str
    content: object


class _State(NamedTuple):
    """A layout after a step of `rule`. Its lines are under names that last, such as `("#", "text", 0)`."""

    rule: int | None
    order: list[Hashable]
    lines: dict[Hashable, _Line]


class LayoutStep(NamedTuple):
    """What one step did: the nodes that it moved, their new `order`, and each line's text before and after."""

    moved: list[Hashable]
    order: list[Hashable]
    lines: list[tuple[str | None, str | None]]


class LayoutChanges:
    """`edits` are the lines that came, went or changed, and `rules` are all that changed the layout on the way."""

    def __init__(self, trace: Trace, model: GraphModel, compat: bool) -> None:
        work = trace.work
        last = Layout.of(work.graph, trace.after)
        first = Layout.of(model.open(work.sentence, compat), trace.before) if trace.steps else last
        layouts = [(None, first), *((step.rule, step.layout) for step in trace.steps if step.layout), (None, last)]
        states = [_state(rule, layout, work.sentence.columns) for rule, layout in layouts]
        self._states = states
        self._steps = [index for index, step in enumerate(trace.steps) if step.layout]
        self._before, self._after = states[0], states[-1]
        self.rules: set[int] = set()
        self._movers: dict[Hashable, int | None] = {}
        self._writers: dict[Hashable, int | None] = {}
        for old, new in pairwise(states):
            passed, rewritten = _passed(old.order, new.order), _rewritten(old, new)
            self._movers |= dict.fromkeys(passed, new.rule)
            self._writers |= dict.fromkeys(rewritten, new.rule)
            if new.rule and (passed or rewritten):
                self.rules.add(new.rule)
        self.edits = _rewritten(self._before, self._after)

    def by_step(self) -> dict[int, LayoutStep]:
        """By the index of the step in the trace."""
        return {
            index: LayoutStep(
                _moved(old.order, new.order),
                new.order,
                [(_text(old, name), _text(new, name)) for name in _rewritten(old, new)],
            )
            for index, (old, new) in zip(self._steps, pairwise(self._states), strict=False)
        }

    def data(self) -> dict[str, Any]:
        """The keys that this adds to a sentence of the report."""
        before, after = self._before, self._after
        lines, lines_after = ([text for text, _ in side.lines.values() if text[0] != "#"] for side in (before, after))
        return {
            "moved": [(before.order.index(node), self._movers.get(node)) for node in _moved(before.order, after.order)],
            "lines": {"before": lines, "after": lines_after} if lines or lines_after else None,
            "line_changes": [
                {"before": _text(before, name), "after": _text(after, name), "rule": self._writers[name]}
                for name in self.edits
            ],
        }


def _state(rule: int | None, layout: Layout, columns: Columns) -> _State:
    keys = {word: node for node, word in layout.ids}
    lines: dict[Hashable, _Line] = {}
    for text in layout.lines:
        name: tuple[Hashable, ...]
        if text[0] == "#":
            name, line = ("#", pair(text)[0]), _Line(text, text)
        else:
            fields = text.split("\t")
            if columns and len(fields) == len(columns):
                fields = standard_fields(fields, columns)
            if fields[ID] in keys:  # an empty node that rules see as a node
                continue
            first, dash, last = fields[ID].partition("-")
            edges = [edge.partition(":") for column in fields[DEPS : DEPS + 1] for edge in column.split("|")]
            heads = [(keys.get(head, head), label) for head, _, label in edges]
            name = dash, keys.get(first.partition(".")[0])
            line = _Line("\t".join(fields), (keys.get(last), heads, fields[ID + 1 : DEPS], fields[DEPS + 1 :]))
        repeat = 0
        while (*name, repeat) in lines:
            repeat += 1
        lines[(*name, repeat)] = line
    return _State(rule, list(keys.values()), lines)


def _text(state: _State, name: Hashable) -> str | None:
    return state.lines[name].text if name in state.lines else None


def _rewritten(old: _State, new: _State) -> list[Hashable]:
    was, now = ({name: line.content for name, line in state.lines.items()} for state in (old, new))
    return [name for name in was | now if was.get(name) != now.get(name)]


def _shared(old: Sequence[Hashable], new: Sequence[Hashable]) -> tuple[list[Hashable], list[Hashable]]:
    both = set(old) & set(new)
    return [node for node in old if node in both], [node for node in new if node in both]


def _passed(old: Sequence[Hashable], new: Sequence[Hashable]) -> list[Hashable]:
    """The nodes that have changed sides with another."""
    old, new = _shared(old, new)
    if old == new:
        return []
    position = {node: index for index, node in enumerate(new)}
    places = [position[node] for node in old]
    # The same nodes precede it if it is where it was, and none of those before it went further.
    return [
        node
        for index, (node, far) in enumerate(zip(old, accumulate(places, max), strict=True))
        if not places[index] == far == index
    ]


def _moved(old: Sequence[Hashable], new: Sequence[Hashable]) -> list[Hashable]:
    """The nodes to call moved, so that the others stay in order."""
    old, new = _shared(old, new)
    if old == new:
        return []
    blocks = SequenceMatcher(None, old, new, autojunk=False).get_matching_blocks()
    staying = {node for start, _, size in blocks for node in old[start : start + size]}
    return [node for node in old if node not in staying]
