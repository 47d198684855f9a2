"""A treebank as the scorer sees it: tokens that spell the text, and words that point to their heads."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from sgp_asp.diagnostics import Diagnostic, Place
from sgp_asp.treebank.rows import ABSENT, ROOT, Row, word_rows
from sgp_asp.treebank.sentence import FORM, ID, Sentence


class ScoredSentence(NamedTuple):
    """A sentence to score. If rules made it, `locate` finds the source's line for the index of one of its lines."""

    sentence: Sentence
    locate: Callable[[int], Place] | None = None

    @property
    def title(self) -> str:
        return f"once converted, {self.sentence.title}" if self.locate else self.sentence.title

    def place(self, line: int) -> Place:
        return (self.locate or self.sentence.place)(line)


@dataclass(eq=False, slots=True)
class ScoredWord:
    """`heads` is empty if the word is unattached or its head is no word, and has several for `2|3`."""

    row: Row
    heads: tuple["ScoredWord", ...] = ()
    enhanced: list[tuple["ScoredWord | None", str]] = field(default_factory=list)


TOP = ScoredWord(Row(ROOT, *[ABSENT] * 9))
"""The head of every root, in both treebanks."""


@dataclass(eq=False, slots=True)
class ScoredToken:
    """A piece of the text, without spaces. `start` and `end` are its place in the text, set by the alignment."""

    text: str
    origin: ScoredSentence
    line: int
    words: list[ScoredWord]
    multiword: bool
    first: bool = False
    last: bool = False
    misspelt: bool = False
    """Whether it lies where the files differ in both their letters and their number of tokens."""
    start: int = 0
    end: int = 0

    @property
    def place(self) -> Place:
        return self.origin.place(self.line)


def tokens(origin: ScoredSentence, warn: Callable[[Diagnostic], None]) -> list[ScoredToken]:
    """The tokens of one sentence. Heads that are no words are reported."""
    lines, indices = origin.sentence.split()
    words = dict(zip(indices, map(ScoredWord, word_rows(origin.sentence)), strict=True))
    by_id = {ROOT: TOP} | {word.row.id: word for word in words.values()}
    found: list[ScoredToken] = []
    covered = 0
    for index, fields in enumerate(lines):
        _, dash, last = fields[ID].partition("-")
        word = words.get(index)
        if word and int(fields[ID]) <= covered:
            found[-1].words.append(word)
        elif word or (dash and len(fields) > 1):
            covered = int(last) if dash else covered
            found.append(ScoredToken("".join(fields[FORM].split()), origin, index, [word] if word else [], not word))
    for index, word in words.items():
        for column, head in _attach(word, by_id):
            message = f"{origin.title}: `{head[:20]}` in the {column} of word {word.row.id} is no word of the sentence"
            hint = f"a head is a whole number from 0 to {len(words)}; this relation counts as wrong"
            warn(Diagnostic("B006", message, origin.place(index), hint, "warning"))
    found = [token for token in found if token.words]
    if found:
        found[0].first = found[-1].last = True
    return found


def _attach(word: ScoredWord, by_id: dict[str, ScoredWord]) -> Iterator[tuple[str, str]]:
    """Links the word to its heads, and yields the column and the text of each that is no word."""
    heads = [] if word.row.head == ABSENT else word.row.head.split("|")
    if all(head in by_id for head in heads):
        word.heads = tuple(by_id[head] for head in heads)
    else:
        yield "HEAD", word.row.head
    for edge in word.row.deps.split("|"):
        head, colon, label = edge.partition(":")
        # The UD scorer leaves out empty nodes. Without a colon, the column is the PHEAD of CoNLL-X.
        if colon and "." not in head:
            word.enhanced.append((by_id.get(head), label))
            if head not in by_id:
                yield "DEPS", head
