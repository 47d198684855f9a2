"""Command lists: the edits of a conversion, one a line. The first three commands are those of Semgrex-Plus."""

from collections.abc import Iterable
from typing import NamedTuple

from sgp_asp.diagnostics import Place
from sgp_asp.graphs.tree import Tree
from sgp_asp.treebank.sentence import FORM

DEL_REL, INS_REL, REN_TAG, SET_ATTR = "DEL_REL", "INS_REL", "REN_TAG", "SET_ATTR"
ADD_WORD, ADD_EMPTY, MOVE_WORD, DEL_WORD = "ADD_WORD", "ADD_EMPTY", "MOVE_WORD", "DEL_WORD"
DEL_TOKEN, INS_TOKEN, SET_TOKEN = "DEL_TOKEN", "INS_TOKEN", "SET_TOKEN"
DEL_ENHANCED, INS_ENHANCED = "DEL_ENHANCED", "INS_ENHANCED"
DEL_COMMENT, INS_COMMENT = "DEL_COMMENT", "INS_COMMENT"

OF_COLUMNS = DEL_REL, INS_REL, REN_TAG, SET_ATTR
PLACING = ADD_WORD, ADD_EMPTY, MOVE_WORD
OF_COMMENTS = DEL_COMMENT, INS_COMMENT
SETTABLE = ("form", "lemma", "upos", "xpos", "feats", "deprel", "deps", "misc")
_WRITTEN_BY = {"xpos": REN_TAG, "deprel": INS_REL}


class Shape(NamedTuple):
    """What follows a command's name: a value or none, and so many words."""

    has_value: bool
    words: int
    said: str


SHAPES = {
    **dict.fromkeys((DEL_REL, INS_REL, DEL_ENHANCED, INS_ENHANCED), Shape(True, 2, "label, dependent and head")),
    REN_TAG: Shape(True, 1, "tag and word"),
    SET_ATTR: Shape(True, 1, "attribute=value and word"),
    **dict.fromkeys((ADD_WORD, ADD_EMPTY), Shape(False, 2, "the new word, as FORM-new1, and the word before it")),
    MOVE_WORD: Shape(False, 2, "a word, and the word that is to be before it"),
    DEL_WORD: Shape(False, 1, "a word"),
    **dict.fromkeys((DEL_TOKEN, INS_TOKEN), Shape(True, 2, "form, first word and last word")),
    SET_TOKEN: Shape(True, 1, "column=value and the token's first word"),
    **dict.fromkeys(OF_COMMENTS, Shape(True, 1, "the comment, and its place among the comments as LINE-1")),
}


class NamedWord(NamedTuple):
    """`id` is that of the input, such as `3` or `8.1`, or `new1` for a node that the list adds."""

    form: str
    id: str

    def __str__(self) -> str:
        return f"{self.form}-{self.id}"


ROOT = NamedWord("ROOT", "0")
LINE = "LINE"
"""The form of the token that gives a comment's place."""


def token(tree: Tree, node: int) -> NamedWord:
    return NamedWord(tree.rows[node][FORM], tree.node_id(node)) if node else ROOT


class Command(NamedTuple):
    """`tokens` start with the word that is edited. `value` is empty for a command that has none."""

    operation: str
    value: str
    tokens: tuple[NamedWord, ...]
    place: Place | None = None

    def __str__(self) -> str:
        return "\t".join(filter(None, (self.operation, self.value, *map(str, self.tokens))))

    @property
    def target(self) -> tuple[str, str, str]:
        """What the command writes to. Two different commands with one target disagree."""
        operation, word, detail = self.operation, self.tokens[0].id, ""
        if operation in (SET_ATTR, SET_TOKEN):
            detail = self.value.partition("=")[0]
        if operation == SET_ATTR and detail in _WRITTEN_BY:
            return _WRITTEN_BY[detail], word, ""
        if operation in (DEL_ENHANCED, INS_ENHANCED):
            return INS_ENHANCED, word, f"{self.tokens[1].id}:{self.value}"
        return MOVE_WORD if operation in (*PLACING, DEL_WORD) else operation, word, detail


def relation(operation: str, tree: Tree, word: int, head: int, label: str) -> Command:
    return Command(operation, label, (token(tree, word), token(tree, head)))


def setting(tree: Tree, word: int, attribute: str, value: str | None) -> Command:
    return Command(SET_ATTR, attribute if value is None else f"{attribute}={value}", (token(tree, word),))


def listing(commands: Iterable[Command]) -> list[str]:
    """The lines for one sentence, without its number, in the order in which Semgrex-Plus carries them out."""
    return sorted(set(map(str, commands)))
