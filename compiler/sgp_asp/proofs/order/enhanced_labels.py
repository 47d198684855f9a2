"""Whether labelling an enhanced edge can change a test on the edges of its word.

`#1~#2;#2:edep=obj` can make `edep=/obj/` true, but not `edep=/nsubj/`. The proofs assume that each edge has a head.
"""

import re
from collections.abc import Iterator

from sgp_asp.ir.descriptions import Matches, ValueTest
from sgp_asp.ir.list_values import AnyItem
from sgp_asp.proofs.order.rule_summary import Put
from sgp_asp.proofs.order.unifier.constraints import FALL, RISE, Constraint, Move, passing
from sgp_asp.proofs.order.unifier.values import Values

_BEFORE_THE_LABEL = {"edep": "", "edom": r"[0-9.]+\|\|"}


def can_flip(put: Put, constraint: Constraint, values: Values) -> bool:
    """The new item is the only one that comes, and any other may go."""
    attribute, label = put.cell[1], put.label
    if not label or attribute not in _BEFORE_THE_LABEL:
        return True
    item = passing(Matches(f"{_BEFORE_THE_LABEL[attribute]}(?:{label.pattern})"))
    # An empty label drops all edges, and one on an edge from the word to itself may end up without a head.
    stays = attribute == "edep" and not re.fullmatch(label.pattern, "")

    def moves(test: ValueTest) -> Iterator[Move]:
        inner = passing(test.test) if isinstance(test, AnyItem) else None
        if not inner or values.possible("", frozenset([item, inner])):
            yield RISE
        if not (inner and stays) or values.possible("", frozenset([item, inner.opposite])):
            yield FALL

    return constraint.can_come_true(moves)
