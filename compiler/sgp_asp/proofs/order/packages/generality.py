"""Whether one rule is an exception to another: its pattern asks for all that the other's does, and for more.

`X -[obj]-> Y; Y [upos=PRON]` is an exception to `X -[obj]-> Y`. The default's `without` clauses are left aside, since
the two rules compete only where both match.
"""

from sgp_asp.proofs.order.rule_summary import RuleSummary
from sgp_asp.proofs.order.unifier.unify import Unifier
from sgp_asp.proofs.order.unifier.values import Values


def is_exception(rule: RuleSummary, default: RuleSummary, values: Values) -> bool:
    if not _implies(rule, default, values):
        return False
    return not _implies(default, rule, values) or _negations(rule) > _negations(default)


def _implies(rule: RuleSummary, other: RuleSummary, values: Values) -> bool:
    """Whether each match of the rule contains one of the other's pattern."""
    for conjunction in rule.conjunctions:
        unifier = Unifier(values, one_head=False)
        unifier.add(conjunction)
        if unifier.settle() and not unifier.violates(other.conjunctions):
            return False
    return True


def _negations(rule: RuleSummary) -> int:
    return min((len(conjunction.negations) for conjunction in rule.conjunctions), default=0)
