"""What keeps a sentence from being a tree: a cycle, a word with two heads, or a second root.

`heads[n]` is the head of word n: 0 for a root, `UNATTACHED` for none. Item 0 stands for no word, so the sentence
"dogs bark" is `[UNATTACHED, 2, 0]`.
"""

from collections.abc import Iterable, Sequence
from itertools import groupby

UNATTACHED = -1
NO_WORD = 0xFF
"""Where the heads of a short sentence are bytes, the first number that is no word's."""


def cycles(heads: Sequence[int]) -> list[list[int]]:
    """The words of each cycle, from its first word and from dependent to head."""
    found = []
    reached_from = [0] * len(heads)
    for start in range(1, len(heads)):
        word = start
        while word > 0 and not reached_from[word]:
            reached_from[word] = start
            word = heads[word]
        if word > 0 and reached_from[word] == start:
            cycle = [word]
            while (word := heads[word]) != cycle[0]:
                cycle.append(word)
            first = cycle.index(min(cycle))
            found.append(cycle[first:] + cycle[:first])
    return found


def are_rooted(sentences: Sequence[bytes]) -> bool:
    """Whether every word is under a root. Each sentence is its HEAD column, and has fewer than `NO_WORD` words."""
    for steps, group in groupby(sorted(sentences, key=len), key=lambda heads: len(heads).bit_length()):
        members = list(group)
        tables = list(map(_as_table, members))
        for _ in range(steps):
            tables = list(map(bytes.translate, tables, tables))
        if b"".join(map(bytes.translate, members, tables)).strip(b"\0"):
            return False
    return True


def _as_table(heads: bytes) -> bytes:
    """Translated by itself, the table leads twice as far up. In the end a word under a root leads to 0, as 0 does."""
    return (b"\0" + heads).ljust(256, b"\xff")


def find_cycle(heads: Sequence[int]) -> list[int]:
    """The first of the `cycles`; empty if there is none."""
    found = cycles(heads)
    return found[0] if found else []


def second_root(heads: Sequence[int]) -> int | None:
    return heads.index(0, heads.index(0) + 1) if heads.count(0) > 1 else None


def heads_of(size: int, edges: Iterable[tuple[int, int]]) -> tuple[list[int], list[int]]:
    """The heads of nodes 0 to `size - 1`, given (head, dependent) pairs; and the words that get more than one.

    The last head of a word counts.
    """
    heads, doubled = [UNATTACHED] * size, []
    for head, dependent in edges:
        if heads[dependent] != UNATTACHED:
            doubled.append(dependent)
        heads[dependent] = head
    return heads, doubled


def is_forest(edges: Iterable[tuple[str, str]]) -> bool:
    """Whether (head, dependent) pairs of IDs have no cycle and no word with two heads. Words may be unattached."""
    numbers: dict[str, int] = {}
    numbered = [
        (numbers.setdefault(head, len(numbers) + 1), numbers.setdefault(dependent, len(numbers) + 1))
        for head, dependent in edges
    ]
    heads, doubled = heads_of(len(numbers) + 1, numbered)
    return not doubled and not cycles(heads)
