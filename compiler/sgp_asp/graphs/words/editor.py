"""Carrying out the edits that change which words a sentence has, and in what order."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import groupby

from sgp_asp.graphs.tree import Tree
from sgp_asp.graphs.words import renumbering, surface
from sgp_asp.graphs.words.surface import Line, Node, SurfaceToken
from sgp_asp.records import dataclass, field
from sgp_asp.treebank.sentence import FORM, ID, LEMMA

_TEXT = re.compile(r"#\s*text\s*=\s?")


@dataclass(slots=True)
class WordEdits:
    """By the tree's node numbers. New nodes are in the tree already, at its end, with their values and heads."""

    placed: dict[int, tuple[int, int]] = field(default_factory=dict)
    """For a new or moved node: the anchor, and the offset from it (1 is directly after, -1 directly before)."""
    empty: set[int] = field(default_factory=set)
    """The new nodes that are no words."""
    removed: dict[int, int] = field(default_factory=dict)
    """For a node that goes: the word that gets the enhanced edges which start from it, or 0 if they go too."""
    merged: dict[int, int] = field(default_factory=dict)
    """For those of the removed words that become part of another word: that word."""
    groups: dict[int, tuple[int, bool]] = field(default_factory=dict)
    """For a word of a new token or of a split: the first word of its group, and whether that is a multiword token."""
    parts: dict[int, tuple[str, str]] = field(default_factory=dict)
    """For a new node that stands for the further parts of its anchor: that word's form and lemma, cut by tabs."""
    token_forms: dict[int, str | None] = field(default_factory=dict)
    """For a word: the form of its multiword token, or None to dissolve it."""
    written: set[tuple[int, str]] = field(default_factory=set)
    """The attributes that rules wrote, which win over what would follow from the edits."""


class WordEditor:
    """Made before any value of the tree is written, since a new token is spelled with the old forms."""

    def __init__(self, tree: Tree) -> None:
        self._tree = tree
        self._old = surface.read(tree.lines)
        self._ended_glued = any(node.old_glued_after for node in self._old if node.is_word and not node.old_next)

    def carry_out(self, edits: WordEdits) -> None:
        tree = self._tree
        by_line = {id(node.line): node for node in self._old}
        nodes = {
            number: by_line.get(id(row)) or Node(row, number not in edits.empty)
            for number, row in enumerate(tree.rows)
            if number
        }
        _dissolve(edits, nodes)
        order = list(self._ordered(edits, nodes))
        _move_out_of_tokens({nodes[number] for number in edits.placed}, order)
        removed = {nodes[number] for number in edits.removed}
        for node in removed.difference(map(nodes.get, edits.merged)):
            _leave_token(node)
        _merge(edits, nodes)
        order = [node for node in order if node not in removed]
        words = [node for node in order if node.is_word]
        _group(edits, nodes, words)
        _fill_tokens(words)
        _write_tokens(edits, nodes)
        units = list(surface.tokens(words))
        comments = [line for line in tree.lines if len(line) == 1]
        # Empty nodes are no part of the text.
        if edits.groups or edits.token_forms or any(nodes[each].is_word for each in (*edits.placed, *edits.removed)):
            surface.respace(units, self._ended_glued)
            if (0, "comment.text") not in edits.written:
                comments = [_with_text(line, surface.text(units)) for line in comments]
        heirs = {tree.rows[gone][ID]: tree.rows[heir][ID] if heir else None for gone, heir in edits.removed.items()}
        tree.adopt([*comments, *renumbering.lines(order, units, heirs)])

    def _ordered(self, edits: WordEdits, nodes: Mapping[int, Node]) -> Iterator[Node]:
        before: defaultdict[Node, list[Node]] = defaultdict(list)
        after: defaultdict[Node, list[Node]] = defaultdict(list)
        for number, (anchor, offset) in sorted(edits.placed.items(), key=lambda entry: entry[1]):
            made = [nodes[number]]
            if number in edits.parts:
                made = self._split(
                    nodes[anchor], nodes[number], *edits.parts[number], (anchor, "lemma") in edits.written
                )
            (after if offset > 0 else before)[nodes[anchor]] += made
        placed = set(map(nodes.get, edits.placed))
        for node in self._old:
            if node not in placed:
                yield from (*before.get(node, ()), node, *after.get(node, ()))

    def _split(self, word: Node, model: Node, form: str, lemma: str, keeps_lemma: bool) -> list[Node]:
        """The further parts of a word, each like the `model`. A part that ends in a space is followed by one."""
        forms, lemmas = form.split("\t"), lemma.split("\t")
        further = [model, *(Node(self._tree.copy_node(model.line)) for _ in forms[2:])]
        for position, (node, text) in enumerate(zip([word, *further], forms, strict=True)):
            node.line[FORM], node.token = text.removesuffix(" "), word.token
            if len(lemmas) == len(forms) and (not keeps_lemma if node is word else node.line[LEMMA] == "_"):
                node.line[LEMMA] = lemmas[position].removesuffix(" ")
            if node is not further[-1]:
                node.glued = not text.endswith(" ")
        word.ends, further[-1].ends = None, word.ends
        return further


