"""The nodes and edges that the lines of a sentence stand for."""

from functools import lru_cache
from sys import intern
from typing import NamedTuple

from sgp_asp.diagnostics import InputError
from sgp_asp.graphs.multigraph.expressions import FEATURE_COLUMNS, NODE_COLUMNS, expressions, extra_cells
from sgp_asp.graphs.multigraph.features import (
    EMPTY_NODE,
    IN_TOKEN,
    NUMERIC,
    TEXTFORM,
    WORDFORM,
    Features,
    as_number,
    escaped,
    read_columns,
    read_feats,
)
from sgp_asp.graphs.multigraph.labels import ENHANCED, Scheme, canonical, label_of, with_part
from sgp_asp.treebank.sentence import DEPREL, DEPS, FEATS, FORM, HEAD, ID, LEMMA, MISC, UPOS, XPOS, Sentence

Link = tuple[int, int, str]
"""An edge: head, dependent and canonical label."""

ANCHOR = {"form": "__0__"}
# The three parts of PARSEME's comment `# source_sent_id = ...`.
_SOURCE = ("prefix_uri", "file_path_under_root", "sent_id")


class MultiwordToken(NamedTuple):
    """A multiword token: the index of its line, and the IDs of its first and last words."""

    line: int
    first: int
    last: int


class Origin:
    """A sentence as it was read. It never changes, and every graph made from the sentence shares it."""

    __slots__ = (
        "compat", "expression_names", "extra_cells", "features", "line_of", "lines", "links", "numbers", "scheme",
        "sentence", "token_of", "unread_deps",
    )  # fmt: skip

    def __init__(self, sentence: Sentence, scheme: Scheme, compat: bool) -> None:
        self.sentence, self.scheme, self.compat = sentence, scheme, compat
        self.lines = sentence.split()[0]
        self.features: list[Features] = [ANCHOR]
        self.line_of = [-1]
        self.numbers = {"0": 0}
        """The node of each ID."""
        self.token_of: dict[int, MultiwordToken] = {}
        self.links: dict[Link, None] = {}
        self.unread_deps: set[int] = set()
        """The nodes whose ninth column holds something other than enhanced edges. It is passed through."""
        self._read_nodes()
        self._read_links()
        self.extra_cells = extra_cells(sentence)
        self.expression_names: dict[int, str] = {}
        """What to call the nodes that come from extra columns. They have no line, and follow those that have."""
        if self.extra_cells:
            self._read_extra_columns()

    def metadata(self, key: str) -> str | None:
        """`# document>genre = x`, which a sentence has from its document, counts as `genre`."""
        pairs = (comment_pair(row[0]) for row in self.lines if len(row) == 1)
        found = next((pair[1] for pair in pairs if pair and key in (pair[0], pair[0].partition(">")[2])), None)
        if found is None and key in _SOURCE and len(parts := (self.metadata("source_sent_id") or "").split()) == 3:
            return parts[_SOURCE.index(key)]
        return found

    def _read_extra_columns(self) -> None:
        nodes = {index: node for node, index in enumerate(self.line_of) if node}
        for name, column in FEATURE_COLUMNS.items():
            for index, cell in self.extra_cells.get(column, {}).items():
                if index in nodes and cell not in ("_", ""):
                    value = (name in NUMERIC and as_number(cell)) or cell
                    self.features[nodes[index]] = self.features[nodes[index]] | {name: value}
        for kind, column in NODE_COLUMNS.items():
            cells = {index: cell for index, cell in self.extra_cells.get(column, {}).items() if index in nodes}
            for name, features, members in expressions(self.sentence, kind, cells):
                node = len(self.features)
                self.features.append(features)
                self.expression_names[node] = name
                self.links.update(
                    {(node, nodes[index], label_of(self.scheme, parts)): None for index, parts in members}
                )

    def _read_nodes(self) -> None:
        token, scheme, numbers, nodes = None, self.scheme, self.numbers, self.features
        for index, row in enumerate(self.lines):
            if len(row) == 1:
                continue
            name = row[ID]
            if "-" in name:
                token = MultiwordToken(index, *map(int, name.split("-")))
                continue
            if name in numbers:
                raise self.sentence.error("G201", f"two lines have the ID {name}", index, "give each its own")
            misc = row[MISC] if len(row) > MISC else "_"
            features, is_plain = _word(row[FORM], row[LEMMA], row[UPOS], row[XPOS], row[FEATS], misc, scheme)
            if not is_plain and self.compat:
                self._check_for_rewriting(features, index)
            if "." in name:
                features = features | {TEXTFORM: IN_TOKEN, WORDFORM: EMPTY_NODE}
            elif token and int(name) > token.last:
                token = None
            elif token and int(name) >= token.first:
                self.token_of[len(nodes)] = token
                text = IN_TOKEN if int(name) > token.first else escaped(self.lines[token.line][FORM])
                features = features | {TEXTFORM: text}
            numbers[name] = len(nodes)
            nodes.append(features)
            self.line_of.append(index)

    def _check_for_rewriting(self, features: Features, index: int) -> None:
        """`--compat` writes every line afresh from its features, so it refuses what it would lose."""
        hint = "correct it, or leave out --compat, which keeps such a column as it is"
        if not read_feats(feats := self.lines[index][FEATS])[1]:
            raise self.sentence.error("G202", f"FEATS `{feats}` is no list of distinct Name=Value items", index, hint)
        for name, value in features.items():
            if name in NUMERIC and as_number(value) is None:
                raise self.sentence.error("G203", f"`{name}` must be a number, but it is `{value}`", index, hint)

    def _read_links(self) -> None:
        scheme, numbers, links, lines = self.scheme, self.numbers, self.links, self.lines
        for node, index in enumerate(self.line_of[1:], 1):
            row = lines[index]
            if (head := numbers.get(row[HEAD])) is not None:
                links[head, node, canonical(scheme, row[DEPREL]) if head or row[DEPREL] != "_" else "root"] = None
            else:
                self._read_other_heads(node, index)
            if len(row) > DEPS and row[DEPS] != "_":
                edges = _enhanced_edges(scheme, row[DEPS])
                if not edges:
                    self.unread_deps.add(node)
                for name, label in edges:
                    if name not in numbers:
                        raise self._unknown_head(name, index)
                    links[numbers[name], node, label] = None

    def _read_other_heads(self, node: int, index: int) -> None:
        """No head, or several, as in `2|3` with `obj|conj`."""
        row = self.lines[index]
        if row[HEAD] == row[DEPREL] in ("_", "-") or (row[HEAD] == "_" and not self.compat):
            return
        heads, labels = row[HEAD].split("|"), row[DEPREL].split("|")
        if len(heads) != len(labels) or any(head not in self.numbers for head in heads):
            message = f"word {row[ID]} has the head `{row[HEAD]}` and the label `{row[DEPREL]}`"
            hint = "a head is the ID of a word or 0, with one label for each; a word with no head has _ in both columns"
            raise self.sentence.error("G204", message, index, hint)
        for head, label in zip(heads, labels, strict=True):
            self.links[self.numbers[head], node, canonical(self.scheme, label)] = None

    def _unknown_head(self, head: str, index: int) -> InputError:
        message = f"DEPS of word {self.lines[index][ID]} names the head `{head}`"
        return self.sentence.error("G204", message, index, "a head is the ID of a word or empty node, or 0")


