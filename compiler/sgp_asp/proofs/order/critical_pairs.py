"""The critical pairs of two rules: each way in which a write of one can land on what the other reads or writes.

Take `upos=/N/ none #1:upos=V` and `upos=/V/ none #1:lemma=x`. The first can feed the second in one way: both match
the same word, whose tag was not V and becomes V. The lists are complete, so whatever really happens between two rules
is an instance of one critical pair. Many are impossible; `refute` weeds those out.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain, product

from sgp_asp.graphs.graph import BASIC
from sgp_asp.ir.actions import Action
from sgp_asp.ir.actions.tokens import EditEnhanced, EditPairs, OpenEdge
from sgp_asp.ir.descriptions import Equals
from sgp_asp.ir.values import Text
from sgp_asp.proofs.order.enhanced_labels import may_be_empty
from sgp_asp.proofs.order.rule_summary import NOTHING, NewLink, Put, RuleSummary, opens, same_attribute
from sgp_asp.proofs.order.unifier import lists
from sgp_asp.proofs.order.unifier.conjunctions import Conjunction, PatternLink, cells_in
from sgp_asp.proofs.order.unifier.constraints import LABEL, SENTENCE, Cell, Constraint, SymbolicValue, passing

VariablePairs = tuple[tuple[str, str], ...]


@dataclass(frozen=True, slots=True)
class CriticalPair:
    """The conjunctions that hold `before` and `after` the actor runs, and where they overlap.

    The variables in `same` are unified. `old` constrains cells of the input, and `new` the values that are written.
    """

    actor: RuleSummary
    before: tuple[Conjunction, ...]
    after: tuple[Conjunction, ...] = ()
    same: VariablePairs = ()
    old: tuple[tuple[Cell, Constraint], ...] = ()
    new: tuple[tuple[SymbolicValue, Constraint], ...] = ()
    put: Put | None = None
    """The write that it is about: the last that the actor makes to that cell."""
    rival: Action | None = None
    """The action with which the other match writes there."""
    captures: frozenset[str | None] = frozenset()
    """If it is about a value that the other match copies from there, how that is read: see `RuleSummary.copied`."""
    made: PatternLink | None = None
    """The link of an `after` conjunction that the actor makes."""
    hints: VariablePairs = ()
    """Variables that a witness is likely to have in common, although it need not."""
    twins: VariablePairs | None = None
    """If each of these pairs is one thing, the two matches do the same."""
    values: tuple[SymbolicValue, ...] = ()
    """The two values that are written to one place. Nothing happens if they are the same."""
    stray_labels: tuple[SymbolicValue, ...] = ()
    """The labels of two enhanced edges, of which one leads from a word to itself."""
    needs_empty_label: bool = False
    """It happens only if `put` labels an enhanced edge with the empty text."""
    doubt: str = ""
    """Why the critical pair may stand although nothing can happen in it."""


def gains(actor: RuleSummary, target: RuleSummary) -> Iterator[CriticalPair]:
    """The target has a match that it did not have."""
    for mine, theirs in product(actor.conjunctions, target.conjunctions):
        base = CriticalPair(actor, (mine,), (theirs,))
        yield from _flips(base, theirs, True)
        if actor.new_nodes:
            yield from _anywhere(base, theirs, _REORDERS)
        for negation in theirs.negations:
            yield from _flips(replace(base, before=(mine, negation)), negation, False)


def losses(actor: RuleSummary, target: RuleSummary) -> Iterator[CriticalPair]:
    """The target loses a match."""
    for mine, theirs in product(actor.conjunctions, target.conjunctions):
        base = CriticalPair(actor, (mine, theirs))
        if actor.stops:
            yield base
        yield from _flips(base, theirs, False)
        for negation in theirs.negations:
            yield from _flips(replace(base, after=(negation,)), negation, True)


def changed_inputs(actor: RuleSummary, target: RuleSummary) -> Iterator[CriticalPair]:
    """A match of the target stays, but its actions find something else to copy, shift or remove."""
    for mine, theirs in product(actor.conjunctions, target.conjunctions):
        base = CriticalPair(actor, (mine, theirs), (theirs,))
        for put, cell in product(actor.puts, target.copied):
            if same_attribute(put.cell[1], cell[1]):
                yield replace(_changing(base, put, cell), captures=frozenset(target.copied[cell]))
        if actor.splits and target.copied:
            yield from _anywhere(base, theirs, _SPLITS)
        for swept in (lost.given for lost in target.lost_links if lost.given is not NOTHING):
            yield from _flips(replace(base, after=(swept,)), swept, True)
            yield from _flips(replace(base, before=(mine, theirs, swept), after=()), swept, False)


def collisions(actor: RuleSummary, target: RuleSummary, in_turn: bool) -> Iterator[CriticalPair]:
    """Both write one place: the target after the actor if `in_turn`, else from matches in the same sentence."""
    for mine, theirs in product(actor.conjunctions, target.conjunctions):
        base = CriticalPair(actor, (mine,), (theirs,)) if in_turn else CriticalPair(actor, (mine, theirs))
        for first, second in product(actor.puts, target.puts):
            if same_attribute(first.cell[1], second.cell[1]):
                yield from _collisions(base, first, second)
        yield from chain(_duplicates(base, actor, target, theirs), _duplicates(base, target, actor, mine))
        moves = [rule for rule in (actor, target) if rule.reorders]
        if len(moves) == 2 and not all(rule.lost_nodes and not rule.new_nodes for rule in moves):
            yield from _anywhere(base, theirs, _REORDERS)
        if in_turn and target.splits and actor.puts:
            yield from _anywhere(base, theirs, _SPLITS)


def _duplicates(
    base: CriticalPair, maker: RuleSummary, taker: RuleSummary, conjunction: Conjunction
) -> Iterator[CriticalPair]:
    """One match makes an edge that is already there, and the other removes or relabels that edge."""
    matched = {link.name: link for each in maker.conjunctions for link in each.links}
    relabelled = [NewLink(matched[put.cell[0]], put.outcome) for put in maker.puts if put.cell[1] == LABEL]
    taken = {lost.link.name for lost in taker.lost_links} | {put.cell[0] for put in taker.puts}
    for new, link in product([*maker.new_links, *relabelled], conjunction.links):
        if link.name in taken:
            ends = (new.link.head, link.head), (new.link.dependent, link.dependent)
            label = (
                ((new.label, constraint),) if (constraint := conjunction.constraints.get((link.name, LABEL))) else ()
            )
            two = Conjunction(apart=[(new.link.name, link.name)])
            yield replace(base, before=(*base.before, new.given, two), same=ends, new=label, doubt=_PARALLEL)


def twins(one: RuleSummary, other: RuleSummary) -> VariablePairs:
    """For two summaries of one rule: the variables on which matches must differ, to do different things."""
    names = one.used & {one.side + name for name in one.rule.pattern.names}
    for lookup in (
        lookup for conjunction in one.conjunctions for lookup in conjunction.lookups if lookup.row in one.used
    ):
        rows = lookup.table.rows
        if len({tuple(row[column] for column, _ in lookup.keys) for row in rows}) == len(rows):
            names = (names - {lookup.row}) | {owner for _, key in lookup.keys for owner, _ in cells_in(key)}
    return _paired(names, one.side, other.side)


def _paired(names: set[str], side: str, other: str) -> VariablePairs:
    return tuple((name, other + name.removeprefix(side)) for name in sorted(names - {SENTENCE}))


_SPLITS = "check does not follow words that are split or joined"
_REORDERS = "check does not follow the word order when nodes are added, moved or removed"
_LISTS = "check cannot prove that editing some items of a list leaves a test or a group on the whole list alone"
_ENHANCED = "check cannot prove how enhanced edges are changed"
_COMPUTED = "check cannot tell every value that is computed or compared here"
_PARALLEL = "check cannot prove that one rule never makes a second copy of an edge that the other changes"
_VAGUE = "check cannot prove anything of a path, a measure, a nested negation or very many alternatives"


def _flips(base: CriticalPair, conjunction: Conjunction, true: bool) -> Iterator[CriticalPair]:
    """Some part of the conjunction becomes true, or else false."""
    actor = base.actor
    for put in actor.puts:
        yield from _value_flips(base, put, conjunction, true)
        for link in conjunction.links:
            yield from _token_link_flips(base, put, link, true)
    for link in conjunction.links:
        constraint = conjunction.constraints.get((link.name, LABEL))
        for new in actor.new_links if true else ():
            ends = (new.link.head, link.head), (new.link.dependent, link.dependent)
            label = ((new.label, constraint),) if constraint else ()
            yield replace(base, before=(*base.before, new.given), same=ends, new=label, made=link)
        for lost in () if true else actor.lost_links:
            yield replace(base, before=(*base.before, lost.given), same=((lost.link.name, link.name),))
    for pair in () if true else product(actor.lost_nodes, conjunction.nodes):
        yield replace(base, same=(pair,))
    if doubt := _beyond_reach(actor, conjunction):
        yield from _anywhere(base, conjunction, doubt)


def _value_flips(base: CriticalPair, put: Put, conjunction: Conjunction, true: bool) -> Iterator[CriticalPair]:
    owner, attribute = put.cell
    for cell, constraint in conjunction.constraints.items():
        if same_attribute(attribute, cell[1]):
            was, now = (constraint.opposite, constraint) if true else (constraint, constraint.opposite)
            same = ((owner, cell[0]),)
            yield replace(base, put=put, same=same, old=((cell, was),), new=((put.outcome, now),), doubt=_doubt(put))
    for cell in conjunction.compared:
        if same_attribute(attribute, cell[1]):
            yield _changing(base, put, cell)


def _changing(base: CriticalPair, put: Put, cell: Cell) -> CriticalPair:
    text = put.outcome.given() if put.outcome.is_constant else None
    old = () if text is None else ((cell, passing(Equals(text)).opposite),)
    return replace(base, put=put, same=((put.cell[0], cell[0]),), old=old, doubt=_doubt(put) or _COMPUTED)


def _doubt(put: Put) -> str:
    if isinstance(put.action, EditPairs):
        return _LISTS
    if isinstance(put.action, OpenEdge | EditEnhanced):
        return _ENHANCED
    return "" if put.outcome.trust == "plain" or put.head else _COMPUTED


def _token_link_flips(base: CriticalPair, put: Put, link: PatternLink, true: bool) -> Iterator[CriticalPair]:
    """Among tokens, the edges to a word are its attributes `head` and `edom`."""
    if put.cell[1] != ("head" if link.layer == BASIC else "edom") or not base.actor.of_tokens:
        return
    dependent = put.cell[0]
    same = ((dependent, link.dependent),)
    critical = replace(base, put=put, same=same, made=link if true else None, doubt=_doubt(put))
    if link.layer != BASIC:
        yield from _enhanced_link_flips(critical, put, link, true)
    elif put.head and true:
        already = Conjunction(links=[PatternLink("old", put.head, dependent)], outer=frozenset([put.head, dependent]))
        moved = Conjunction(apart=[(put.head, dependent)], negations=[already])
        yield replace(critical, before=(*base.before, moved), same=(*critical.same, (put.head, link.head)))
    elif put.head:
        yield replace(
            critical, before=(*base.before, Conjunction(apart=[(put.head, dependent), (put.head, link.head)]))
        )
    elif not (true and put.outcome.is_constant and put.outcome.given() == "0"):
        yield critical


def _enhanced_link_flips(critical: CriticalPair, put: Put, link: PatternLink, true: bool) -> Iterator[CriticalPair]:
    """A word gains an enhanced head by an edge that is opened or added. It loses one only by an empty label."""
    action, dependent = put.action, put.cell[0]
    adds = isinstance(action, EditEnhanced) and action.operation == "add"
    if true and put.head:
        old = PatternLink("old", put.head, dependent, link.layer)
        already = Conjunction(links=[old], outer=frozenset([put.head, dependent]))
        new = Conjunction(apart=[(put.head, dependent)], negations=[already])
        yield replace(critical, before=(*critical.before, new), same=(*critical.same, (put.head, link.head)))
    elif true:
        yield from [critical] if adds or (opens(action) and not _opens_from_root(action)) else []
    elif put.label:
        yield from [replace(critical, needs_empty_label=True)] if may_be_empty(put.label, tidy=False) else []
    elif not (adds or opens(action)):
        yield critical


def _opens_from_root(action: Action) -> bool:
    return isinstance(action, EditEnhanced) and (action.operation, action.value) == ("open", Text("0"))


def _beyond_reach(actor: RuleSummary, conjunction: Conjunction) -> str:
    if actor.splits:
        return _SPLITS
    may_be_new = bool(actor.new_nodes and conjunction.outer) and not conjunction.outer.issuperset(conjunction.nodes)
    if actor.reorders and (conjunction.gaps or conjunction.read_anywhere or may_be_new):
        return _REORDERS
    touched = any(map(actor.writes, conjunction.read_anywhere)) or (
        LABEL in conjunction.read_anywhere and actor.lost_links
    )
    return _VAGUE if touched else ""


def _anywhere(base: CriticalPair, conjunction: Conjunction, doubt: str) -> Iterator[CriticalPair]:
    """A critical pair at no known place, with a guess at each."""
    for pair in product(base.before[0].nodes, conjunction.nodes):
        yield replace(base, hints=(pair,), doubt=doubt)
    yield replace(base, doubt=doubt)


def _collisions(base: CriticalPair, first: Put, second: Put) -> Iterator[CriticalPair]:
    same, doubt = ((first.cell[0], second.cell[0]),), _doubt(first) or _doubt(second)
    critical = replace(base, put=first, rival=second.action, same=same, doubt=doubt)
    if base.actor.of_tokens and first.action is second.action and not isinstance(first.action, EditEnhanced):
        sources = {owner for owner, _ in (first.label or first.outcome).sources}
        other_side = second.cell[0].removesuffix(first.cell[0].removeprefix(base.actor.side))
        if first.label or not first.head:
            critical = replace(critical, twins=_paired(sources, base.actor.side, other_side))
    enhanced = all(isinstance(put.action, OpenEdge | EditEnhanced) for put in (first, second))
    if enhanced and first.cell[1] != "edom":
        return
    if first.label and second.label and all(put.head or _opens_from_root(put.action) for put in (first, second)):
        if bool(first.head) == bool(second.head) and not _equal(first.label, second.label):
            heads = ((first.head, second.head),) if first.head and second.head else ()
            yield replace(critical, same=(*same, *heads), values=(first.label, second.label))
        # An edge from a word to itself is not made, and its label goes to another edge.
        stray = replace(critical, twins=None, stray_labels=(first.label, second.label))
        for put in (second, first):
            yield from [replace(stray, same=(*same, (put.head, put.cell[0])))] if put.head else []
    elif first.head and second.head and not enhanced:
        apart: list[tuple[str, ...]] = [
            (first.head, second.head),
            (first.head, first.cell[0]),
            (second.head, second.cell[0]),
        ]
        yield replace(critical, before=(*base.before, Conjunction(apart=apart)))
    elif not (_equal(first.outcome, second.outcome) or _agree_on_parts(first, second)):
        yield from (
            []
            if lists.agree(first.action, second.action)
            else [replace(critical, values=(first.outcome, second.outcome))]
        )


def _equal(one: SymbolicValue, other: SymbolicValue) -> bool:
    return one.is_constant and other.is_constant and one.given() == other.given()


def _agree_on_parts(first: Put, second: Put) -> bool:
    if first.parts is None or second.parts is None:
        return False
    return all(second.parts.get(key, value) == value for key, value in first.parts.items())
