"""Unicode, cut into the few groups of characters that some regexes tell apart."""

import re
import string
import sys
from array import array
from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import chain, pairwise
from typing import NamedTuple

from sgp_asp import regexes

LEADING_FLAGS = re.compile(r"(?:\(\?[aisum]+\))+")
"""Flags for a whole regex, as in `(?ai)à`. They must stay in front: to `regex`, `(?ai:à)` means something else."""

_END = sys.maxunicode + 1
_SURROGATES = range(0xD800, 0xE000)
_NEVER_IN_A_FIELD = "\t\n\r"
_READABLE = string.ascii_lowercase + string.ascii_uppercase + string.digits + string.punctuation
_NAMES_OTHER_CHARACTERS = re.compile(r"\\[A-Za-z0-9]|\[:|\(\?")


class Letters(NamedTuple):
    """Characters that all fit just the regexes in `fitting`."""

    fitting: frozenset[str]
    ranges: list[range]

    def members(self) -> Iterator[str]:
        """The most readable first."""
        return map(chr, chain.from_iterable(self.ranges))


@cache
def _all_characters() -> str:
    return array("I", range(_END)).tobytes().decode(f"utf-32-{sys.byteorder[0]}e", "surrogatepass")


@lru_cache(maxsize=4096)
def _borders(character: str) -> frozenset[int]:
    """Code points that include all those at which a regex for one character changes its answer."""
    if not _NAMES_OTHER_CHARACTERS.search(character):
        return frozenset(ord(named) + offset for named in character for offset in (0, 1))
    flags = LEADING_FLAGS.match(character)
    start = flags.end() if flags else 0
    runs = regexes.compiled(f"{character[:start]}(?:{character[start:]})+").finditer(_all_characters())
    return frozenset(border for run in runs for border in run.span())


def _readability(codes: range) -> tuple[int, bool, bool, int]:
    """Any letter comes before a space, since a file loses the spaces around a value."""
    first = chr(codes[0])
    rank = _READABLE.index(first) if first in _READABLE else len(_READABLE)
    return rank, not first.isalpha(), not first.isprintable(), codes[0]


@lru_cache(maxsize=1024)
def alphabet(characters: frozenset[str]) -> list[Letters]:
    """Every character that a field can hold, grouped by which of these regexes it fits."""
    borders = {*range(129), ord("à"), _SURROGATES.start, _SURROGATES.stop, _END}.union(*map(_borders, characters))
    tests = [(character, regexes.compiled(character).fullmatch) for character in characters]
    groups: dict[frozenset[str], list[range]] = {}
    for codes in sorted((range(*ends) for ends in pairwise(sorted(borders))), key=_readability):
        first = chr(codes[0])
        if first not in _NEVER_IN_A_FIELD and codes[0] not in _SURROGATES:
            groups.setdefault(frozenset(character for character, fits in tests if fits(first)), []).append(codes)
    return [Letters(*group) for group in groups.items()]
