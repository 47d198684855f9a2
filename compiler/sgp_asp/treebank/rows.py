"""Sentences as plain rows, for comparing and drawing them."""

from collections.abc import Iterable
from typing import NamedTuple

from sgp_asp.treebank.sentence import Batch, Sentence, sentences

ABSENT = "_"
ROOT = "0"


class Row(NamedTuple):
    """A node as it would be written now."""

    id: str
    form: str
    lemma: str
    upos: str
    xpos: str
    feats: str
    head: str
    deprel: str
    deps: str
    misc: str


def word_rows(sentence: Sentence) -> list[Row]:
    """The words, without multiword tokens and empty nodes. Columns that the file lacks are `_`."""
    lines, words = sentence.split()
    return [Row(*[*lines[index], ABSENT, ABSENT][: len(Row._fields)]) for index in words]


def parse_rows(text: str) -> list[Row]:
    """The words of one sentence in CoNLL-U."""
    return [row for sentence in sentences(Batch("<text>", 1, 1, text)) for row in word_rows(sentence)]


def reread(sentence: Sentence, text: str) -> Sentence:
    """What a sentence has been turned into, as if that stood in its place in the file."""
    first_line = sentence.line - sentence.lead.count("\n")
    return next(sentences(Batch(sentence.file, first_line, sentence.number, text or "\n", columns=sentence.columns)))


def rows_text(rows: Iterable[Row]) -> str:
    """One sentence in CoNLL-U, with the blank line after it."""
    return "".join("\t".join(row) + "\n" for row in rows) + "\n"


def attachments(row: Row) -> list[tuple[str, str]]:
    """Each head of a word with its label: none if it is unattached, several where a graph writes `2|3`."""
    if row.head == ABSENT:
        return []
    heads, labels = row.head.split("|"), row.deprel.split("|")
    return list(zip(heads, labels if len(labels) == len(heads) else [row.deprel] * len(heads), strict=True))