@lru_cache(maxsize=16_384)
def _word(form: str, lemma: str, upos: str, xpos: str, feats: str, misc: str, scheme: Scheme) -> tuple[Features, bool]:
    """The features of a word, and whether FEATS and MISC are sure to be written back as they were.

    All words with these columns share the result: do not change it.
    """
    listed = read_columns(feats, misc, scheme.feats)
    text = escaped(form)
    features = {"form": form, TEXTFORM: text, WORDFORM: text, **listed}
    if lemma != "_":
        features["lemma"] = intern(lemma)
    if upos != "_":
        features["upos"] = intern(upos)
    if xpos != "_":
        features["xpos"] = intern(xpos)
    return features, read_feats(feats)[1] and NUMERIC.isdisjoint(listed)


@lru_cache(maxsize=16_384)
def _enhanced_edges(scheme: Scheme, deps: str) -> tuple[tuple[str, str], ...]:
    """The heads and labels in DEPS; none if it is another kind of column, such as the PHEAD of CoNLL-X."""
    entries = [entry.partition(":") for entry in deps.split("|")]
    if not scheme.has_enhanced or not all(label for _, _, label in entries):
        return ()
    return tuple((head, with_part(scheme, label, ENHANCED, "yes")) for head, _, label in entries)


def comment_pair(line: str) -> tuple[str, str] | None:
    """The key and value of `# key = value`."""
    key, equals, value = line[1:].partition("=")
    return (key.strip(" \t"), value.strip(" \t\r")) if equals else None
