"""Edits to some keys of a `Key=Value|...` list, and what they leave alone.

On arbitrary text any edit can upset any regex, if only by sorting. So `agree` and `can_follow` always hold, and the
rest holds for tidy lists: they are sorted, a regex that names a key finds only that key's item, and no captured
group brings a `|` with it.
"""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from itertools import chain, combinations, islice, product
from typing import NamedTuple

from sgp_asp.ir.actions import Action, SetAttribute
from sgp_asp.ir.actions.tokens import EditPairs, key_of
from sgp_asp.ir.descriptions import Matches, ValueTest
from sgp_asp.ir.values import AttributeOf, Derived, Group, Joined, Text
from sgp_asp.proofs.order.unifier.constraints import FALL, RISE, Constraint, Move, passing
from sgp_asp.proofs.order.unifier.regex_parts import results
from sgp_asp.proofs.values.domains import domain

# Such as `Number.Plur`, `Number=(Sing|Plur)`, `Person.([0-9])`, `Mood.[^|]+` and `hassubj`.
_PIECE = re.compile(r"(\w+)(?:[.=]((?:\w|\((?:\?:)?\w+(?:\|\w+)*\)|\(?\[(?:\w(?:-\w)?)+\]\+?\)?|\(?\[\^\|\]\+\)?)*))?")
_GAP = re.compile(r"(?:\\\|\?)?(?:\(\.\*\??\)|\.\*\??)")
_CUT = re.compile(r"\(\.\*\)(\w+)[.=]\[\^\|\]\+\\\|\?\(\.\*\)")
"""Such as `(.*)Mood.[^|]+\\|?(.*)`, whose two groups are the list without that key."""
_MOST_VARIANTS = 24
_MOST_MIXTURES = 200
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
        return passing(Matches(self.pattern + "$" * self.last, whole=False)).accepts(item)


@lru_cache(maxsize=4096)
def _pieces(pattern: str) -> tuple[_Piece, ...]:
    """None at all unless the regex only looks for items."""
    lead, *parts = _GAP.split(pattern)
    is_open = parts[-1:] == [""]
    found = [_PIECE.fullmatch(part) for part in parts[: len(parts) - is_open]]
    if lead or not all(it and it[0].count("(") == it[0].count(")") for it in found):
        return ()
    return tuple(_Piece(it[0], it[1], it[2], it is found[-1] and not is_open) for it in filter(None, found))


@lru_cache(maxsize=4096)
def items_of(action: Action | None) -> Items | None:
    """The items that an edit of a list names under each key; None unless the keys are constant."""
    if not isinstance(action, EditPairs):
        return None
    parts = action.value.parts if isinstance(action.value, Joined) else [action.value]
    found = _by_key("".join(part.text if isinstance(part, Text) else _CAPTURED for part in parts))
    return None if any(_CAPTURED in key for key in found) else found


def _by_key(text: str) -> Items:
    items = sorted(text.split("|"))
    return {key_of(item): [other for other in items if key_of(other) == key_of(item)] for item in items}


@lru_cache(maxsize=4096)
def _variants(action: EditPairs) -> list[Items] | None:
    """`items_of`, once for each text that a group such as `(Sing|Plur)` can capture."""
    if (items := items_of(action)) is None:
        return None
    parts = action.value.parts if isinstance(action.value, Joined) else [action.value]
    options = [
        [part.text] if isinstance(part, Text) else (isinstance(part, Derived) and results(part.function)) or [_CAPTURED]
        for part in parts
    ]
    texts = list(islice(product(*options), _MOST_VARIANTS + 1))
    return [items] if len(texts) > _MOST_VARIANTS else [_by_key("".join(text)) for text in texts]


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


def can_follow(action: Action, constraint: Constraint, possible: Callable[[frozenset[Constraint]], bool]) -> bool:
    """Whether any list, tidy or not, can meet the constraint straight after the edit, which leaves its items in it."""
    if not (isinstance(action, EditPairs) and action.operation == "put" and isinstance(action.value, Text)):
        return True
    items = action.value.text.split("|")

    def verdicts(test: ValueTest) -> list[bool]:
        first, *others = _pieces_of(test)
        return [True] if not (others or first.last) and any(map(first.is_in, items)) else [False, True]

    if all(map(_pieces_of, constraint.tests)):
        return constraint.can_hold(verdicts)
    return possible(frozenset([constraint, passing(Matches(rf"(?:.*\|)?{re.escape(items[0])}(?:\|.*)?"))]))


