"""Edits to some keys of a `Key=Value|...` list, and what they leave alone."""

import re
from collections.abc import Collection

from sgp_asp.analysis.order.needs import Need
from sgp_asp.ir.actions import Action
from sgp_asp.ir.descriptions import Matches, ValueTest
from sgp_asp.ir.items import EditPairs, key_of
from sgp_asp.ir.values import Text

# Such as `.*Number.Plur.*`, `.*Number=(Sing|Plur).*` and `.*hassubj.*`.
_LOOKS_FOR_AN_ITEM = re.compile(r"\.\*([A-Za-z_]\w*)(?:[.=](?:\w*|\((?:\?:)?\w+(?:\|\w+)*\)|\(?\[[\w-]+\]\)?))?\.\*")


def _items(action: Action) -> dict[str, list[str]] | None:
    """The items that an edit of a list names under each key; None unless they are constant."""
    if not (isinstance(action, EditPairs) and isinstance(action.value, Text)):
        return None
    items = sorted(action.value.text.split("|"))
    return {key_of(item): [other for other in items if key_of(other) == key_of(item)] for item in items}


def agree(one: Action, other: Action) -> bool:
    """Whether these are edits of a list that leave the same items in either order."""
    mine, theirs = _items(one), _items(other)
    if mine is None or theirs is None:
        return False
    assert isinstance(one, EditPairs) and isinstance(other, EditPairs)
    shared = mine.keys() & theirs.keys()
    if one.operation != other.operation:
        return not shared
    return one.operation != "put" or all(mine[key] == theirs[key] for key in shared)


def leaves_alone(action: Action, need: Need, keys: Collection[str]) -> bool:
    """Whether this edits a list, and the need only looks for items with others of the `keys`.

    That takes the keys which rules write not to be hidden in the values of other keys.
    """
    items = _items(action)
    if items is None:
        return False
    sought = [_key_sought(test) for test in need.tests]
    return all(key and key in keys and not any(key in it for each in items.values() for it in each) for key in sought)


def _key_sought(test: ValueTest) -> str | None:
    found = _LOOKS_FOR_AN_ITEM.fullmatch(test.pattern) if isinstance(test, Matches) else None
    return found[1] if found else None
