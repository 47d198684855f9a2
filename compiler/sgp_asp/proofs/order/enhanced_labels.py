"""What labelling an enhanced edge can do to the edges of its word, and to tests on them.

`#1~#2;#2:edep=obj` can make `edep=/obj/` true, but not `edep=/nsubj/`. It may replace the label of an edge, but the
word keeps all its enhanced heads. The proofs assume tidy input: each edge has a head and a label, and no column is
empty.
"""

from collections.abc import Iterator, Sequence

from sgp_asp.graphs.tokens.graph import COLUMNS
from sgp_asp.ir.descriptions import Matches, ValueTest
from sgp_asp.ir.list_values import AnyItem, LongestItem
from sgp_asp.ir.values import AttributeOf, Derived, Text
from sgp_asp.proofs.order.rule_summary import Put
from sgp_asp.proofs.order.unifier.constraints import FALL, RISE, Constraint, Move, SymbolicValue, passing
from sgp_asp.proofs.order.unifier.values import Values

_BEFORE_THE_LABEL = {"edep": "", "edom": r"[0-9.]+\|\|"}


def may_be_empty(label: SymbolicValue, tidy: bool) -> bool:
    """An empty label drops all the edges of its word."""
    match label.term:
        case AttributeOf(_, attribute) if tidy and attribute in COLUMNS:
            return False
        case Derived(AttributeOf(), LongestItem()) if tidy:
            return False
    return Matches(label.pattern).accepts("")


def _new_item(put: Put) -> Constraint | None:
    """What is known of the item that comes into the list `edep` or `edom`."""
    if not put.label or put.cell[1] not in _BEFORE_THE_LABEL:
        return None
    return passing(Matches(f"{_BEFORE_THE_LABEL[put.cell[1]]}(?:{put.label.pattern})"))


def _always_passes(put: Put, test: ValueTest, values: Values) -> bool:
    item = _new_item(put)
    if not (item and put.label and isinstance(test, AnyItem)) or may_be_empty(put.label, tidy=True):
        return False
    return not values.possible("", frozenset([item, passing(test.test).opposite]))


def _may_pass(put: Put, test: ValueTest, values: Values) -> bool:
    item = _new_item(put)
    return not (item and isinstance(test, AnyItem)) or values.possible("", frozenset([item, passing(test.test)]))


def _replaces_nothing(put: Put, values: Values) -> bool:
    """`ehead=0;edep=root` can only replace an edge that an earlier rule has made in the same way."""
    first = values.first_by_number
    is_first = first is not None and put.action is first and first.value == Text("0")
    return is_first and put.label is not None and not may_be_empty(put.label, tidy=True)


def can_flip(put: Put, constraint: Constraint, values: Values) -> bool:
    """Whether the write can make the constraint true. The new item is the only one that comes; any other may go."""

    def moves(test: ValueTest) -> Iterator[Move]:
        if _may_pass(put, test, values):
            yield RISE
        if not (_always_passes(put, test, values) or _replaces_nothing(put, values)):
            yield FALL

    return constraint.can_come_true(moves)


def keeps_items(put: Put, constraints: Sequence[Constraint], values: Values) -> bool:
    """Whether the items that pass the tests of these constraints, and so what groups capture, stay the same."""
    tests = [test for constraint in constraints for test in constraint.tests]
    return bool(tests) and _replaces_nothing(put, values) and not any(_may_pass(put, it, values) for it in tests)


def can_hold(puts: Sequence[Put], constraint: Constraint, values: Values) -> bool:
    """Whether the constraint can be met after these writes, which are all that a rule does to the word's edges."""
    last = puts[-1]
    is_cleared = puts[0].outcome.is_constant and all(put.label for put in puts)

    def verdicts(test: ValueTest) -> list[bool]:
        # An edge from a word to itself may leave a label without a head, which `edom` does not list.
        if len(puts) == 1 and last.cell[1] == "edep" and _always_passes(last, test, values):
            return [True]
        if is_cleared and isinstance(test, AnyItem) and not any(_may_pass(put, test, values) for put in puts[1:]):
            return [False]
        return [False, True]

    return constraint.can_hold(verdicts)