def can_flip(action: EditPairs, constraint: Constraint, keys: Collection[str]) -> bool:
    """Whether the edit can make a tidy list meet the constraint. `keys` are those that any rule writes."""
    variants = _variants(action)
    return variants is None or any(constraint.can_come_true(partial(_moves, action, it, keys)) for it in variants)


def can_hold(edits: Sequence[EditPairs], constraint: Constraint, keys: Collection[str]) -> bool:
    """Whether a tidy list can meet the constraint after all these edits, none of which removes a key."""
    named = [items for edit in edits if (items := items_of(edit))]
    if len(named) < len(edits):
        return True
    # The constant items that no other edit can replace.
    sure = {
        key: texts
        for edit, items in zip(edits, named, strict=True)
        for key, texts in items.items()
        if edit.operation == "put" and _is_constant({key: texts}) and sum(key in each for each in named) == 1
    }

    def verdicts(test: ValueTest) -> list[bool]:
        if not (pieces := _pieces_of(test)):
            return [False, True]
        if any(_buries(edit, items, pieces[-1], keys) for edit, items in zip(edits, named, strict=True)):
            return [False]
        if any(it.word in sure and not any(map(it.is_in, chain(*sure.values()))) for it in pieces):
            return [False]
        return [True] if sure and not pieces[-1].last and test.accepts(_text(sure)) else [False, True]

    return constraint.can_hold(verdicts)


def cuts_other_key(action: EditPairs, other: Action | None, keys: Collection[str]) -> bool:
    """Whether `other` only cuts a key out of a tidy list, as `morph=$1$2` can, and one that the edit does not name."""
    match other:
        case SetAttribute(node, attribute, Joined((Derived(source, Group(pattern, 1) as group), after))):
            cut, items = _CUT.fullmatch(pattern), items_of(action)
            if source != AttributeOf(node, attribute) or after != Derived(source, replace(group, index=2)):
                return False
            return bool(cut and items and cut[1] in keys and not any(cut[1] in it for it in chain(*items.values())))
    return False


def _pieces_of(test: ValueTest) -> tuple[_Piece, ...]:
    return _pieces(test.pattern) if isinstance(test, Matches) and test.whole else ()


def _moves(action: EditPairs, items: Items, keys: Collection[str], test: ValueTest) -> Iterator[Move]:
    pieces = _pieces_of(test)
    if not pieces:
        yield from (RISE, FALL)
    elif _buries(action, items, pieces[-1], keys):
        yield FALL
        return
    for piece, key in product(pieces, items):
        yield from _piece_moves(piece, action.operation, key, items[key], piece.word in keys)


def _text(items: Items) -> str:
    return "|".join(sorted(chain(*items.values()), key=str.lower))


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
    pieces = _pieces_of(test)
    options = [_items_with(piece) for piece in pieces]
    yield from map("|".join, islice(product(*options), _MOST_EXAMPLES) if options else ())
    yield from chain(*options)
    for at, piece in enumerate(pieces):
        for key in () if piece.word in keys or piece.value is not None else sorted(keys):
            yield "|".join(f"{key}={piece.word}" if at == it else each[0] for it, each in enumerate(options))


def mixtures(tests: Collection[ValueTest], keys: Collection[str]) -> Iterator[str]:
    """Sorted lists of up to three items that the regexes look for, also under keys where they do not belong."""
    pieces = list(dict.fromkeys(piece for test in tests for piece in _pieces_of(test)))
    loose = list(dict.fromkeys(piece.word for piece in pieces if piece.value is None and piece.word not in keys))
    items = dict.fromkeys(item for piece in pieces for item in _items_with(piece)[:2])
    items |= dict.fromkeys(f"{key}={word}" for word in loose for key in "AZ")
    groups = (group for size in (1, 2, 3) for group in combinations(sorted(items, key=str.lower), size))
    yield from map("|".join, islice(groups, _MOST_MIXTURES))
    yield from (f"{key}={word}" for word in loose for key in sorted(keys))


def _items_with(piece: _Piece) -> list[str]:
    if not piece.value:
        return [piece.word if piece.value is None else f"{piece.word}=a"]
    test = Matches(piece.value)
    values = list(filter(test.accepts, domain(frozenset([test]), copies=2).values)) or ["_"]
    return [f"{piece.word}={value}" for value in values]
