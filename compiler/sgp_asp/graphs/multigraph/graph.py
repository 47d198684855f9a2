"""The graph itself, and the edits that rules make to it."""

from collections.abc import Container, Hashable, Iterable, Sequence, Set
from operator import itemgetter

from sgp_asp.graphs.graph import BASIC, Graph, GraphModel
from sgp_asp.graphs.multigraph import extra_columns, flaws, writing
from sgp_asp.graphs.multigraph.expressions import NODE_COLUMNS
from sgp_asp.graphs.multigraph.labels import Scheme, as_written
from sgp_asp.graphs.multigraph.measures import MEASURES, measure
from sgp_asp.graphs.multigraph.reading import Link, Origin
from sgp_asp.treebank.flaws import Flaw
from sgp_asp.treebank.rows import Row
from sgp_asp.treebank.sentence import MISC, Sentence

POSITION = "__position__"
"""The attribute that gives a node's place in the word order, if it has one."""
IDENTITY = "__id__"
METADATA = "__meta__."
"""The comment `# genre = fable` is the attribute `__meta__.genre` of node 0."""
GAPS = "gap"
"""A layer with an edge from each node that has a position to each, whose label says how far to the right it leads."""

_LABEL = itemgetter(2)

COMPAT_HEADER = "# global.columns = ID FORM LEMMA UPOS XPOS FEATS HEAD DEPREL DEPS MISC\n"


def is_computed(attribute: str) -> bool:
    """Whether it is no feature, and so only to be had from `column`."""
    return attribute in (POSITION, IDENTITY) or attribute in MEASURES or attribute.startswith(METADATA)


