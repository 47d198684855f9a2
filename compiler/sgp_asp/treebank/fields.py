"""The lines of a sentence as one list of fields, from which a slice gives a column."""

import re
from itertools import chain
from typing import NamedTuple

from sgp_asp import limits
from sgp_asp.treebank.sentence import MISC, Sentence

Between = dict[int, list[list[str]]]
"""The multiword tokens and stray comments that stand before each node."""

WIDTH = MISC + 1

_IDS = [str(number) for number in range(1, 500)]
_LINE_STARTS = [f"\n{word_id}" for word_id in _IDS]
_NO_NODE = "\t".join("_" * WIDTH)
_TEXTS: dict[str, str] = {}
_MOST_TEXTS = 50_000
_COMMENTS = re.compile(r"(?:#.*\n)*")
_MULTIWORD = re.compile(r"\n([0-9]{1,9}-(?!0+\t)[0-9]{1,9}(?:\t[^\t\n]*){9})(?=\n)")


class TokenFields(NamedTuple):
    """`fields` has `width` for each word and empty node, after as many blank ones that stand for node 0."""

    comments: list[str]
    fields: list[str]
    width: int
    between: Between
    text: str | None = None
    """The lines after the comments, if they are regular."""


def token_fields(sentence: Sentence, composed: bool) -> TokenFields:
    """Raises `InputError` as `Sentence.split` does."""
    if (regular := regular_fields(sentence)) is None:
        return _line_by_line(sentence, composed)
    regular.fields[:WIDTH] = [""] * WIDTH
    _share(regular.fields)
    return regular


def regular_fields(sentence: Sentence) -> TokenFields | None:
    """Most sentences are comments and then words in ten columns, and can be split at one go."""
    body, limit = sentence.plain_body, limits.current()
    if body is None:
        return None
    if len(body) > limit.line_length:
        return None
    start = found.end() if (found := _COMMENTS.match(body)) else 0
    comments, text = body[:start].split("\n")[:-1], body[start:]
    between: Between = {}
    words = f"{_NO_NODE}\n{text}"
    size = words.count("\n")
    if size + len(comments) > limit.sentence_length:
        return None
    if not text.startswith(f"{size}\t", text.rfind("\n") + 1):
        words, between = _without_multiword_tokens(words)
        size = words.count("\n")
    # Each ID keeps its line break, which shows that every line has its ten fields.
    fields = words.replace("\n", "\t\n").split("\t")
    if len(fields) != WIDTH * (size + 1) or fields[WIDTH::WIDTH] != _LINE_STARTS[:size]:
        return None
    if not all(fields) or (between and not all(all(line) for lines in between.values() for line in lines)):
        return None
    fields[WIDTH::WIDTH] = _IDS[:size]
    return TokenFields(comments, fields, WIDTH, between, text)


def _share(fields: list[str]) -> None:
    """Equal texts as one object, so that a scan of a column stays in the processor's cache."""
    if len(_TEXTS) > _MOST_TEXTS:
        _TEXTS.clear()
    fields[:] = map(_TEXTS.setdefault, fields, fields)


def _without_multiword_tokens(text: str) -> tuple[str, Between]:
    pieces, between, node = _MULTIWORD.split(text), Between(), 1
    for before, token in zip(pieces[::2], pieces[1::2], strict=False):
        node += before.count("\n")
        between.setdefault(node, []).append(token.split("\t"))
    return "".join(pieces[::2]), between


def _line_by_line(sentence: Sentence, composed: bool) -> TokenFields:
    comments, rows, between = list[str](), list[list[str]](), Between()
    for fields in sentence.split(composed)[0]:
        if len(fields) == 1 and not (rows or between):
            comments += fields
        elif len(fields) == 1 or "-" in fields[0]:
            between.setdefault(len(rows) + 1, []).append(fields)
        else:
            rows.append(fields)
    width = len(rows[0]) if rows else WIDTH
    return TokenFields(comments, list(chain([""] * width, *rows)), width, between)
