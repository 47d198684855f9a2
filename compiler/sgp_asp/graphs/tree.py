"""A sentence as its basic tree: the words, each with at most one head, edited in place."""

from collections.abc import Hashable, Iterable, Iterator, Sequence

from sgp_asp.graphs import following
from sgp_asp.graphs.faults import UNATTACHED, find_cycle
from sgp_asp.graphs.graph import BASIC, Graph, GraphModel
from sgp_asp.treebank.flaws import SPACE_OR_BAR, Flaw, value_flaws
from sgp_asp.treebank.items import item, with_item
from sgp_asp.treebank.rows import Row
from sgp_asp.treebank.sentence import DEPREL, DEPS, FORM, HEAD, ID, MISC, UPOS, XPOS, Sentence

COLUMNS = {name: index for index, name in enumerate(Row._fields)}
_DEPS_HINT = "write `deps` in the rule, mend it afterwards, or give --no-follow-deps to leave DEPS alone"
_BLANK = ["_"] * len(COLUMNS)
_COMMON_HEADS = {"_": UNATTACHED, **{str(head): head for head in range(500)}}


class Tree(Graph):
    """Node n is word n. `heads[n]` is 0 for a root, which has no edge, and `UNATTACHED` for HEAD `_`.

    The attributes are the ten columns, `feats.KEY`, `misc.KEY`, and Semgrex's `after`, `is_mwt`,
    `is_first_mwt` and `mwt_text`. A `_` is an absent value, except in FORM.
    """

    __slots__ = (
        "_columns",
        "_deps_moved",
        "_edited",
        "_keys",
        "_left_behind",
        "_suspects",
        "_words",
        "converted",
        "heads",
        "lines",
        "rows",
        "sentence",
        "slots",
    )  # fmt: skip

    def __init__(self, sentence: Sentence) -> None:
        self.sentence = sentence
        self.lines, self._words = sentence.split()
        self.rows = [_BLANK, *map(self.lines.__getitem__, self._words)]
        self.heads = self._read_heads()
        self._keys: list[int] | None = None
        """Once words have come, gone or moved: for each node, its first number, or a negative one if it is new."""
        self.slots: dict[Hashable, int] = {}
        """For the key of each new node, what the engine called it when it was added."""
        self.converted: set[int] = set()
        self._columns: dict[str, Sequence[str | None]] = {}
        self._edited = self._deps_moved = False
        self._suspects: tuple[tuple[int, str], ...] = ()
        """Each word and attribute that was given a value with a space or a bar."""
        self._left_behind: tuple[int, ...] = ()
        """The words whose DEPS could not follow their basic edge."""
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

    def words(self) -> range:
        return range(1, len(self.rows))

    def key(self, node: int) -> int:
        """What `snapshot` calls the node."""
        return self._keys[node] if self._keys else node

    def token_start(self, word: int) -> int | None:
        """The first word of the multiword token that a word is in."""
        if word >= len(self.rows) or self.column("mwt_text")[word] is None:
            return None
        firsts = self.column("is_first_mwt")
        return next((first for first in range(word, 0, -1) if firsts[first] == "true"), None)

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
        if attribute == "empty":
            return ["true" if "." in row[ID] else None for row in self.rows]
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
        for line in self.lines:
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
        if value and SPACE_OR_BAR.search(key + value):
            self._suspects += ((node, attribute),)
        if index == DEPS:
            self._left_behind = tuple(word for word in self._left_behind if word != node)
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
            self._suspects += tuple((word, attribute) for word in tags for attribute in ("xpos", "upos"))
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
            self._suspects += tuple((word, "deprel") for word in attachments)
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
                self._left_behind += (word,)
                continue
            if head != self.heads[word]:
                self._deps_moved = True
                root_went |= following.is_root(row[DEPS]) and not following.is_root(deps)
            row[DEPS] = deps
        for word, (head, label) in attachments.items() if root_went else ():
            if head == 0 and not following.is_root(rows[word][DEPS]) and not SPACE_OR_BAR.search(label):
                rows[word][DEPS] = following.with_root(rows[word][DEPS], label)

    def add_node(self, anchor: int, slot: int) -> int:
        """A blank node at the end, with an ID that is only good until `adopt`. Errors point at its anchor's line."""
        self._keys = self._keys or list(range(len(self.rows)))
        self._keys.append(-len(self.slots) - 1)
        self.slots[self._keys[-1]] = slot
        self.rows.append([str(len(self.rows)), *["_"] * (len(self.rows[1]) - 1)])
        self._words.append(self._words[anchor - 1])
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
        self.lines, self.rows = lines, [_BLANK, *(line for line in lines if len(line) > 1 and line[ID].isdigit())]
        old = [was[id(row)] for row in self.rows]
        now = {node: position for position, node in enumerate(old)}
        self._keys, self._words = [keys[node] for node in old], [self._words[node - 1] for node in old[1:]]
        self.heads = self._read_heads()
        self.converted = {now[node] for node in self.converted if node in now}
        self._suspects = tuple((now[node], attribute) for node, attribute in self._suspects if node in now)
        self._left_behind = tuple(now[node] for node in self._left_behind if node in now)
        self._touch()

    def flaws(self) -> Iterator[Flaw]:
        if self._suspects or self._left_behind:
            given = Tree(self.sentence)
            for word, attribute in dict.fromkeys(self._suspects):
                if (value := self.column(attribute)[word]) and value != given.column(attribute)[max(self.key(word), 0)]:
                    yield from value_flaws(self.key(word), self._describe(word), attribute, value)
            yield from self._stale_deps(given)
        if self._deps_moved and (cut_off := following.unreachable(self.lines)):
            before = set(following.unreachable(self.sentence.split()[0]))
            if node := next((node for node in cut_off if node not in before), None):
                yield Flaw("T015", f"in DEPS, no path leads from the root to word {node} any more", _DEPS_HINT)

    def _stale_deps(self, given: "Tree") -> Iterator[Flaw]:
        for word in dict.fromkeys(self._left_behind):
            row = self.rows[word]
            old, new = (f"{each[HEAD]}:{each[DEPREL]}" for each in (given.rows[max(self.key(word), 0)], row))
            if old != new and not following.has_edge(row[DEPS], new):
                cause = "cannot hold that label" if SPACE_OR_BAR.search(new) else f"had no `{old}` to move"
                problem = f"{self._describe(word)} is now `{new}`, but its DEPS `{row[DEPS]}` {cause}"
                yield Flaw("T015", problem, _DEPS_HINT)

    def _describe(self, word: int) -> str:
        return f"word {word} ({self.rows[word][FORM]})"

    def snapshot(self) -> dict[Hashable, Row]:
        return {self.key(word): Row(*row, *_BLANK[len(row) :]) for word, row in enumerate(self.rows) if word}

    def text(self) -> str:
        return self.sentence.join(self.lines) if self._edited else self.sentence.text

    def coverage(self) -> tuple[int, int]:
        unattached = self.heads.count(UNATTACHED)
        if unattached == 1:  # only the placeholder for word 0
            return len(self.converted), len(self.heads) - 1
        return sum(self.heads[word] != UNATTACHED for word in self.converted), len(self.heads) - unattached


class TreeModel(GraphModel):
    def open(self, sentence: Sentence, compat: bool) -> Tree:
        return Tree(sentence)
