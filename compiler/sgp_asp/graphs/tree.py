"""A sentence as its basic tree: the words, each with at most one head, edited in place."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import partial
from itertools import count

from sgp_asp.graphs import comments, following, tree_columns
from sgp_asp.graphs.faults import UNATTACHED, find_cycle
from sgp_asp.graphs.graph import BASIC, ENHANCED, Forms, Graph, GraphModel, NeededWord
from sgp_asp.graphs.tree_columns import COLUMNS
from sgp_asp.graphs.tree_flaws import TreeDoubts, cut_off, surface_flaws
from sgp_asp.records import dataclass
from sgp_asp.treebank.flaws import SPACE_OR_BAR, Flaw
from sgp_asp.treebank.items import with_item
from sgp_asp.treebank.rows import Row
from sgp_asp.treebank.sentence import DEPREL, DEPS, FORM, HEAD, ID, UPOS, XPOS, Sentence, Sieve

_BLANK = ["_"] * len(COLUMNS)
_COMMON_HEADS = {"_": UNATTACHED, **{str(head): head for head in range(500)}}


class Tree(Graph):
    """Node n is word n. `heads[n]` is 0 for a root, which has no edge, and `UNATTACHED` for HEAD `_`.

    With `empty_nodes`, those are nodes too. They are numbered on from the last word, in the order of their lines, and
    are `UNATTACHED`. Without it they are lines like any other that no rule sees.

    The attributes are the ten columns, `feats.KEY`, `misc.KEY`, `comment.KEY`, `eroot`, `empty`, `line`, and Semgrex's
    `after`, `is_mwt`, `is_first_mwt` and `mwt_text`. A `_` is an absent value, except in FORM.
    """

    __slots__ = (
        "_columns", "_doubts", "_edited", "_empty_nodes", "_enhanced", "_keys", "_places", "_word_count",
        "converted", "heads", "lines", "rows", "sentence", "slots",
    )  # fmt: skip

    def __init__(self, sentence: Sentence, empty_nodes: bool = False) -> None:
        self.sentence = sentence
        self.lines, self._places = sentence.split()
        """For node n, `_places[n - 1]` is the line of the input that an error points at."""
        self._empty_nodes, self._word_count = empty_nodes, len(self._places)
        if empty_nodes:
            self._places += [at for at, line in enumerate(self.lines) if _is_empty_node(line)]
        self.rows = [_BLANK, *map(self.lines.__getitem__, self._places)]
        self.heads = self._read_heads()
        self._keys: list[int] | None = None
        """Once words have come, gone or moved: for each node, its first number, or a negative one if it is new."""
        self.slots: dict[Hashable, int] = {}
        """For the key of each new node, what the engine called it when it was added."""
        self.converted: set[int] = set()
        self._columns: dict[str, Sequence[str | None]] = {}
        self._enhanced: list[tuple[int, int, str]] | None = None
        self._edited = False
        self._doubts = TreeDoubts()
        if cycle := find_cycle(self.heads):
            message = f"the heads form a cycle: {' -> '.join(map(str, [*cycle, cycle[0]]))}"
            raise sentence.error("T011", message, self._places[cycle[0] - 1], "give one of these words another head")

    def _read_heads(self) -> list[int]:
        rows, empty = self.rows, len(self.rows) - 1 - self._word_count
        if empty:
            rows = rows[:-empty]
        try:
            heads = [_COMMON_HEADS[row[HEAD]] for row in rows]
            if max(heads) < len(heads):
                return heads + [UNATTACHED] * empty if empty else heads
        except KeyError:
            pass
        known = {"_": UNATTACHED, **{str(head): head for head in range(len(rows))}}
        for row, line in zip(rows[1:], self._places, strict=False):
            if row[HEAD] not in known:
                hint = f"a head is a word from 1 to {self._word_count}, 0 for the root, or _ for none"
                raise self.sentence.error("T010", f"word {row[ID]} has the head `{row[HEAD]}`", line, hint)
        return [known[row[HEAD]] for row in rows] + [UNATTACHED] * empty

    def nodes(self) -> range:
        return range(1, len(self.rows))

    def words(self) -> range:
        return range(1, self._word_count + 1)

    def key(self, node: int) -> int:
        """What `snapshot` calls the node."""
        return self._keys[node] if self._keys else node

    def line_of(self, node: int) -> int:
        """The line of the file that a node came from. For a new node it is that of its anchor."""
        return self.sentence.line + self._places[node - 1]

    def token_start(self, word: int) -> int | None:
        """The first word of the multiword token that a word is in."""
        if word >= len(self.rows) or self.column("mwt_text")[word] is None:
            return None
        firsts = self.column("is_first_mwt")
        return next((first for first in range(word, 0, -1) if firsts[first] == "true"), None)

    def node_id(self, node: int) -> str:
        return str(node) if node <= self._word_count else self.rows[node][ID]

    def column(self, attribute: str) -> Sequence[str | None]:
        column = self._columns.get(attribute)
        if column is None:
            column = self._columns[attribute] = tree_columns.column(attribute, self.rows, self.lines)
        return column

    def edges(self, layer: str) -> Iterable[tuple[int, int, str]]:
        if layer == ENHANCED:
            if self._enhanced is None:
                self._enhanced = tree_columns.enhanced_edges(self.rows)
            return self._enhanced
        if layer != BASIC:
            return ()
        rows = self.rows
        return [(head, word, rows[word][DEPREL]) for word, head in enumerate(self.heads) if head > 0]

    def _touch(self) -> None:
        self._edited = True
        self._columns, self._enhanced = {}, None

    def set(self, node: int, attribute: str, value: str | None) -> None:
        """A comment belongs to the whole sentence, so for one of those the node does not matter."""
        name, _, key = attribute.partition(".")
        if name == "comment":
            self.lines = comments.written(self.lines, key, value)
            self._touch()
        elif name == "eroot":
            deps = following.with_root_label(self.column("deps")[node] or "_", value)
            self._set_column(node, "deps", None if deps == "_" else deps)
        else:
            self._set_column(node, attribute, value)

    def _set_column(self, node: int, attribute: str, value: str | None) -> None:
        name, _, key = attribute.partition(".")
        index, row, doubts = COLUMNS[name], self.rows[node], self._doubts
        if index >= len(row):
            if not value:
                return
            message = f"a rule writes {name.upper()}, but the file has only {len(row)} columns"
            raise self.sentence.error(
                "T012", message, self._places[node - 1], "add DEPS and MISC columns filled with _"
            )
        if key and value and "|" in value:
            message = f"a rule writes `{value}` to {attribute}, where `|` would start another item"
            raise self.sentence.error("T013", message, self._places[node - 1], "narrow the rule to leave this word out")
        row[index] = with_item(row[index], key, value) if key else value or "_"
        if value and SPACE_OR_BAR.search(key + value):
            doubts.values.append((node, attribute))
        if index == DEPS:
            doubts.left_behind = [word for word in doubts.left_behind if word != node]
            doubts.deps_moved = True
        elif attribute in ("form", "misc", "misc.SpaceAfter"):
            doubts.respelled = True
        self._touch()

    def retag(self, tags: dict[int, str]) -> None:
        """Write XPOS, and UPOS too where the two are equal."""
        rows = self.rows
        for word, tag in tags.items():
            row = rows[word]
            if row[UPOS] == row[XPOS]:
                row[UPOS] = tag
            row[XPOS] = tag
        if tags and SPACE_OR_BAR.search("".join(tags.values())):
            self._doubts.values += [(word, attribute) for word in tags for attribute in ("xpos", "upos")]
        self._touch()

    def attach(self, attachments: dict[int, tuple[int, str]], follow_deps: bool) -> None:
        """Give words new heads and labels. With `follow_deps`, the enhanced edges that match them move too."""
        rows, heads = self.rows, self.heads
        if follow_deps and len(rows[-1]) > DEPS:
            self._follow(attachments)
        for word, (head, label) in attachments.items():
            row = rows[word]
            if head != heads[word]:
                heads[word] = head
                row[HEAD] = "_" if head == UNATTACHED else str(head)
            row[DEPREL] = label
        if SPACE_OR_BAR.search("".join([label for _, label in attachments.values()])):
            self._doubts.values += [(word, "deprel") for word in attachments]
        self.converted.update(attachments)
        self._touch()

    def _follow(self, attachments: dict[int, tuple[int, str]]) -> None:
        """Edit DEPS for basic edges that are about to change."""
        rows, root_went = self.rows, False
        for word in [word for word in attachments if ":" in rows[word][DEPS]]:
            row, (head, label) = rows[word], attachments[word]
            if head == self.heads[word] and label == row[DEPREL]:
                continue
            new_head = "_" if head == UNATTACHED else str(head)
            deps = following.followed(row[DEPS], f"{row[HEAD]}:{row[DEPREL]}", new_head, label)
            if deps is None:
                self._doubts.left_behind.append(word)
                continue
            if head != self.heads[word]:
                self._doubts.deps_moved = True
                root_went |= following.is_root(row[DEPS]) and not following.is_root(deps)
            row[DEPS] = deps
        for word, (head, label) in attachments.items() if root_went else ():
            if head == 0 and not following.is_root(rows[word][DEPS]) and not SPACE_OR_BAR.search(label):
                rows[word][DEPS] = following.with_root(rows[word][DEPS], label)

    def add_node(self, anchor: int, slot: int) -> int:
        """A blank node at the end, with an ID that is only good until `adopt`. Errors point at its anchor's line."""
        self._keys = self._keys or list(range(len(self.rows)))
        # A key that follows from the slot is the same whichever other words are added with this one.
        self._keys.append(next(key for key in count(-slot, -(1 << 32)) if key not in self.slots))
        self.slots[self._keys[-1]] = slot
        self.rows.append([str(len(self.rows)), *["_"] * (len(self.rows[1]) - 1)])
        self._places.append(self._places[anchor - 1])
        self.heads.append(UNATTACHED)
        self._touch()
        return len(self.rows) - 1

    def copy_node(self, row: list[str]) -> list[str]:
        """Another new node, with the values of this one."""
        node = self.add_node(int(row[ID]), self.slots[self.key(int(row[ID]))])
        self.rows[node][FORM:] = row[FORM:]
        return self.rows[node]

    def adopt(self, lines: list[list[str]]) -> None:
        """Take these lines for the sentence. Those of its nodes are the lists in `rows`, with their new IDs."""
        was = {id(row): node for node, row in enumerate(self.rows)}
        keys = self._keys or range(len(self.rows))
        words = [line for line in lines if len(line) > 1 and line[ID].isdigit()]
        self.lines, self._word_count = lines, len(words)
        self.rows = [_BLANK, *words, *(filter(_is_empty_node, lines) if self._empty_nodes else ())]
        old = [was[id(row)] for row in self.rows]
        now = {node: position for position, node in enumerate(old)}
        self._keys, self._places = [keys[node] for node in old], [self._places[node - 1] for node in old[1:]]
        self.heads = self._read_heads()
        self.converted = {now[node] for node in self.converted if node in now}
        self._doubts.renumber(now)
        self._touch()

    def flaws(self) -> Iterator[Flaw]:
        if self._doubts.values or self._doubts.left_behind:
            yield from self._doubts.flaws(self, Tree(self.sentence, self._empty_nodes))
        if self._doubts.deps_moved:
            yield from cut_off(self, partial(Tree, self.sentence, self._empty_nodes))
        if self._doubts.respelled:
            yield from surface_flaws(self, self.sentence)

    def snapshot(self) -> dict[Hashable, Row]:
        rows, order = self.rows, list(self.nodes())
        if len(order) > self._word_count:
            position = self.column(tree_columns.LINE)
            order.sort(key=lambda node: int(position[node] or 0))
        return {self.key(node): Row(*rows[node], *_BLANK[len(rows[node]) :]) for node in order}

    def forms(self) -> Forms:
        if len(self.rows) - 1 > self._word_count:
            return Graph.forms(self)
        words = self.rows[1:]
        return Forms("\t".join([row[ID] for row in words]), "\t".join([row[FORM] for row in words]))

    def text(self) -> str:
        return self.sentence.join(self.lines) if self._edited else self.sentence.text

    def coverage(self) -> tuple[int, int]:
        if self._keys:  # Words have come or gone. One that went has been dealt with, and a new one is not counted.
            given = Tree(self.sentence).heads
            untouched = {self._keys[word] for word in self.words() if word not in self.converted}
            attached = [word for word, head in enumerate(given) if head != UNATTACHED]
            return sum(word not in untouched for word in attached), len(attached)
        unattached = self.heads.count(UNATTACHED)
        if unattached == 1:  # only the placeholder for word 0
            return len(self.converted), len(self.heads) - 1
        return sum(self.heads[word] != UNATTACHED for word in self.converted), len(self.heads) - unattached


def _is_empty_node(line: list[str]) -> bool:
    return len(line) > 1 and "." in line[ID]


@dataclass(frozen=True)
class TreeModel(GraphModel):
    empty_nodes: bool = False

    def open(self, sentence: Sentence, compat: bool) -> Tree:
        return Tree(sentence, self.empty_nodes)

    def sieve(self, needed: Iterable[NeededWord]) -> Sieve | None:
        from sgp_asp.graphs.sieve import sifted

        clues = list(filter(None, map(tree_columns.written_out, needed)))
        return partial(sifted, clues) if clues else None
