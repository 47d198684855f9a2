"""A sentence on its way through a rule set, and the record of what happens to it."""

import re
from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import TYPE_CHECKING, Literal, NamedTuple

from sgp_asp.diagnostics import Diagnostic, Place, printable
from sgp_asp.graphs.graph import Graph
from sgp_asp.ir.rules import Rule
from sgp_asp.records import dataclass, field
from sgp_asp.treebank.rows import Row
from sgp_asp.treebank.sentence import Sentence

if TYPE_CHECKING:
    from sgp_asp.engine.violations import ForbiddenMatch

ConflictKind = Literal["attachment", "attribute", "cycle", "word", "enhanced"]
ConflictPolicy = Literal["first", "keep", "error"]

_NOT_A_WORD = r"(?m)^(?:#|[0-9]+[-.][0-9]+\t)[^\r\n]*"


@dataclass(frozen=True, slots=True)
class Options:
    """How a run treats every sentence."""

    compat: bool = False
    on_conflict: ConflictPolicy = "first"
    skip_invalid: bool = False
    follow_deps: bool = True
    commands: bool = False
    trace: bool = False


Numbering = Mapping[str, Hashable]
"""For each ID that the sentence has at some moment, the node's key in `Graph.snapshot`."""


class Matched(NamedTuple):
    """A word of a match, under its key in `Graph.snapshot`, which lasts while IDs shift."""

    key: Hashable
    form: str


class GaveWay(NamedTuple):
    """A match of `rule` that an ordered stage dropped in favour of matches of the earlier rules `to`."""

    rule: int
    words: tuple[Matched, ...]
    to: tuple[int, ...]


@dataclass(frozen=True, slots=True)
class DroppedMatch:
    """A match of `rule` on `words` that cannot be carried out together with matches of the `rivals`."""

    sentence: int
    sent_id: str | None
    place: Place
    kind: ConflictKind
    rule: int
    rivals: tuple[int, ...]
    words: tuple[int, ...]
    detail: str
    rival_matches: tuple[tuple[int, tuple[int, ...]], ...] = field(default=(), compare=False, repr=False)
    """The rule and the words of each match that it conflicts with."""
    tree: tuple[Row, ...] = field(default=(), compare=False, repr=False)
    """The sentence as these matches saw it."""
    nodes: Mapping[int, Matched] = field(default_factory=dict, compare=False, repr=False)
    """Who those words are. Their numbers are of the tree that the stage received, which may not be the input."""

    def __str__(self) -> str:
        sentence = f"sentence {self.sentence} ({self.sent_id})" if self.sent_id else f"sentence {self.sentence}"
        rivals = " and ".join("itself" if rival == self.rule else f"rule {rival}" for rival in self.rivals)
        match = f"rule {self.rule} on word{'s' * (len(self.words) > 1)} {', '.join(map(str, self.words))}"
        return printable(f"{self.place}: conflict in {sentence}: {match} conflicts with {rivals}: {self.detail}")


class Change(NamedTuple):
    """One field of one node, under its key in `Graph.snapshot`. The field `node` is a node that came or went."""

    node: Hashable
    field: str
    before: str
    after: str


class Layout(NamedTuple):
    """What a `Change` cannot tell: the nodes in order with their IDs, and the lines that are not words."""

    ids: tuple[tuple[Hashable, str], ...]
    lines: tuple[str, ...]

    @classmethod
    def of(cls, graph: Graph, rows: dict[Hashable, Row]) -> "Layout":
        return cls(tuple((node, row.id) for node, row in rows.items()), tuple(re.findall(_NOT_A_WORD, graph.text())))


class Step(NamedTuple):
    """What a rule did at one go: its matches, as names and word IDs, and the changes that they made."""

    rule: int
    matches: tuple[dict[str, str], ...]
    changes: tuple[Change, ...]
    round: int
    layout: Layout | None = None
    """The layout after the step, or None if it is as before."""
    numberings: tuple[Numbering, Numbering] | None = None
    """For matches that are carried out at once: the IDs before and after all of them."""


class Work:
    """One sentence. A strategy with several results leaves the others in `alternatives`."""

    __slots__ = (
        "_layout",
        "_rows",
        "alternatives",
        "commands",
        "conflicts",
        "fired",
        "gave_way",
        "graph",
        "hidden",
        "sentence",
        "steps",
        "violations",
        "warnings",
        "watcher",
    )

    def __init__(self, sentence: Sentence, graph: Graph, trace: bool = False) -> None:
        self.sentence = sentence
        self.graph = graph
        self.fired: list[int] = []
        """The rule of every match that was carried out."""
        self.hidden: tuple[int, ...] = ()
        """The rule of every further match that `unordered` would give, for the rules that were warned of that."""
        self.conflicts: list[DroppedMatch] = []
        self.violations: list[ForbiddenMatch] = []
        self.gave_way: tuple[GaveWay, ...] = ()
        self.warnings: list[Diagnostic] = []
        self.commands: list[str] = []
        self.alternatives: list[Graph] = []
        self.steps: list[Step] | None = [] if trace else None
        self.watcher: Callable[[Graph, Sequence[Rule]], None] | None = None
        self._rows = graph.snapshot() if trace else {}
        self._layout: Layout | None = None

    def offer(self, rules: Sequence[Rule], graph: Graph | None = None) -> None:
        """Show the watcher, if there is one, the graph that these rules are about to be tried on."""
        if self.watcher:
            self.watcher(graph or self.graph, rules)

    def record(self, rule: Rule, matches: Sequence[dict[str, str]]) -> None:
        """While tracing, charge everything that changed since the last record to these matches of `rule`."""
        assert self.steps is not None
        before, self._rows = self._rows, self.graph.snapshot()
        earlier, self._layout = self._layout, Layout.of(self.graph, self._rows)
        made, layout = tuple(changes(before, self._rows)), None if self._layout == earlier else self._layout
        self.steps.append(Step(rule.number, tuple(matches), made, len(self.steps) + 1, layout))


def changes(before: dict[Hashable, Row], after: dict[Hashable, Row]) -> list[Change]:
    """How two snapshots differ, leaving out what merely follows from renumbering."""
    found = [Change(key, "node", row.form, "") for key, row in before.items() if key not in after]
    renumbered = {row.id: after[key].id if key in after else "gone" for key, row in before.items()}
    for key, row in after.items():
        old = before.get(key)
        if old is None:
            found.append(Change(key, "node", "", row.form))
        elif old != row or renumbered.get(old.head, old.head) != old.head:
            deps = _renumbered(old.deps, renumbered)
            in_another_order = deps != old.deps and sorted(deps.split("|")) == sorted(row.deps.split("|"))
            head = renumbered.get(old.head, old.head)
            expected = old._replace(id=row.id, head=head, deps=row.deps if in_another_order else deps)
            fields = zip(Row._fields, old, expected, row, strict=True)
            found += [Change(key, field, was, now) for field, was, unmoved, now in fields if unmoved != now]
    return found


def _renumbered(deps: str, ids: Mapping[str, str]) -> str:
    entries = (entry.partition(":") for entry in deps.split("|"))
    return "|".join(ids.get(head, head) + colon + label for head, colon, label in entries)


Runner = Callable[[Sequence[Work]], None]
"""A strategy, compiled once, that is run on all the sentences of a batch at a time."""
