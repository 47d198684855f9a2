"""Reading the attributes and the enhanced edges of a tree's nodes from its lines."""

from collections.abc import Sequence

from sgp_asp.graphs import comments, following
from sgp_asp.graphs.graph import BASIC, NeededWord
from sgp_asp.treebank.items import item
from sgp_asp.treebank.rows import Row
from sgp_asp.treebank.sentence import DEPS, FORM, ID, MISC

COLUMNS = {name: index for index, name in enumerate(Row._fields)}

EMPTY = "empty"
"""The attribute that is `true` for an empty node, and that a word lacks."""

LINE = "line"
"""The attribute that counts words and empty nodes together: IDs 1, 1.1 and 2 are lines 1, 2 and 3."""

_WRITTEN_OUT = ("form", "lemma", "upos", "xpos", "deprel", BASIC)
_MOST_TO_LOOK_FOR = 20

Lines = list[list[str]]


def column(attribute: str, rows: Lines, lines: Lines) -> Sequence[str | None]:
    """`rows` are the lines of the nodes by their numbers, after a blank one for 0. `lines` are all, in order."""
    name, _, key = attribute.partition(".")
    index = COLUMNS.get(name)
    if index is None:
        return _derived(attribute, rows, lines)
    if index >= len(rows[-1]):
        return [None] * len(rows)
    if key:
        return [item(row[index], key) for row in rows]
    if index == FORM:
        return [row[FORM] for row in rows]
    return [None if (value := row[index]) == "_" else value for row in rows]


def written_out(word: NeededWord) -> list[frozenset[str]]:
    """What the line of such a word has letter for letter, from left to right: one text of each of these sets."""
    given = (word[name] for name in _WRITTEN_OUT if name in word and not (name == "deprel" and BASIC in word))
    # An empty column counts as `_`, and a spreadsheet doubles quotes.
    return [
        texts
        for texts in given
        if len(texts) <= _MOST_TO_LOOK_FOR and not any(text == "_" or '"' in text for text in texts)
    ]


def _derived(attribute: str, rows: Lines, lines: Lines) -> Sequence[str | None]:
    if attribute.startswith(comments.COMMENT):
        return [comments.read(lines, attribute.removeprefix(comments.COMMENT))] * len(rows)
    if attribute == EMPTY:
        return ["true" if "." in row[ID] else None for row in rows]
    if attribute == "eroot":
        return [following.root_label(row[DEPS]) if len(row) > DEPS else None for row in rows]
    if attribute == LINE:
        nodes = (line for line in lines if len(line) > 1 and "-" not in line[ID])
        position = {line[ID]: str(count) for count, line in enumerate(nodes, 1)}
        return [position.get(row[ID]) for row in rows]
    return _of_tokens(attribute, rows, lines)


def _of_tokens(attribute: str, rows: Lines, lines: Lines) -> list[str | None]:
    """An attribute that comes from the multiword token that a word is part of."""
    tokens: dict[int, tuple[int, int, list[str]]] = {}
    for line in lines:
        if len(line) > 1 and "-" in line[ID]:
            first, last = map(int, line[ID].split("-"))
            words = (word for word in range(first, min(last + 1, len(rows))) if "." not in rows[word][ID])
            tokens.update(dict.fromkeys(words, (first, last, line)))
    found: list[str | None] = []
    for word, row in enumerate(rows):
        first, last, token = tokens.get(word, (word, word, row))
        glued = word < last or (len(token) > MISC and item(token[MISC], "SpaceAfter") == "No")
        values = {
            "after": "" if glued else " ",
            "is_mwt": str(word in tokens).lower(),
            "is_first_mwt": str(word in tokens and word == first).lower(),
            "mwt_text": token[FORM] if word in tokens else None,
        }
        found.append(values[attribute])
    return found


def enhanced_edges(rows: Lines) -> list[tuple[int, int, str]]:
    """Head, dependent and label for each entry of DEPS whose head is a node. That leaves out those from 0."""
    if len(rows[-1]) <= DEPS:
        return []
    numbers = {row[ID]: node for node, row in enumerate(rows) if node}
    return [
        (numbers[head], node, label)
        for node, row in enumerate(rows)
        for head, _, label in (entry.partition(":") for entry in dict.fromkeys(row[DEPS].split("|")))
        if label and head in numbers
    ]
