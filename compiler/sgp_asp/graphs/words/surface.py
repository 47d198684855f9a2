"""How the words of a sentence make up its text: their order, their multiword tokens, and the spaces between them."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, pairwise

from sgp_asp.records import dataclass, field
from sgp_asp.treebank.items import item, with_item
from sgp_asp.treebank.sentence import FORM, ID, MISC

Line = list[str]


@dataclass(eq=False, slots=True)
class SurfaceToken:
    """A multiword token. Once it has lost a word its form is `stale`, and is spelled by those that are left."""

    line: Line
    old_words: list["Node"] = field(default_factory=list)
    stale: bool = False


@dataclass(eq=False, slots=True)
class Node:
    """A word or an empty node. `line` is edited in place; the `old_` fields keep what the input had."""

    line: Line
    is_word: bool = True
    token: SurfaceToken | None = None
    old_token: SurfaceToken | None = None
    old_form: str | None = None
    old_next: "Node | None" = None
    old_glued_before: bool = False
    old_glued_after: bool = False
    starts: "Node | None" = None
    """The old word whose beginning this one now is: itself, unless it is new or one of several parts."""
    ends: "Node | None" = None
    """The old word whose end it now is. After a merge, that is the last of the merged words."""
    glued: bool | None = None
    """Whether no space follows it, if an edit has decided that."""


def is_glued(line: Line) -> bool:
    return len(line) > MISC and item(line[MISC], "SpaceAfter") == "No"


def read(lines: Iterable[Line]) -> list[Node]:
    """The words and empty nodes of a sentence, before it is edited."""
    nodes: list[Node] = []
    token, last = None, 0
    for line in lines:
        if len(line) == 1:
            continue
        if "-" in line[ID]:
            token, last = SurfaceToken(line), int(line[ID].partition("-")[2])
            continue
        node = Node(line, "." not in line[ID], old_form=line[FORM])
        node.starts = node.ends = node
        if token and node.is_word and int(line[ID]) <= last:
            node.token = node.old_token = token
            token.old_words.append(node)
        nodes.append(node)
    words = [node for node in nodes if node.is_word]
    for word in words:
        word.old_glued_after = _was_glued(word)
    for word, following in pairwise(words):
        word.old_next, following.old_glued_before = following, word.old_glued_after
    return nodes


def _was_glued(word: Node) -> bool:
    """Inside a token, words count as glued if they spell it, as in `do` + `n't`, and not if `de` + `le` is `du`."""
    if word.token is None:
        return is_glued(word.line)
    if word is word.token.old_words[-1]:
        return is_glued(word.token.line)
    return "".join(each.line[FORM] for each in word.token.old_words) == word.token.line[FORM]


def old_text(words: Sequence[Node]) -> str:
    """What these words of the input looked like in its text."""
    pieces = []
    for token, group in groupby(words, lambda word: word.old_token):
        run = list(group)
        if token and run == token.old_words:
            pieces.append(token.line[FORM] + " " * (not run[-1].old_glued_after))
        else:
            pieces += [f"{word.old_form}{' ' * (not word.old_glued_after)}" for word in run]
    return "".join(pieces).removesuffix(" ")


def tokens(words: Sequence[Node]) -> Iterator[tuple[Line, list[Node]]]:
    """Each token of the text, as its line and its words. A multiword token that is down to one word is no more."""
    for token, group in groupby(words, lambda word: word.token):
        run = list(group)
        if token is None or len(run) == 1:
            yield from ((word.line, [word]) for word in run)
        else:
            line = token.line.copy()
            if token.stale:
                line[FORM] = "".join(word.line[FORM] for word in run)
            yield line, run


def respace(units: Sequence[tuple[Line, list[Node]]], ended_glued: bool) -> None:
    """Write SpaceAfter on each token. `ended_glued` is what the old last token had."""
    for (line, run), following in zip(units, [*(run[0] for _, run in units[1:]), None], strict=True):
        last = run[-1]
        glued = ended_glued if following is None else _glued(last, following)
        _set_glued(line, glued if last.glued is None else last.glued)
        for word in run if len(run) > 1 else ():
            if word.token is not word.old_token or word.glued is not None:
                _set_glued(word.line, False)


def _glued(left: Node, right: Node) -> bool:
    """Old neighbours keep their spacing. Between new ones, only punctuation and elisions hold on to their glue."""
    if left.ends and right.starts and left.ends.old_next is right.starts:
        return left.ends.old_glued_after
    leans_right = left.ends and left.ends.old_glued_after and not left.line[FORM][-1:].isalnum()
    leans_left = right.starts and right.starts.old_glued_before and not right.line[FORM][:1].isalnum()
    return bool(leans_right or leans_left)


def _set_glued(line: Line, glued: bool) -> None:
    if len(line) > MISC and is_glued(line) != glued:
        line[MISC] = with_item(line[MISC], "SpaceAfter", "No" if glued else None)


def text(units: Iterable[tuple[Line, list[Node]]]) -> str:
    return "".join(line[FORM] + " " * (not is_glued(line)) for line, _ in units).removesuffix(" ")