def _leave_token(node: Node) -> None:
    if node.token:
        node.token.stale, node.token = True, None


def _dissolve(edits: WordEdits, nodes: Mapping[int, Node]) -> None:
    """This comes first, so that the words are free to be in new tokens."""
    for number, form in edits.token_forms.items():
        if form is None and (token := nodes[number].token):
            for word in token.old_words:
                word.token = None


def _move_out_of_tokens(placed: set[Node], order: list[Node]) -> None:
    """A moved word leaves its token, unless the token's words still stand together as they did."""
    old = [node for node in order if node.is_word and node.old_form is not None]
    for word in placed.intersection(old):
        if word.token:
            members = word.token.old_words
            if old[old.index(members[0]) :][: len(members)] != members:
                _leave_token(word)


def _merge(edits: WordEdits, nodes: Mapping[int, Node]) -> None:
    for into, members in groupby(sorted(edits.merged, key=lambda word: (edits.merged[word], word)), edits.merged.get):
        assert into is not None
        word, group = nodes[into], [nodes[number] for number in sorted([into, *members])]
        if (into, "form") not in edits.written:
            word.line[FORM] = surface.old_text(group)
        word.starts, word.ends = group[0], group[-1]
        if len({member.token for member in group}) > 1:
            for token in filter(None, (member.token for member in group)):
                token.stale = True


def _group(edits: WordEdits, nodes: Mapping[int, Node], words: list[Node]) -> None:
    """Make the new tokens, and let the parts of a split word stand where it stood."""
    group_of = {nodes[number]: group for number, group in edits.groups.items()}
    spelled = {nodes[number] for number, form in edits.token_forms.items() if form is not None}
    runs: defaultdict[tuple[int, bool], list[Node]] = defaultdict(list)
    for word in filter(group_of.__contains__, words):
        runs[group_of[word]].append(word)
    for (_, is_token), run in runs.items():
        old = [word for word in run if word.old_form is not None]
        if not old:
            if is_token:
                _make_token(run, "".join(word.line[FORM] for word in run))
            continue
        starts, ends, text = old[0].starts, old[-1].ends, surface.old_text(old)
        for word in run:
            word.starts = word.ends = None
        run[0].starts, run[-1].ends = starts, ends
        # Tokens do not nest: the parts of a word that is in one stay in it, unless they are spelled as their own.
        if len(old) == 1 and old[0].token and (not is_token or spelled.isdisjoint(run)):
            for word in run:
                word.token = old[0].token
        elif is_token:
            _make_token(run, text.replace(" ", ""))
        else:
            for word in run[:-1]:
                word.glued = "".join(each.line[FORM] for each in run) == text


def _make_token(words: Iterable[Node], form: str) -> None:
    token = None
    for word in words:
        _leave_token(word)
        token = word.token = token or SurfaceToken(["_", form, *["_"] * (len(word.line) - 2)])


def _fill_tokens(words: list[Node]) -> None:
    """A word that was placed between two words of a token joins it."""
    last: dict[SurfaceToken, int] = {}
    for position, word in enumerate(words):
        if word.token:
            for between in words[last.get(word.token, position) : position]:
                between.token = between.token or word.token
            last[word.token] = position


def _write_tokens(edits: WordEdits, nodes: Mapping[int, Node]) -> None:
    """What the rules themselves say of tokens and spaces. Of two forms for a new token, its first old word's counts."""
    for number, form in sorted(edits.token_forms.items(), reverse=True):
        token = nodes[number].token if edits.groups.get(number, (0, False))[1] else nodes[number].old_token
        if token and form is not None:
            token.line, token.stale = [token.line[ID], form, *token.line[FORM + 1 :]], False
    for number, attribute in edits.written:
        if attribute in ("misc", "misc.SpaceAfter") and number in nodes:
            nodes[number].glued = surface.is_glued(nodes[number].line)


def _with_text(comment: Line, text: str) -> Line:
    found = _TEXT.match(comment[0])
    return [found[0] + text] if found else comment
