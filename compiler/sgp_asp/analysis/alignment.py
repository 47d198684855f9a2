"""Pairing the sentences and words of two treebanks of the same text."""

import unicodedata
from collections.abc import Iterable, Iterator
from difflib import SequenceMatcher
from itertools import zip_longest
from typing import NamedTuple, TypeVar

from sgp_asp.diagnostics import Diagnostic, InputError, Place, error
from sgp_asp.treebank.graph import Row
from sgp_asp.treebank.rows import ROOT, word_rows
from sgp_asp.treebank.sentence import FORM, ID, Sentence

T = TypeVar("T")
_SAME_TEXT = "both files must hold the same sentences in the same order"


class Aligned(NamedTuple):
    """`partner` maps a system ID to the gold ID of the same word. A word that is split differently has none."""

    gold: list[Row]
    system: list[Row]
    partner: dict[str, str]


class _Token(NamedTuple):
    text: str
    line: int
    words: list[Row]


def in_step(gold: Iterable[Sentence], others: Iterable[T], name: str) -> Iterator[tuple[Sentence, T]]:
    """Each gold sentence with its counterpart from the file `name`, which must have exactly as many."""
    for count, (expected, other) in enumerate(zip_longest(gold, others)):
        if expected is None:
            message = f"the gold file ends after {count:,} sentence{'s' * (count != 1)}, but this one goes on"
            raise error("B001", message, Place(name), _SAME_TEXT)
        if other is None:
            raise expected.error("B001", f"{name} ends before this sentence", hint=_SAME_TEXT)
        yield expected, other


def align(gold: Sentence, system: Sentence) -> Aligned:
    """Raises `InputError` unless the two have the same words, or at least the same letters."""
    expected, found = word_rows(gold), word_rows(system)
    partner = {ROOT: ROOT}
    if [row.form for row in expected] == [row.form for row in found]:
        partner.update((row.id, row.id) for row in found)
        return Aligned(expected, found, partner)
    for left, right in _stretches(gold, system):
        if any(len(token.words) > 1 for token in (*left, *right)):
            partner.update(_by_form(*([row for token in side for row in token.words] for side in (left, right))))
        elif len(left) == len(right) == 1:
            partner[right[0].words[0].id] = left[0].words[0].id
    return Aligned(expected, found, partner)


def _tokens(sentence: Sentence) -> list[_Token]:
    """The sentence as it is spelled: a multiword token stands for its words."""
    lines, indices = sentence.split()
    words = dict(zip(indices, word_rows(sentence), strict=True))
    tokens: list[_Token] = []
    covered = 0
    for index, fields in enumerate(lines):
        _, dash, last = fields[ID].partition("-")
        if index in words and int(fields[ID]) <= covered:
            tokens[-1].words.append(words[index])
        elif index in words or (dash and len(fields) > 1):
            covered = int(last) if dash else covered
            letters = unicodedata.normalize("NFC", "".join(fields[FORM].split()))
            tokens.append(_Token(letters, index, [] if dash else [words[index]]))
    return [token for token in tokens if token.words]


def _stretches(gold: Sentence, system: Sentence) -> Iterator[tuple[list[_Token], list[_Token]]]:
    """The shortest runs of tokens that spell the same on both sides."""
    waiting = _tokens(gold)[::-1], _tokens(system)[::-1]
    while any(waiting):
        taken: tuple[list[_Token], list[_Token]] = [], []
        spelled = ["", ""]
        while not all(taken) or spelled[0] != spelled[1]:
            side = int(bool(taken[0]) and len(spelled[1]) <= len(spelled[0]))
            if not waiting[side]:
                raise _mismatch(gold, system, taken[0] or waiting[0][-1:], taken[1] or waiting[1][-1:])
            taken[side].append(waiting[side].pop())
            spelled[side] += taken[side][-1].text
            if not spelled[side].startswith(spelled[1 - side][: len(spelled[side])]):
                raise _mismatch(gold, system, *taken)
        yield taken


def _mismatch(gold: Sentence, system: Sentence, expected: list[_Token], found: list[_Token]) -> InputError:
    said = [f"`{' '.join(token.text for token in side)}`" if side else "no more words" for side in (expected, found)]
    message = f"{system.title} has {said[1]} where the gold sentence has {said[0]}"
    here, there = system.place(found[0].line if found else 0), gold.place(expected[0].line if expected else 0)
    return InputError(Diagnostic("B002", message, here, _SAME_TEXT, related=(there,)))


def _by_form(gold: list[Row], system: list[Row]) -> Iterator[tuple[str, str]]:
    matcher = SequenceMatcher(None, [row.form.lower() for row in gold], [row.form.lower() for row in system], False)
    for left, right, size in matcher.get_matching_blocks():
        for offset in range(size):
            yield system[right + offset].id, gold[left + offset].id
