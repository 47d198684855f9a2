"""All that an example can say of a sentence: its nodes, its multiword tokens and its comments."""

from collections.abc import Sequence
from typing import NamedTuple

from sgp_asp.diagnostics import error
from sgp_asp.graphs import comments
from sgp_asp.treebank.items import item, with_item
from sgp_asp.treebank.rows import ABSENT, Row, rows_text
from sgp_asp.treebank.sentence import FORM, ID, Sentence
from sgp_asp.workbench.examples.notation import CommentItem, Item, TokenItem, find_word, sentence_rows


class TokenRange(NamedTuple):
    """A multiword token, with the IDs of its first and last word."""

    form: str
    first: str
    last: str

    def __str__(self) -> str:
        return f"token({self.form}, {self.first}, {self.last})"

    @classmethod
    def named(cls, written: TokenItem, rows: Sequence[Row]) -> "TokenRange":
        first, last = (find_word(name, rows, written.span) for name in (written.first, written.last))
        if first >= last or "." in rows[first].id + rows[last].id:
            hint = "write token(FORM, first word, last word), as in token(du, de, le)"
            raise error("B011", "a token runs from one word to a later one", written.span, hint)
        return cls(written.form, rows[first].id, rows[last].id)


class Contents(NamedTuple):
    """`rows` are the words and the empty nodes."""

    rows: list[Row]
    tokens: list[TokenRange]
    comments: list[str]

    @classmethod
    def of(cls, sentence: Sentence) -> "Contents":
        lines = [[*line, ABSENT, ABSENT][: len(Row._fields)] for line in sentence.split()[0] if len(line) > 1]
        tokens = [TokenRange(line[FORM], *line[ID].split("-")) for line in lines if "-" in line[ID]]
        return cls([Row(*line) for line in lines if "-" not in line[ID]], tokens, sentence.comments())

    def comment(self, key: str) -> str | None:
        return comments.read([[line] for line in self.comments], key)


def sentence_text(written: Sequence[Item]) -> str:
    """The sentence that the items describe, in CoNLL-U and without a line end. It is empty if they have no words."""
    rows = sentence_rows(written)
    if not rows:
        return ""
    for each in written:
        if isinstance(each, TokenItem):
            rows = _with_token(rows, each)
    lines = [list(row) for row in rows]
    for each in written:
        if isinstance(each, CommentItem):
            lines = comments.written(lines, each.key, each.value)
    return "".join(f"{line[0]}\n" for line in lines if len(line) == 1) + rows_text(rows).rstrip("\n")


def _with_token(rows: list[Row], written: TokenItem) -> list[Row]:
    """The token's line goes before its first word, and takes over the SpaceAfter of its last."""
    if written.denied:
        raise error("B010", "`!` says that a token is missing from the result", written.span, "move it to `gives:`")
    form, first, last = TokenRange.named(written, [row for row in rows if "-" not in row.id])
    for start, _, end in (row.id.partition("-") for row in rows if "-" in row.id):
        if int(start) <= int(last) and int(first) <= int(end):
            raise error("B011", "this token overlaps another", written.span, "a word is in one token at most")
    rows, ids = rows.copy(), [row.id for row in rows]
    word = rows[ids.index(last)]
    rows[ids.index(last)] = word._replace(misc=with_item(word.misc, "SpaceAfter", None))
    line = Row(f"{first}-{last}", form, *[ABSENT] * 8)
    rows.insert(ids.index(first), line._replace(misc=with_item(ABSENT, "SpaceAfter", item(word.misc, "SpaceAfter"))))
    return rows
