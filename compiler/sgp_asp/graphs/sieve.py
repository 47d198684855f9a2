"""Passing over the sentences that lack a text which every match needs, without making trees of them.

A malformed sentence must still be reported. So those passed over are checked all together, and if there is any doubt
about one of them, all are read in the usual way, which finds the fault and words it.
"""

import re
from collections.abc import Callable, Collection, Sequence
from itertools import chain, compress, count, repeat
from operator import not_
from unicodedata import is_normalized

from sgp_asp import limits
from sgp_asp.graphs.faults import NO_WORD, are_rooted

_NO_WORD_LINE = re.compile(rb"\n(?:#.*+|[0-9]{1,9}+[-.](?!0+\t)[0-9]{1,9}+(?:\t[^\t\n]*+){9}(?![^\n]))")
_ID_AND_HEAD = re.compile(rb"\n([^\t]*+)." + rb"[^\t]*+." * 5 + rb"([^\t]*+)")
_ALL_BUT_SEPARATORS = bytes(range(256)).translate(None, b"\t\n")
_BARE_LINE = b"\n" + b"\t" * 9
_OPENER = b"\n0\t\t\t\t\t\t%d\t\t\t\n" % NO_WORD
"""The line put before each sentence. Its ID and its head show where to cut those two columns apart again."""
_NUMBERS = {b"%d" % number: number for number in range(NO_WORD + 1)}
_COUNTING = bytes(range(1, NO_WORD))
_LONG_LINE = 500

Clue = Sequence[Collection[str]]
"""Sets of texts. A line must have one of each, in this order."""


def sifted(clues: Sequence[Clue], bodies: Sequence[str]) -> Sequence[int]:
    """The indices of the sentences that have to be read: at least those that have a line for each clue."""
    kept: Sequence[int] = range(len(bodies))
    for clue in clues:
        kept = list(compress(kept, map(_finder(clue), map(bodies.__getitem__, kept))))
    # Rules see composed accents, whatever the file has.
    accented = compress(count(), map(not_, map(str.isascii, bodies)))
    chosen = {*kept, *(index for index in accented if not is_normalized("NFC", bodies[index]))}
    others = [body for index, body in enumerate(bodies) if index not in chosen]
    return sorted(chosen) if others and _are_plain_trees(others) else range(len(bodies))


def _finder(clue: Clue) -> Callable[[str], object]:
    """A very long line counts as a find, since trying each place in it could take for ever."""
    first, *others = ("|".join(map(re.escape, sorted(texts))) for texts in clue)
    rest = "".join(f"(?>.*?(?:{texts}))" for texts in others)
    return re.compile(f"(?:{first})(?:.{{{_LONG_LINE}}}|{rest})").search


def _are_plain_trees(bodies: Sequence[str]) -> bool:
    limit = limits.current()
    if (longest := max(map(len, bodies))) > limit.line_length:
        return False
    if longest >= limit.sentence_length and max(map(str.count, bodies, repeat("\n"))) >= limit.sentence_length:
        return False
    words = _NO_WORD_LINE.sub(b"", _OPENER.join([b"", *[body.encode(errors="replace") for body in bodies]]))
    separators = words.translate(None, _ALL_BUT_SEPARATORS)
    if separators != _BARE_LINE * (len(separators) // len(_BARE_LINE)):
        return False
    try:
        numbers = bytes(map(_NUMBERS.__getitem__, chain.from_iterable(_ID_AND_HEAD.findall(words))))
    except KeyError:
        return False
    ids, heads = numbers[::2].split(b"\0")[1:], numbers[1::2].split(bytes([NO_WORD]))[1:]
    well_numbered = len(ids) == len(heads) == len(bodies) and all(ids) and all(map(_COUNTING.startswith, ids))
    return well_numbered and are_rooted(heads)
