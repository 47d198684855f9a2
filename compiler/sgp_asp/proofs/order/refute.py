"""Proofs that a critical pair cannot happen, and that a rule cannot match again after it has been applied.

The conditions from before and after the write are all stated about the input sentence, in one `Unifier`. If they
contradict one another, the pair is refuted. A condition that cannot be traced back to the input is dropped, which
can lose a proof but never makes a false one.
"""

from collections.abc import Sequence
from functools import partial

from sgp_asp.graphs.graph import BASIC
from sgp_asp.ir import logic
from sgp_asp.ir.actions.tokens import EditPairs, FirstMatchOnly
from sgp_asp.ir.values import readings, variable_of
from sgp_asp.proofs.order.critical_pairs import CriticalPair, VariablePairs
from sgp_asp.proofs.order.rule_summary import NOTHING, NewLink, Put, RuleSummary, same_attribute
from sgp_asp.proofs.order.unifier import lists
from sgp_asp.proofs.order.unifier.conjunctions import Conjunction, PatternLink
from sgp_asp.proofs.order.unifier.constraints import LABEL, SENTENCE, UNKNOWN, Cell, Constraint, SymbolicValue
from sgp_asp.proofs.order.unifier.unify import Unifier
from sgp_asp.proofs.order.unifier.values import Values


def unified(critical: CriticalPair, values: Values) -> Unifier | None:
    """What is surely so wherever the critical pair happens. None is a proof that it never does."""
    put = critical.put
    if (
        put
        and critical.new
        and not lists.can_follow(put.action, critical.new[0][1], partial(values.possible, put.cell[1]))
    ):
        return None
    return _unifier(critical, Unifier(values, critical.actor.of_tokens), (), guessing=False)


def likely_unifier(critical: CriticalPair, values: Values, one_head: bool, also_same: VariablePairs) -> Unifier | None:
    """A unifier in which the critical pair may well happen: what must hold afterwards is traced back to the input."""
    return _unifier(critical, Unifier(values, one_head), also_same, guessing=True)


def _unifier(critical: CriticalPair, unifier: Unifier, also_same: VariablePairs, guessing: bool) -> Unifier | None:
    for conjunction in critical.before:
        unifier.add(conjunction)
    unifier.conjunction.apart += [(new, old) for new in critical.actor.new_nodes for old in unifier.conjunction.nodes]
    ends = {link.name: link for conjunction in (*critical.before, *critical.after) for link in conjunction.links}
    for one, other in (*critical.same, *also_same):
        for pair in zip(ends[one][:3], ends[other][:3], strict=True) if {one, other} <= ends.keys() else [(one, other)]:
            unifier.merge(*pair)
    for cell, constraint in critical.old:
        unifier.ask(cell, constraint)
    for outcome, constraint in critical.new:
        unifier.ask_of(outcome, constraint, guessing)
    for conjunction in critical.after:
        if not _add_after(unifier, critical, conjunction, guessing):
            return None
    if not unifier.settle():
        return None
    if critical.twins is not None and all(unifier.find(one) == unifier.find(other) for one, other in critical.twins):
        return None
    if critical.values and are_same(critical.values, critical.actor, unifier):
        return None
    return None if unifier.violates(unifier.conjunction.negations) else unifier


def are_same(written: Sequence[SymbolicValue], actor: RuleSummary, unifier: Unifier) -> bool:
    """Whether two matches compute their value in one way from the same cells, which the actor leaves alone."""
    terms = []
    for value in written:
        if not value.term or actor.splits or any(actor.writes(cell[1]) for cell in value.sources):
            return False
        names = {name: unifier.find(name) for name in map(variable_of, readings(value.term))}
        terms.append(logic.renamed_value(value.term, names))
    return terms[0] == terms[1]


