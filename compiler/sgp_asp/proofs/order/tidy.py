"""Proofs that hold only for tidy sentences. The warning C022 tells the user which pairs of rules needed one.

On arbitrary text any edit of a list can upset any regex, and a cycle of heads can send a label to any enhanced edge.
Treebanks are not like that, so a critical pair that needs such input is set aside.
"""

from collections.abc import Iterator
from dataclasses import replace
from re import escape

from sgp_asp.graphs.faults import is_forest
from sgp_asp.graphs.graph import BASIC
from sgp_asp.graphs.tokens.graph import ENHANCED_ATTRIBUTES
from sgp_asp.ir.actions.tokens import EditPairs
from sgp_asp.proofs.order import enhanced_labels
from sgp_asp.proofs.order.critical_pairs import CriticalPair
from sgp_asp.proofs.order.refute import are_same
from sgp_asp.proofs.order.rule_summary import Put, RuleSummary
from sgp_asp.proofs.order.unifier import lists
from sgp_asp.proofs.order.unifier.constraints import Constraint
from sgp_asp.proofs.order.unifier.unify import Unifier

MEANING = (
    "tidy means that items are sorted, that a regex which names a key, as /.*Case=Nom.*/ does, finds only that key's"
    " item, that a group holds no `|`, that no column is empty, that every enhanced edge has a head and a label, and"
    " that no cycle of heads makes a rule link a word to itself"
)


def needs_untidy_input(critical: CriticalPair, unifier: Unifier) -> bool:
    """True is a proof that the critical pair, of which this is the unifier, never happens in a tidy sentence."""
    put, actor, values = critical.put, critical.actor, unifier.values
    if not put or not actor.of_tokens:
        return False
    if not actor.splits and not all(_can_hold(actor, put, *it, unifier) for it in _asked_afterwards(critical, put)):
        return True
    if isinstance(action := put.action, EditPairs):
        keys, rival = values.keys[action.attribute], critical.rival
        if critical.new:
            return not lists.can_flip(action, critical.new[0][1], keys)
        if lists.agree(action, rival, tidy=True) or lists.keeps_groups(action, critical.captures, keys):
            return True
        return bool(critical.after) and lists.cuts_other_key(action, rival, keys)
    if not put.label:
        return False
    if critical.needs_empty_label:
        return not enhanced_labels.may_be_empty(put.label, tidy=True)
    if critical.stray_labels:
        tree = ((it.head, it.dependent) for it in unifier.conjunction.links if it.layer == BASIC)
        return are_same(critical.stray_labels, actor, unifier) and not is_forest(tree)
    if critical.new:
        return not enhanced_labels.can_flip(_narrowed(put, unifier), critical.new[0][1], values)
    tested = [it for attribute, it in _asked_afterwards(critical, put) if attribute == put.cell[1]]
    return bool(critical.captures) and enhanced_labels.keeps_items(put, tested, values)


def _asked_afterwards(critical: CriticalPair, put: Put) -> Iterator[tuple[str, Constraint]]:
    """The constraints that the written word must meet after the actor has run, each with its attribute."""
    for conjunction in critical.after:
        for (owner, attribute), constraint in conjunction.constraints.items():
            if (put.cell[0], owner) in critical.same:
                yield attribute, constraint
    yield from ((put.cell[1], constraint) for _, constraint in critical.new)


def _can_hold(actor: RuleSummary, put: Put, attribute: str, constraint: Constraint, unifier: Unifier) -> bool:
    """Only a rule that writes the attribute on a single word of its pattern is followed."""
    puts = [each for each in actor.puts if each.cell[1] == attribute]
    if {each.cell[0] for each in puts} != {put.cell[0]}:
        return True
    if attribute in ENHANCED_ATTRIBUTES:
        # Other matches label edges of this word too, with what their own words give.
        own = [it.label and all(cell[0] == put.cell[0] for cell in it.label.sources) for it in puts]
        known = [_narrowed(each, unifier) if is_own else each for each, is_own in zip(puts, own, strict=True)]
        return enhanced_labels.can_hold(known, constraint, unifier.values)
    edits = [it.action for it in puts if isinstance(it.action, EditPairs) and it.action.operation != "remove"]
    return len(edits) < len(puts) or lists.can_hold(edits, constraint, unifier.values.keys[attribute])


def _narrowed(put: Put, unifier: Unifier) -> Put:
    """If the label comes from a cell that can have only a few values here, so can the label."""
    if not (put.label and put.label.source):
        return put
    constraints = unifier.constraints.get(unifier.place(put.label.source), ())
    texts = {text for it in constraints for text in it.listed or () if all(each.accepts(text) for each in constraints)}
    pattern = "|".join(sorted(escape(put.label.given(text) or "") for text in texts))
    return put._replace(label=replace(put.label, pattern=pattern)) if texts else put
