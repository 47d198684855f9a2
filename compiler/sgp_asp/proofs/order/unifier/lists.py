"""Edits to some keys of a `Key=Value|...` list, and what they leave alone.

On arbitrary text any edit can upset any regex, if only by sorting. So `agree` and `after_edit` always hold, and the
rest holds for tidy lists: they are sorted, a regex that names a key finds only that key's item, and no captured
group brings a `|` with it.
"""

import re
from collections.abc import Collection, Iterator
from functools import lru_cache
from itertools import chain, islice, product
from typing import NamedTuple

from sgp_asp.ir.actions import Action
from sgp_asp.ir.actions.tokens import EditPairs, key_of
from sgp_asp.ir.descriptions import Matches, ValueTest
from sgp_asp.ir.values import Joined, Text
from sgp_asp.proofs.order.unifier.constraints import FALL, RISE, Constraint, Move, passing
from sgp_asp.proofs.values.domains import domain

# Such as `Number.Plur`, `Number=(Sing|Plur)`, `Person.([0-9])`, `Mood.[^|]+` and `hassubj`.
_PIECE = re.compile(r"(\w+)(?:[.=]((?:\w|\((?:\?:)?\w+(?:\|\w+)*\)|\(?\[(?:\w(?:-\w)?)+\]\+?\)?|\(?\[\^\|\]\+\)?)*))?")
_GAP = re.compile(r"(?:\\\|\?)?(?:\(\.\*\??\)|\.\*\??)")
_CAPTURED = "\0"
_MOST_EXAMPLES = 8

Items = dict[str, list[str]]


class _Piece(NamedTuple):
    """What a regex looks for between two `.*`. `last` says that no `.*` follows."""

    pattern: str
    word: str
    value: str | None
    last: bool

    def is_in(self, item: str) -> bool:
        return Matches(self.pattern + "$" * self.last, whole=False).accepts(item)


@lru_cache(maxsize=4096)
def _pieces(pattern: str) -> tuple[_Piece, ...]:
    """None at all unless the regex only looks for items."""
    lead, *parts = _GAP.split(pattern)
    is_open = parts[-1:] == [""]
    found = [_PIECE.fullmatch(part) for part in parts[: len(parts) - is_open]]
    if lead or not all(it and it[0].count("(") == it[0].count(")") for it in found):
        return ()
    return tuple(_Piece(it[0], it[1], it[2], it is found[-1] and not is_open) for it in filter(None, found))


def items_of(action: Action | None) -> Items | None:
    """The items that an edit of a list names under each key; None unless the keys are constant."""
    if not isinstance(action, EditPairs):
        return None
    parts = action.value.parts if isinstance(action.value, Joined) else [action.value]
    items = sorted("".join(part.text if isinstance(part, Text) else _CAPTURED for part in parts).split("|"))
    found = {key_of(item): [other for other in items if key_of(other) == key_of(item)] for item in items}
    return None if any(_CAPTURED in key for key in found) else found


def _is_constant(items: Items) -> bool:
    return not any(_CAPTURED in item for item in chain(*items.values()))


def agree(one: Action, other: Action | None, tidy: bool = False) -> bool:
    """Whether these are edits of a list that leave the same items in either order."""
    if not (isinstance(one, EditPairs) and isinstance(other, EditPairs)):
        return False
    mine, theirs = items_of(one), items_of(other)
    if mine is None or theirs is None or not (tidy or (_is_constant(mine) and _is_constant(theirs))):
        return False
    shared = {key: mine[key] for key in mine.keys() & theirs.keys()}
    if one.operation != other.operation:
        return not shared
    return one.operation != "put" or (_is_constant(shared) and all(shared[key] == theirs[key] for key in shared))


def after_edit(action: Action) -> Constraint | None:
    """Something that is true of any list straight after the edit."""
    if not (isinstance(action, EditPairs) and action.operation == "put" and isinstance(action.value, Text)):
        return None
    return passing(Matches(rf"(?:.*\|)?{re.escape(action.value.text.partition('|')[0])}(?:\|.*)?"))


def can_flip(action: EditPairs, constraint: Constraint, keys: Collection[str]) -> bool:
    """Whether the edit can make a tidy list meet the constraint. `keys` are those that any rule writes."""
    items = items_of(action)
    return items is None or constraint.can_come_true(lambda test: _moves(action, items, test, keys))


def _moves(action: EditPairs, items: Items, test: ValueTest, keys: Collection[str]) -> Iterator[Move]:
    pieces = _pieces(test.pattern) if isinstance(test, Matches) and test.whole else ()
    if not pieces:
        yield from (RISE, FALL)
    elif _buries(action, items, pieces[-1], keys):
        yield FALL
        return
    for piece, key in product(pieces, items):
        yield from _piece_moves(piece, action.operation, key, items[key], piece.word in keys)


def _follows(key: str, other: str) -> bool:
    return f"{key}=".lower() > f"{other}=".lower()


def _buries(action: EditPairs, items: Items, piece: _Piece, keys: Collection[str]) -> bool:
    """Whether the piece must end the list, and the edit puts an item after it."""
    later = (key for key in items if _follows(key, piece.word) and piece.word not in items[key][-1])
    return piece.last and piece.word in keys and action.operation != "remove" and any(later)


def _piece_moves(piece: _Piece, operation: str, key: str, items: list[str], names_key: bool) -> Iterator[Move]:
    """What the edit of one key can do to whether the piece is found."""
    if piece.last and (not names_key or _follows(key, piece.word)):
        yield RISE if operation == "remove" else FALL
    found = any(map(piece.is_in, items))
    if names_key and piece.word not in key and not found:
        return
    if operation == "remove":
        yield FALL
    elif piece.value is None and piece.word in key and not piece.last:
        yield RISE
    elif operation == "merge" or len(items) > 1 or _CAPTURED in items[0]:
        yield from (RISE, FALL)
    else:
        yield from [RISE] * found + [FALL] * (not (found and names_key))


def keeps_groups(action: EditPairs, patterns: Collection[str | None], keys: Collection[str]) -> bool:
    """Whether these regexes capture the same in a tidy list after the edit. None stands for a copy of it all."""
    items = items_of(action)
    sought = [_pieces(pattern) if pattern and "(.*" not in pattern else () for pattern in patterns]
    if items is None or not (sought and all(sought)):
        return False
    return all(
        piece.word in keys and not any(piece.word in item for item in chain(*items.values()))
        for piece in chain(*sought)
    )


def examples(test: ValueTest, keys: Collection[str]) -> Iterator[str]:
    """Natural lists that have what a regex looks for, or some of it."""
    pieces = _pieces(test.pattern) if isinstance(test, Matches) and test.whole else ()
    options = [_items_with(piece) for piece in pieces]
    yield from map("|".join, islice(product(*options), _MOST_EXAMPLES) if options else ())
    yield from chain(*options)
    for at, piece in enumerate(pieces):
        for key in () if piece.word in keys or piece.value is not None else sorted(keys):
            yield "|".join(f"{key}={piece.word}" if at == it else each[0] for it, each in enumerate(options))


def _items_with(piece: _Piece) -> list[str]:
    if not piece.value:
        return [piece.word if piece.value is None else f"{piece.word}=a"]
    test = Matches(piece.value)
    values = list(filter(test.accepts, domain(frozenset([test]), copies=2).values)) or ["_"]
    return [f"{piece.word}={value}" for value in values]