def _add_after(unifier: Unifier, critical: CriticalPair, conjunction: Conjunction, guessing: bool) -> bool:
    """What the actor cannot have changed was so before it ran. Of the rest, a proof may only use what it surely did."""
    actor = critical.actor
    if actor.splits and not guessing:
        return True
    unifier.add_frame(
        Conjunction(conjunction.nodes, apart=conjunction.apart) if actor.reorders and not guessing else conjunction
    )
    if not unifier.close():
        return False
    for link in conjunction.links:
        if link != critical.made:
            _add_later_link(unifier, critical, link, guessing)
        elif guessing and (source := _copied_head(critical.put)):
            unifier.conjunction.links.append(link._replace(dependent=source))
    if not unifier.close():
        return False
    for cell, constraint in conjunction.constraints.items():
        _add_later_constraint(unifier, critical, cell, constraint, guessing)
    if guessing:
        unifier.add(Conjunction(compares=conjunction.compares, lookups=conjunction.lookups, paths=conjunction.paths))
    return True


def _add_later_link(unifier: Unifier, critical: CriticalPair, link: PatternLink, guessing: bool) -> None:
    actor, cell = critical.actor, (link.dependent, "head" if link.layer == BASIC else "edom")
    put = _last_put(unifier, critical, cell) if actor.of_tokens and link.layer == BASIC else None
    if (
        put
        and put.head
        and (guessing or (put is critical.put and (put.head, put.cell[0]) in unifier.conjunction.apart))
    ):
        unifier.merge(put.head, link.head)
    elif guessing and (source := _copied_head(put)):
        unifier.conjunction.links.append(link._replace(dependent=source))
    elif guessing or not (actor.writes(cell[1]) if actor.of_tokens else actor.new_links):
        unifier.conjunction.links.append(link)


def _copied_head(put: Put | None) -> str | None:
    """The word whose head the write copies, as `#1:head=$1` does after `head=/(.*)/`."""
    source = put.outcome.source if put and put.cell[1] == "head" and put.outcome.copies else None
    return source[0] if source and source[1] == "head" else None


def _add_later_constraint(
    unifier: Unifier, critical: CriticalPair, cell: Cell, constraint: Constraint, guessing: bool
) -> None:
    actor, put = critical.actor, _last_put(unifier, critical, cell)
    outcomes = [each.outcome for each in actor.puts if same_attribute(each.cell[1], cell[1])]
    outcomes += [new.label for new in actor.new_links if cell[1] == LABEL]
    if critical.made and cell[0] == critical.made.name:
        return
    if all(outcome.rules_out(constraint) for outcome in outcomes):
        # Nothing that the actor writes would do, so the value is the old one.
        unifier.ask(cell, constraint)
        if put:
            unifier.refute()
        elif outcomes:
            unifier.conjunction.negations += _matching(actor, cell[0])
    elif put:
        # Among tokens, another match may write there too, and a list is edited in steps.
        last = put is critical.put and all(outcome.trust != "guess" for outcome in outcomes)
        if guessing or last or (len(outcomes) == 1 and put.outcome.is_constant) or not actor.of_tokens:
            unifier.ask_of(put.outcome, constraint, guessing)
    elif guessing:
        unifier.ask(cell, constraint)


def _matching(actor: RuleSummary, word: str) -> list[Conjunction]:
    """The actor's pattern on this word, if it is a rule for single tokens that acts on each one that fits."""
    if not actor.of_tokens or word == SENTENCE or FirstMatchOnly() in actor.rule.actions:
        return []
    return [
        Conjunction(
            [word],
            constraints={(it if it == SENTENCE else word, name): each for (it, name), each in own.constraints.items()},
            outer=frozenset([word, SENTENCE]),
        )
        for own in actor.conjunctions
        if own.whole and len(own.nodes) == 1 and not (own.links or own.gaps or own.compares or own.negations)
    ]


def _last_put(unifier: Unifier, critical: CriticalPair, cell: Cell) -> Put | None:
    """What the actor's match writes to the cell."""
    puts = [put for put in reversed(critical.actor.puts) if unifier.place(put.cell) == unifier.place(cell)]
    if any(put is critical.put for put in puts) and not isinstance(puts[0].action, EditPairs):
        return critical.put
    return puts[0] if puts else None


