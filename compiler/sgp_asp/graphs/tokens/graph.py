"""A sentence as a graph of tokens: its words and empty nodes, with whole columns as attributes.

Every node has every attribute, as text; `_` is a value like any other.

    id form lemma upos xpos feats head deprel deps misc   the columns; an unattached word has head 0
    storage storage2 storage3   scratch space, empty at first and never written out
    position                    first, mid or last
    slot                        the whole part of the ID, by which distances are counted
    edep ehead edom             lists of the labels, heads and `HEAD||LABEL`s of the enhanced edges to the node
    sentence.KEY                the comment `# KEY = ...`, or the empty text

The layer `basic` follows `head` and may have cycles. The layer `enhanced` starts as DEPS has it; from then on the
text `deps` and the edges are separate, and the edges are written out only where the text is blank.
"""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import chain, repeat
from typing import Self

from sgp_asp.graphs.graph import Graph
from sgp_asp.graphs.tokens import annotations, enhanced
from sgp_asp.graphs.tokens.enhanced import Edges
from sgp_asp.treebank.fields import WIDTH, TokenFields, token_fields
from sgp_asp.treebank.flaws import SPACE_OR_BAR, Flaw, may_have_flaws, value_flaws
from sgp_asp.treebank.rows import Row
from sgp_asp.treebank.sentence import DEPREL, DEPS, HEAD, ID, MISC, Sentence

ENHANCED = "enhanced"
COLUMNS = Row._fields
STORAGE = ("storage", "storage2", "storage3")
ENHANCED_ATTRIBUTES = ("edep", "ehead", "edom")
ANNOTATION = "sentence."
DOCUMENT_NAME = "docname"

PLAIN = frozenset(COLUMNS) - {"head"}
FREE = PLAIN - {"id"}
"""The columns that nothing else is derived from."""
_INDEX = {attribute: index for index, attribute in enumerate(COLUMNS)}
_NUMBERS = {str(number): number for number in range(1, 500)}


class _Unwritten(str):
    """A value that rules see, but that is written as `_`."""

    __slots__ = ()


_BLANK, _UNATTACHED = _Unwritten(""), _Unwritten("0")


def _by_node(fields: Iterable[str]) -> Iterator[tuple[str, ...]]:
    return zip(*[iter(fields)] * WIDTH, strict=True)


class _Columns(dict[str, list[str]]):
    """A column of the input is cut out of its fields when it is first asked for."""

    __slots__ = ("fields", "width")

    fields: list[str]
    width: int

    def given(self, index: int) -> list[str]:
        # With eight columns, the second head and label are the first.
        return self.fields[index if index < self.width else index - 2 :: self.width]

    def __missing__(self, attribute: str) -> list[str]:
        column = self[attribute] = self.given(_INDEX[attribute])
        return column


