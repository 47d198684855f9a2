"""The warning for siblings whose written order was probably not meant as a condition on the order of the words."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from sgp_asp.diagnostics import Diagnostic, Source
from sgp_asp.dialects.semgrex.patterns.scope import HIDDEN
from sgp_asp.dialects.semgrex.patterns.tokens import Token, span_of
from sgp_asp.ir.patterns import Condition, Distance, conjuncts

_SUBJECT = re.compile("su?bj|suj", re.IGNORECASE)


class Sibling(NamedTuple):
    """An edge in an ordered pattern. `piece` counts the `:` before it, and `after` is the edge that it must follow."""

    relation: Token
    dependent: str
    piece: int
    after: "Sibling | None"


def hidden_by_order(
    siblings: Sequence[Sibling], conditions: Sequence[Condition], source: Source, classic: bool
) -> Diagnostic | None:
    """At most one warning for a pattern. A `classic` rule was written for a tool that has always kept the order."""
    for later in siblings:
        earlier = later.after
        if earlier and _looks_unmeant(earlier, later, classic) and not _is_stated(earlier, later, conditions):
            first, second = span_of(source, earlier.relation), span_of(source, later.relation)
            message = f"`{second.text}` matches only to the right of `{first.text}`, because it is written after it"
            hint = "put `unordered` before the pattern; if you mean this order, say so with `..`, `>++` or `>--`"
            return Diagnostic("R056", message, second.place(), hint, "warning")
    return None


def _looks_unmeant(earlier: Sibling, later: Sibling, classic: bool) -> bool:
    """Named words in one row look like a picture of the sentence, and equal labels lose nothing by an order."""
    relations = earlier.relation, later.relation
    if relations[0]["label"] == relations[1]["label"]:
        return False
    if earlier.piece != later.piece:
        return True
    return not classic and (
        any(relation["operator"] == "<" for relation in relations)
        or any(each.dependent.startswith(HIDDEN) for each in (earlier, later))
        or bool(_SUBJECT.search(relations[1]["label"] or ""))
    )


def _is_stated(earlier: Sibling, later: Sibling, conditions: Sequence[Condition]) -> bool:
    """Whether the pattern itself speaks of where these words stand."""
    if any(len(each.relation["operator"]) > 1 for each in (earlier, later)):
        return True
    words = {earlier.dependent, later.dependent}
    orders = (order for order in conjuncts(*conditions) if isinstance(order, Distance))
    return any(
        not words.isdisjoint((order.left, order.right)) and order.span.text.startswith((".", "-", "$"))
        for order in orders
    )
