"""A sentence as its basic tree: the words, each with at most one head, edited in place."""

from collections.abc import Hashable, Iterable, Sequence

from sgp_asp.ir.patterns import BASIC
from sgp_asp.treebank.graph import Graph, GraphModel, Row
from sgp_asp.treebank.items import item, with_item
from sgp_asp.treebank.sentence import DEPREL, DEPS, FORM, HEAD, ID, MISC, UPOS, XPOS, Sentence

UNATTACHED = -1
COLUMNS = {name: index for index, name in enumerate(Row._fields)}
_BLANK = ["_"] * len(COLUMNS)
_COMMON_HEADS = {"_": UNATTACHED, **{str(head): head for head in range(500)}}


class Tree(Graph):
    """Node n is word n. `heads[n]` is 0 for a root, which has no edge, and `UNATTACHED` for HEAD `_`.

    The attributes are the ten columns, `feats.KEY`, `misc.KEY`, and Semgrex's `after`, `is_mwt`,
    `is_first_mwt` and `mwt_text`. A `_` is an absent value, except in FORM.
    """

    __slots__ = ("_columns", "_edited", "_lines", "_words", "converted", "heads", "rows", "sentence")

    def __init__(self, sentence: Sentence) -> None:
        self.sentence = sentence
        self._lines, self._words = sentence.split()
        self.rows = [_BLANK, *map(self._lines.__getitem__, self._words)]
        self.heads = self._read_heads()
        self.converted: set[int] = set()
        self._columns: dict[str, Sequence[str | None]] = {}
        self._edited = False
        if cycle := find_cycle(self.heads):
            message = f"the heads form a cycle: {' -> '.join(map(str, [*cycle, cycle[0]]))}"
            raise sentence.error("T011", message, self._words[cycle[0] - 1], "give one of these words another head")

    def _read_heads(self) -> list[int]:
        try:
            heads = [_COMMON_HEADS[row[HEAD]] for row in self.rows]
            if max(heads) < len(heads):
                return heads
        except KeyError:
            pass
        known = {"_": UNATTACHED, **{str(head): head for head in range(len(self.rows))}}
        for row, line in zip(self.rows[1:], self._words, strict=True):
            if row[HEAD] not in known:
                hint = f"a head is a word from 1 to {len(self._words)}, 0 for the root, or _ for none"
                raise self.sentence.error("T010", f"word {row[ID]} has the head `{row[HEAD]}`", line, hint)
        return [known[row[HEAD]] for row in self.rows]

    def nodes(self) -> range:
        return range(1, len(self.rows))

    def node_id(self, node: int) -> str:
        return str(node)

    def column(self, attribute: str) -> Sequence[str | None]:
        column = self._columns.get(attribute)
        if column is None:
            column = self._columns[attribute] = self._read_column(attribute)
        return column

    def _read_column(self, attribute: str) -> Sequence[str | None]:
        name, _, key = attribute.partition(".")
        index = COLUMNS.get(name)
        if index is None:
            return self._token_column(attribute)
        if index >= len(self.rows[-1]):
            return [None] * len(self.rows)
        if key:
            return [item(row[index], key) for row in self.rows]
        if index == FORM:
            return [row[FORM] for row in self.rows]
        return [None if (value := row[index]) == "_" else value for row in self.rows]

    def _token_column(self, attribute: str) -> list[str | None]:
        """An attribute that comes from the multiword token that a word is part of."""
        tokens: dict[int, tuple[int, int, list[str]]] = {}
        for line in self._lines:
            if len(line) > 1 and "-" in line[ID]:
                first, last = map(int, line[ID].split("-"))
                tokens.update(dict.fromkeys(range(first, min(last + 1, len(self.rows))), (first, last, line)))
        column: list[str | None] = []
        for word, row in enumerate(self.rows):
            first, last, token = tokens.get(word, (word, word, row))
            glued = word < last or (len(token) > MISC and item(token[MISC], "SpaceAfter") == "No")
            values = {
                "after": "" if glued else " ",
                "is_mwt": str(word in tokens).lower(),
                "is_first_mwt": str(word in tokens and word == first).lower(),
                "mwt_text": token[FORM] if word in tokens else None,
            }
            column.append(values[attribute])
        return column

    def edges(self, layer: str) -> Iterable[tuple[int, int, str]]:
        if layer != BASIC:
            return ()
        rows = self.rows
        return [(head, word, rows[word][DEPREL]) for word, head in enumerate(self.heads) if head > 0]

    def _touch(self) -> None:
        self._edited = True
        self._columns = {}

    def set(self, node: int, attribute: str, value: str | None) -> None:
        name, _, key = attribute.partition(".")
        index, row = COLUMNS[name], self.rows[node]
        if index >= len(row):
            if not value:
                return
            message = f"a rule writes {name.upper()}, but the file has only {len(row)} columns"
            raise self.sentence.error("T012", message, self._words[node - 1], "add DEPS and MISC columns filled with _")
        if key and value and "|" in value:
            message = f"a rule writes `{value}` to {attribute}, where `|` would start another item"
            raise self.sentence.error("T013", message, self._words[node - 1], "narrow the rule to leave this word out")
        row[index] = with_item(row[index], key, value) if key else value or "_"
        self._touch()

    def retag(self, tags: dict[int, str]) -> None:
        """Write XPOS, and UPOS too where the two are equal."""
        rows = self.rows
        for word, tag in tags.items():
            row = rows[word]
            if row[UPOS] == row[XPOS]:
                row[UPOS] = tag
            row[XPOS] = tag
        self._touch()

    def attach(self, attachments: dict[int, tuple[int, str]], follow_deps: bool) -> None:
        """Give words new heads and labels. With `follow_deps`, an enhanced edge that repeats the old one moves too."""
        rows, heads = self.rows, self.heads
        follow_deps = follow_deps and len(rows[-1]) > DEPS
        for word, (head, label) in attachments.items():
            row = rows[word]
            if follow_deps and row[DEPS] != "_":
                row[DEPS] = _moved(row[DEPS], f"{row[HEAD]}:{row[DEPREL]}", head, label)
            if head != heads[word]:
                heads[word] = head
                row[HEAD] = "_" if head == UNATTACHED else str(head)
            row[DEPREL] = label
        self.converted.update(attachments)
        self._touch()

    def snapshot(self) -> dict[Hashable, Row]:
        return {word: Row(*row, *_BLANK[len(row) :]) for word, row in enumerate(self.rows) if word}

    def text(self) -> str:
        return self.sentence.join(self._lines) if self._edited else self.sentence.text

    def coverage(self) -> tuple[int, int]:
        unattached = self.heads.count(UNATTACHED)
        if unattached == 1:  # only the placeholder for word 0
            return len(self.converted), len(self.heads) - 1
        return sum(self.heads[word] != UNATTACHED for word in self.converted), len(self.heads) - unattached