def may_match_again(rule: RuleSummary, conjunction: Conjunction, values: Values) -> bool:
    """False is a proof that a match of this conjunction, in a general graph, is gone once the rule has run on it."""
    unifier = Unifier(values, one_head=False)
    unifier.add(conjunction)
    unifier.conjunction.apart += [pair for new in rule.new_links for pair in new.given.apart]
    named = {rule.side + name for name in rule.rule.pattern.names}
    if not unifier.settle() or unifier.violates(conjunction.negations) or named.intersection(rule.lost_nodes):
        return False
    _carry_out(rule, unifier)
    return not all(_is_gone(rule, unifier, other, named) for other in rule.conjunctions)


def _carry_out(rule: RuleSummary, unifier: Unifier) -> None:
    """Leave in the unifier what is surely so after the actions."""
    attributes = {
        cell[1]
        for conjunction in rule.conjunctions
        for part in (conjunction, *conjunction.negations)
        for cell in part.constraints
    }
    for put in rule.puts:
        for node in unifier.conjunction.nodes if put.cell[1] != LABEL else ():
            if not unifier.differ(node, put.cell[0]):
                unifier.written |= {(node, it): UNKNOWN for it in attributes if same_attribute(it, put.cell[1])}
    unifier.written |= {unifier.place(put.cell): put.outcome for put in rule.puts}
    relabelled = [link for link in unifier.conjunction.links if (link.name, LABEL) in unifier.written]
    lost = [each.link for each in rule.lost_links]
    kept = [
        link for link in unifier.conjunction.links if not any(_may_be(unifier, link, it) for it in (*relabelled, *lost))
    ]
    sweeps = [each.link for each in rule.lost_links if each.given is not NOTHING]
    new = [
        *relabelled,
        *(each.link for each in rule.new_links if each.given is NOTHING and _lasts(rule, unifier, each)),
    ]
    unifier.written |= {(each.link.name, LABEL): each.label for each in rule.new_links}
    unifier.conjunction.links = kept + [link for link in new if not any(_may_be(unifier, link, it) for it in sweeps)]
    unifier.conjunction.nodes += rule.new_nodes
    if rule.reorders:
        unifier.bounds = {}
    if rule.lost_nodes:
        unifier.conjunction.links, unifier.conjunction.nodes = [], []


def _lasts(rule: RuleSummary, unifier: Unifier, new: NewLink) -> bool:
    """A new edge that equals a matched one goes wherever that one goes."""
    changed = {lost.link.name for lost in rule.lost_links} | {put.cell[0] for put in rule.puts}
    beside = (link for link in unifier.conjunction.links if link.name in changed and _may_be(unifier, link, new.link))
    return all(rule.is_other_label(new.label, (link.name, LABEL)) for link in beside)


def _may_be(unifier: Unifier, one: PatternLink, other: PatternLink) -> bool:
    return not (unifier.differ(one.head, other.head) or unifier.differ(one.dependent, other.dependent))


def _is_gone(rule: RuleSummary, unifier: Unifier, conjunction: Conjunction, named: set[str]) -> bool:
    for link in conjunction.links:
        constraint = conjunction.constraints.get((link.name, LABEL))
        spoilt = constraint is not None and link.name in named and not unifier.can((link.name, LABEL), constraint)
        if not (spoilt or ({link.head, link.dependent} <= named and _is_removed(rule, unifier, conjunction, link))):
            continue
        relabelled = [it for it in conjunction.links if it != link and (it.name, LABEL) in unifier.written]
        successors = [it for it in (*relabelled, *(new.link for new in rule.new_links)) if _may_be(unifier, it, link)]
        if not any(constraint is None or unifier.can((it.name, LABEL), constraint) for it in successors):
            return True
    if any(
        cell[0] in named and cell[1] != LABEL and not unifier.can(cell, constraint)
        for cell, constraint in conjunction.constraints.items()
    ):
        return True
    return unifier.violates(conjunction.negations)


def _is_removed(rule: RuleSummary, unifier: Unifier, conjunction: Conjunction, link: PatternLink) -> bool:
    """The rule removes this very edge, or the only one between its ends that could take its place."""
    for lost in rule.lost_links:
        if lost.link == link:
            return True
        if lost.link[1:] == link[1:] and (removed := lost.given.constraints.get((lost.link.name, LABEL))):
            wanted = conjunction.constraints.get((link.name, LABEL))
            if wanted and not unifier.values.possible(LABEL, frozenset([wanted, removed.opposite])):
                return True
    return False