class Multigraph(Graph):
    """Node 0 is the anchor, which the root hangs from. Empty nodes are nodes, and multiword tokens are not.

    The first `ordered` nodes are in word order, and the rest have no position. Basic and enhanced edges share one
    layer, and differ in their labels. A node's features are replaced, never changed, so that copies can share them.
    """

    __slots__ = (
        "_around", "_attributes", "_columns", "_labels", "_measures", "created", "features", "identities",
        "link_changes", "links", "old_values", "ordered", "origin", "reshaped", "variant", "withheld",
    )  # fmt: skip

    def __init__(self, origin: Origin) -> None:
        self.origin = origin
        self.features = origin.features.copy()
        self.links = origin.links.copy()
        self.ordered, self.created = len(origin.line_of), len(self.features)
        self.identities = list(range(self.created))
        """For each node, the number that it had in the input; higher numbers are nodes that rules made."""
        self.variant: int | None = None
        """Which of several results of one sentence this is."""
        self.withheld = False
        self._columns: dict[str, list[str | None]] = {}
        self._measures: dict[str, list[str | None]] = {}
        self._attributes: set[str] = set()
        self._labels: tuple[str, ...] = ()
        self._around: list[list[Link]] = []
        self.forget_changes()

    def forget_changes(self) -> None:
        """Start afresh the record of net changes, in which an edit and its undoing cancel out."""
        self.link_changes: dict[Link, bool] = {}
        """True for an edge that came, False for one that went."""
        self.old_values: dict[tuple[int, str], str | None] = {}
        self.reshaped = False
        """Nodes came, went or moved, so the numbers in the rest of the record mean nothing."""

    def settle(self) -> None:
        """After a run of edits: list the labels while the edges are in the processor's cache, and drop `around`."""
        self.labels()
        self._around = []

    def copy(self) -> "Multigraph":
        twin = Multigraph.__new__(Multigraph)
        twin.origin, twin.ordered, twin.created = self.origin, self.ordered, self.created
        twin.identities, twin.variant, twin.withheld = self.identities, self.variant, self.withheld
        twin.features, twin.links, twin._columns = self.features.copy(), self.links.copy(), {}
        twin._attributes, twin._labels, twin._measures = self._attributes.copy(), self._labels, {}
        twin._around = []
        twin.forget_changes()
        return twin

    def as_read(self) -> "Multigraph":
        """A new graph of the same sentence, without the edits."""
        return Multigraph(self.origin)

    def fingerprint(self) -> Hashable:
        """Equal for two graphs of one sentence if no rule and no reader could tell them apart."""
        return self.ordered, tuple(frozenset(each.items()) for each in self.features), frozenset(self.links)

    def nodes(self) -> range:
        return range(len(self.features))

    def column(self, attribute: str) -> Sequence[str | None]:
        column = self._columns.get(attribute)
        if column is None:
            if attribute in MEASURES:
                return self._measure(attribute)
            column = self._columns[attribute] = self._read_column(attribute)
        return column

    def _measure(self, name: str) -> list[str | None]:
        if name not in self._measures:
            self._measures[name] = measure(name, len(self.features), self.links, self.origin.scheme)
        return self._measures[name]

    def scale(self) -> str | None:
        return POSITION if self.ordered < len(self.features) else None

    def expressions(self) -> dict[int, str]:
        """The nodes that belong in an extra column of the file and not on a line, each with its kind."""
        if not self.origin.extra_cells:
            return {}
        kinds = [kind for kind, column in NODE_COLUMNS.items() if column in self.origin.extra_cells]
        return {node: kind for node in self.nodes()[self.ordered :] for kind in kinds if kind in self.features[node]}

    def _read_column(self, attribute: str) -> list[str | None]:
        if attribute == POSITION:
            return [str(node) if node < self.ordered else None for node in self.nodes()]
        if attribute == IDENTITY:
            return [str(identity) for identity in self.identities]
        if attribute.startswith(METADATA):
            value = self.origin.metadata(attribute.removeprefix(METADATA))
            return [None if node else value for node in self.nodes()]
        if self._attributes and attribute not in self._attributes:
            return [None] * len(self.features)
        return [features.get(attribute) for features in self.features]

    def labels(self) -> tuple[str, ...]:
        """The different labels of the edges, and maybe those that went with a removed node."""
        if not self._labels:
            self._labels = tuple(set(map(_LABEL, self.links)))
        return self._labels

    def attributes(self) -> Set[str]:
        """The names of all features that a node has, and maybe of some that one had."""
        if not self._attributes:
            self._attributes = set().union(*self.features)
        return self._attributes

    def edges(self, layer: str) -> Iterable[Link]:
        if layer == GAPS:
            placed = range(self.ordered)
            return [(left, right, str(right - left)) for left in placed for right in placed]
        return self.links if layer == BASIC else ()

    def around(self, node: int) -> Sequence[Link]:
        """The edges that leave or enter a node, in the order of `links`. Edits change the list."""
        if not self._around:
            around = self._around = [[] for _ in self.features]
            for edge in self.links:
                around[edge[0]].append(edge)
                if edge[1] != edge[0]:
                    around[edge[1]].append(edge)
        return self._around[node]

    def set(self, node: int, attribute: str, value: str | None) -> None:
        old = self.features[node].get(attribute)
        if old == value:
            return
        features = self.features[node] = self.features[node].copy()
        if value is None:
            del features[attribute]
        else:
            features[attribute] = value
            if self._attributes:
                self._attributes.add(attribute)
        if attribute in self._columns:
            self._columns[attribute][node] = value
        if self.old_values.setdefault((node, attribute), old) == value:
            del self.old_values[node, attribute]

    def link(self, edge: Link) -> None:
        if edge not in self.links:
            self.links[edge] = None
            if around := self._around:
                around[edge[0]].append(edge)
                if edge[1] != edge[0]:
                    around[edge[1]].append(edge)
            self._labels = ()
            if self._measures:
                self._measures = {}
            if self.link_changes.pop(edge, None) is None:
                self.link_changes[edge] = True

    def unlink(self, edge: Link) -> None:
        if edge in self.links:
            del self.links[edge]
            if around := self._around:
                around[edge[0]].remove(edge)
                if edge[1] != edge[0]:
                    around[edge[1]].remove(edge)
            self._labels = ()
            if self._measures:
                self._measures = {}
            if self.link_changes.pop(edge, None) is None:
                self.link_changes[edge] = False

    def add_node(self) -> int:
        """A node with no features and no position."""
        self.features.append({})
        self.identities = [*self.identities, self.created]
        self.created += 1
        self._columns, self._measures, self._around, self.reshaped = {}, {}, [], True
        return len(self.features) - 1

    def move_node(self, node: int, beside: int | None, after: bool = False) -> dict[int, int]:
        """Put a node next to one that has a position, or take its position away. Gives the nodes' new numbers."""
        order = [other for other in self.nodes() if other != node]
        order.insert(len(order) if beside is None else order.index(beside) + after, node)
        self.ordered += (beside is not None) - (node < self.ordered)
        return self._renumber(order)

    def remove_node(self, node: int) -> dict[int, int]:
        """Remove a node with its edges. Gives the other nodes' new numbers."""
        self.ordered -= node < self.ordered
        return self._renumber([other for other in self.nodes() if other != node])

    def _renumber(self, order: list[int]) -> dict[int, int]:
        new = {node: number for number, node in enumerate(order)}
        self.features = [self.features[node] for node in order]
        self.identities = [self.identities[node] for node in order]
        self.links = {
            (new[head], new[dependent], label): None
            for head, dependent, label in self.links
            if head in new and dependent in new
        }
        self._columns, self._measures, self._around, self.reshaped = {}, {}, [], True
        return new

    def node_id(self, node: int) -> str:
        return writing.node_ids(self)[node]

    def describe(self, node: int) -> str:
        """The node, for a message."""
        if node in self.expressions():
            return f"the expression {self.node_id(node)}"
        return f"word {self.node_id(node)} ({self.features[node].get('form', 'no form')})"

    def snapshot(self) -> dict[Hashable, Row]:
        rows = writing.node_lines(self, writing.node_ids(self))
        for node, item in extra_columns.as_items(self) if self.origin.extra_cells else ():
            if node in rows:
                rows[node][MISC] = item if rows[node][MISC] == "_" else f"{rows[node][MISC]}|{item}"
        return {self.identities[node]: Row(*row) for node, row in rows.items()}

    def text(self) -> str:
        return "" if self.withheld else writing.text(self)

    def flaws(self) -> Iterable[Flaw]:
        return flaws.flaws(self)

    def coverage(self) -> tuple[int, int]:
        origin, was = self.origin, self.identities
        enhanced = {label for label in set(map(_LABEL, origin.links)) if as_written(origin.scheme, label)[0]}
        basic = [edge for edge in origin.links if edge[2] not in enhanced and edge[0] not in origin.expression_names]
        now: Container[Link] = self.links
        if was != list(self.nodes()):
            now = {(was[head], was[dependent], label) for head, dependent, label in self.links}
        return len(basic) - sum(map(now.__contains__, basic)), len(basic)


class MultigraphModel(GraphModel):
    """`assumed` says that the user did not choose the scheme, so that labels which do not fit it deserve a word."""

    def __init__(self, scheme: Scheme, assumed: bool = False) -> None:
        self.scheme = scheme
        self.assumed = assumed

    def open(self, sentence: Sentence, compat: bool) -> Multigraph:
        return Multigraph(Origin(sentence, self.scheme, compat))

    def preamble(self, compat: bool) -> str:
        return COMPAT_HEADER if compat else ""