class TreeModel(GraphModel):
    def open(self, sentence: Sentence, compat: bool) -> Tree:
        return Tree(sentence)


def find_cycle(heads: Sequence[int]) -> list[int]:
    """The words of one cycle, from its first word and from dependent to head; empty if there is none."""
    reached_from = [0] * len(heads)
    for start in range(1, len(heads)):
        word = start
        while word > 0 and not reached_from[word]:
            reached_from[word] = start
            word = heads[word]
        if word > 0 and reached_from[word] == start:
            cycle = [word]
            while (word := heads[word]) != cycle[0]:
                cycle.append(word)
            first = cycle.index(min(cycle))
            return cycle[first:] + cycle[:first]
    return []


def _moved(deps: str, old: str, head: int, label: str) -> str:
    edges, new = deps.split("|"), f"{head}:{label}"
    if old == new or old not in edges:
        return deps
    edges = [edge for edge in edges if edge not in (old, new)]
    if head != UNATTACHED:
        edges.append(new)
    return "|".join(sorted(edges, key=_by_head)) or "_"


def _by_head(edge: str) -> tuple[list[tuple[int, str]], str]:
    """The order that UD asks for in DEPS. Comparing length first sorts digits as numbers."""
    head, _, label = edge.partition(":")
    return [(len(digits), digits) for digits in head.split(".")], label