class TokenGraph(Graph):
    """Nodes count from 1. `between[n]` holds the multiword tokens and stray comments that stand before node n."""

    def __init__(self, sentence: Sentence, compat: bool, given: TokenFields) -> None:
        self.sentence = sentence
        self.compat = compat
        self.document = sentence.file
        self.comments, fields, self.width, self.between, self._text = given
        self.annotated: dict[str, str] = {}
        self.keys: Sequence[int] = range(len(fields) // self.width)
        """Each node's number in the input; new nodes count on from its end."""
        self.columns = _Columns()
        self.columns.fields, self.columns.width = fields, self.width
        self.incoming: list[Edges] | None = None
        self._listed: tuple[str, ...] = ()
        self.edited = False
        """Whether a column or an enhanced edge has been written."""
        self.unwritten: set[str] = set()
        """The attributes that may have a value which is written as `_`."""

    @classmethod
    def read(cls, sentence: Sentence, compat: bool) -> Self:
        graph = cls(sentence, compat, token_fields(sentence, composed=not compat))
        if not {"0", *graph.columns["id"][1:]}.issuperset(graph.columns["head"][1:]):
            graph._read_odd_heads()
        return graph

    def _read_odd_heads(self) -> None:
        ids, heads = self.columns["id"], self.columns["head"]
        known = {"0", *ids[1:]}
        for node in self.nodes():
            head = heads[node]
            if head == "_":
                self.unwritten.add("head")
                heads[node] = head if "." in ids[node] else _UNATTACHED
            elif head not in known and not (self.compat and enhanced.HEAD_ID.fullmatch(head)):
                problem = f"the head of word {ids[node]} is `{head}`, which is no word of the sentence"
                line = [fields[ID] for fields in self.sentence.split()[0]].index(ids[node])
                raise self.sentence.error("D020", problem, line, "write a word's ID, 0 or _")

    def nodes(self) -> range:
        return range(1, len(self.keys))

    def column(self, attribute: str) -> list[str]:
        found = self.columns.get(attribute)
        if found is None:
            found = self.columns[attribute] = self._derive(attribute)
        return found

    def _derive(self, attribute: str) -> list[str]:
        if attribute in _INDEX:
            return self.columns.given(_INDEX[attribute])
        ids = self.columns["id"]
        if attribute in STORAGE:
            return [""] * len(ids)
        if attribute in ENHANCED_ATTRIBUTES:
            self._listed += (attribute,)
            return [enhanced.listing(edges, attribute) for edges in self.enhanced_edges()]
        if attribute == "slot":
            return [word_id.partition(".")[0] for word_id in ids] if self._has_empty_nodes() else ids.copy()
        if attribute == "position":
            return [*("first" if word_id == "1" else "mid" for word_id in ids[:-1]), "last"]
        if attribute.startswith(ANNOTATION):
            key = attribute.removeprefix(ANNOTATION)
            given = dict(map(annotations.pair, self.comments))
            return [given.get(key, self.document if key == DOCUMENT_NAME else "")] * len(ids)
        raise KeyError(attribute)

    def enhanced_edges(self) -> list[Edges]:
        """The enhanced edges that lead to each node."""
        if self.incoming is None:
            texts = self.columns.given(DEPS) if self.width == WIDTH else [""] * len(self.keys)
            self.incoming = list(map(enhanced.parse, texts))
        return self.incoming

    def _numbers(self) -> Mapping[str, int]:
        """The node of each ID. It may also number IDs beyond the end of the sentence."""
        if len(self.keys) <= len(_NUMBERS) and not self._has_empty_nodes():
            return _NUMBERS
        return dict(zip(self.columns["id"][1:], self.nodes(), strict=True))

    def _has_empty_nodes(self) -> bool:
        return self.columns["id"][-1] != str(len(self.keys) - 1)

    def nodes_of(self, ids: Iterable[str]) -> list[int]:
        """The nodes with these IDs, and 0 where there is none."""
        nodes, size = list(map(self._numbers().get, ids, repeat(0))), len(self.keys)
        return nodes if not nodes or max(nodes) < size else [node if node < size else 0 for node in nodes]

    def heads(self) -> list[int]:
        """The head of each node, and 0 where it has none."""
        return self.nodes_of(self.columns["head"])

    def enhanced_heads(self, node: int) -> list[int]:
        return self.nodes_of([enhanced.head_id(key or "") for key, _ in self.enhanced_edges()[node]])

    def edges(self, layer: str) -> Iterable[tuple[int, int, str]]:
        if layer == ENHANCED:
            return [
                (head, node, label or "")
                for node, edges in enumerate(self.enhanced_edges())
                for head, (_, label) in zip(self.enhanced_heads(node), edges, strict=True)
                if head
            ]
        heads, labels = self.heads(), self.columns["deprel"]
        return [(head, node, labels[node]) for node, head in enumerate(heads) if head]

    def set(self, node: int, attribute: str, value: str | None) -> None:
        if value and attribute in PLAIN:
            self.columns[attribute][node] = value
        elif attribute.startswith(ANNOTATION):
            self.columns[attribute] = [value or ""] * len(self.keys)
            if attribute != ANNOTATION + DOCUMENT_NAME:
                self.annotated[attribute.removeprefix(ANNOTATION)] = value or ""
        elif not value or (attribute == "head" and "." in self.columns["id"][node]):
            self.column(attribute)[node] = _Unwritten(value) if value else _BLANK
            self.unwritten.add(attribute)
        else:
            self.column(attribute)[node] = value
        if attribute in _INDEX:
            self.edited = True

    def set_enhanced(self, node: int, edges: Edges) -> None:
        self.edited = True
        (self.incoming or self.enhanced_edges())[node] = edges
        for attribute in self._listed:
            self.columns[attribute][node] = enhanced.listing(edges, attribute)

    def node_id(self, node: int) -> str:
        return self.columns["id"][node]

    def written_fields(self) -> list[str]:
        """The `fields` as they would be written now."""
        fields, columns = self.fields(), self.columns
        for attribute in self.unwritten.intersection(COLUMNS) if self.unwritten else ():
            fields[_INDEX[attribute] :: WIDTH] = [
                "_" if type(value) is _Unwritten and not (self.compat and value is _UNATTACHED) else value
                for value in columns[attribute]
            ]
        if self.edited and (self.incoming or "deps" in columns):
            deps = fields[DEPS::WIDTH]
            if "_" in deps and (self.incoming or deps != columns.given(DEPS)):
                pairs = zip(deps, self.enhanced_edges(), strict=True)
                fields[DEPS::WIDTH] = [enhanced.spell(edges) if text == "_" else text for text, edges in pairs]
        return fields

    def fields(self) -> list[str]:
        """The ten columns as rules see them now, node after node."""
        columns = self.columns
        if self.width != WIDTH or len(columns.fields) != WIDTH * len(self.keys):
            return list(chain.from_iterable(zip(*map(columns.__getitem__, COLUMNS), strict=True)))
        fields = columns.fields.copy()
        if self.edited or self.unwritten:
            for attribute in columns.keys() & _INDEX.keys():
                fields[_INDEX[attribute] :: WIDTH] = columns[attribute]
        return fields

    def unchanged_lines(self) -> str | None:
        """The lines after the opening comments, if they are as they were read and none ends in a blank."""
        if self._text is None or self.edited or self.unwritten.intersection(COLUMNS):
            return None
        ends = self.columns.given(MISC)[1:] + [line[-1] for lines in self.between.values() for line in lines]
        return self._text if all(ends) and ends == list(map(str.rstrip, ends)) else None

    def lines(self, fields: Sequence[str]) -> list[Sequence[str]]:
        """The lines after the opening comments, given the ten fields of each node."""
        lines: list[Sequence[str]] = list(_by_node(fields))
        if self.width != WIDTH:
            lines = [line[: self.width] for line in lines]
        for node in sorted(self.between, reverse=True):
            lines[node:node] = self.between[node]
        return lines[1:]

    def snapshot(self) -> dict[Hashable, Row]:
        rows: Iterator[Row] = map(Row._make, _by_node(self.written_fields()))
        return {key: row for key, row in zip(self.keys, rows, strict=True) if key}

    def text(self) -> str:
        if not (self.edited or self.annotated):
            return self.sentence.text
        comments = annotations.updated(self.comments, self.annotated) if self.annotated else self.comments
        return self.sentence.join([*([comment] for comment in comments), *self.lines(self.written_fields())])

    def flaws(self) -> Iterator[Flaw]:
        if not self.edited:
            return
        # A column that was never cut out of the fields has not been written to.
        columns: dict[str, list[str]] = self.columns
        if self.incoming:
            fields = self.written_fields()
            columns = {attribute: fields[index::WIDTH] for attribute, index in _INDEX.items()}
        for attribute in sorted(FREE.intersection(columns)):
            index, values = _INDEX[attribute], columns[attribute]
            if index >= self.width or values == (given := self.columns.given(index)):
                continue
            if not may_have_flaws(attribute, "".join(values)):
                continue
            for node, (key, value) in enumerate(zip(self.keys, values, strict=True)):
                if (key >= len(given) or value != given[key]) and SPACE_OR_BAR.search(value):
                    word = f"word {self.node_id(node)} ({self.columns['form'][node]})"
                    yield from value_flaws(key, word, attribute, value)

    def coverage(self) -> tuple[int, int]:
        if not (self.edited or self.unwritten):
            return 0, len(self.keys) - 1
        heads, labels = self.columns["head"], self.columns["deprel"]
        old_ids, old_heads, old_labels = map(self.columns.given, (ID, HEAD, DEPREL))
        input_ids = {"0": "0"} | {
            word_id: old_ids[key]
            for word_id, key in zip(self.columns["id"], self.keys, strict=True)
            if key < len(old_ids)
        }
        changed = [
            labels[node] != old_labels[key] or input_ids.get(heads[node]) != old_heads[key]
            for node, key in enumerate(self.keys)
            if 0 < key < len(old_ids) and old_heads[key] != "_"
        ]
        return sum(changed), len(changed)
