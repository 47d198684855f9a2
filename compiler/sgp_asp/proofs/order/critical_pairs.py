"""The ways in which what one rule writes can touch another rule. Whatever really happens is one of them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain, product

from sgp_asp.graphs.graph import BASIC
from sgp_asp.ir.actions import Action
from sgp_asp.ir.actions.tokens import EditEnhanced, EditPairs, OpenEdge
from sgp_asp.ir.descriptions import Equals
from sgp_asp.proofs.order.rule_summary import NOTHING, NewLink, Profile, Put, same_attribute
from sgp_asp.proofs.order.unifier import lists
from sgp_asp.proofs.order.unifier.conjunctions import Link, Shape, cells_in
from sgp_asp.proofs.order.unifier.constraints import LABEL, SENTENCE, Cell, Need, Outcome, passing

Pairs = tuple[tuple[str, str], ...]


@dataclass(frozen=True, slots=True)
class Contact:
    """A situation: the shapes that hold `before` and `after` the actor runs, and how they lie over one another."""

    actor: Profile
    before: tuple[Shape, ...]
    after: tuple[Shape, ...] = ()
    same: Pairs = ()
    old: tuple[tuple[Cell, Need], ...] = ()
    new: tuple[tuple[Outcome, Need], ...] = ()
    put: Put | None = None
    """The write that it is about: the last that the actor makes to that cell."""
    rival: Action | None = None
    """The action with which the other match writes there."""
    captures: frozenset[str | None] = frozenset()
    """If it is about a value that the other match copies from there, how that is read: see `Profile.copied`."""
    made: Link | None = None
    """The link of an `after` shape that the actor makes."""
    hints: Pairs = ()
    """Variables that a witness is likely to have in common, although it need not."""
    twins: Pairs | None = None
    """If each of these pairs is one thing, the two matches do the same."""
    doubt: str = ""
    """Why the contact may stand although nothing can happen in it."""


def gains(actor: Profile, target: Profile) -> Iterator[Contact]:
    """The target has a match that it did not have."""
    for mine, theirs in product(actor.shapes, target.shapes):
        base = Contact(actor, (mine,), (theirs,))
        yield from _flips(base, theirs, True)
        for denial in theirs.denials:
            yield from _flips(replace(base, before=(mine, denial)), denial, False)


def losses(actor: Profile, target: Profile) -> Iterator[Contact]:
    """The target loses a match."""
    for mine, theirs in product(actor.shapes, target.shapes):
        base = Contact(actor, (mine, theirs))
        if actor.stops:
            yield base
        yield from _flips(base, theirs, False)
        for denial in theirs.denials:
            yield from _flips(replace(base, after=(denial,)), denial, True)


def changed_inputs(actor: Profile, target: Profile) -> Iterator[Contact]:
    """A match of the target stays, but its actions find something else to copy, shift or remove."""
    for mine, theirs in product(actor.shapes, target.shapes):
        base = Contact(actor, (mine, theirs), (theirs,))
        for put, cell in product(actor.puts, target.copied):
            if same_attribute(put.cell[1], cell[1]):
                yield replace(_changing(base, put, cell), captures=frozenset(target.copied[cell]))
        if actor.splits and target.copied:
            yield from _anywhere(base, theirs, _SPLITS)
        for swept in (lost.given for lost in target.lost_links if lost.given is not NOTHING):
            yield from _flips(replace(base, after=(swept,)), swept, True)
            yield from _flips(replace(base, before=(mine, theirs, swept), after=()), swept, False)


def collisions(actor: Profile, target: Profile, in_turn: bool) -> Iterator[Contact]:
    """Both write one place: the target after the actor if `in_turn`, else from matches in the same sentence."""
    for mine, theirs in product(actor.shapes, target.shapes):
        base = Contact(actor, (mine,), (theirs,)) if in_turn else Contact(actor, (mine, theirs))
        for first, second in product(actor.puts, target.puts):
            if same_attribute(first.cell[1], second.cell[1]):
                yield from _collisions(base, first, second)
        yield from chain(_duplicates(base, actor, target, theirs), _duplicates(base, target, actor, mine))
        moves = [rule for rule in (actor, target) if rule.reorders]
        if len(moves) == 2 and not all(rule.lost_nodes and not rule.new_nodes for rule in moves):
            yield from _anywhere(base, theirs, _REORDERS)
        if in_turn and target.splits and actor.puts:
            yield from _anywhere(base, theirs, _SPLITS)


def _duplicates(base: Contact, maker: Profile, taker: Profile, shape: Shape) -> Iterator[Contact]:
    """One match makes an edge that is already there, and the other removes or relabels that edge."""
    matched = {link.name: link for each in maker.shapes for link in each.links}
    relabelled = [NewLink(matched[put.cell[0]], put.outcome) for put in maker.puts if put.cell[1] == LABEL]
    taken = {lost.link.name for lost in taker.lost_links} | {put.cell[0] for put in taker.puts}
    for new, link in product([*maker.new_links, *relabelled], shape.links):
        if link.name in taken:
            ends = (new.link.head, link.head), (new.link.dependent, link.dependent)
            label = ((new.label, need),) if (need := shape.needs.get((link.name, LABEL))) else ()
            two = Shape(apart=[(new.link.name, link.name)])
            yield replace(base, before=(*base.before, new.given, two), same=ends, new=label, doubt=_PARALLEL)


def twins(one: Profile, other: Profile) -> Pairs:
    """For two profiles of one rule: the variables on which matches must differ, to do different things."""
    names = one.used & {one.side + name for name in one.rule.pattern.names}
    for lookup in (lookup for shape in one.shapes for lookup in shape.lookups if lookup.row in one.used):
        rows = lookup.table.rows
        if len({tuple(row[column] for column, _ in lookup.keys) for row in rows}) == len(rows):
            names = (names - {lookup.row}) | {owner for _, key in lookup.keys for owner, _ in cells_in(key)}
    return _paired(names, one.side, other.side)


def _paired(names: set[str], side: str, other: str) -> Pairs:
    return tuple((name, other + name.removeprefix(side)) for name in sorted(names - {SENTENCE}))


_SPLITS = "check does not follow words that are split or joined"
_REORDERS = "check does not follow the word order when nodes are added, moved or removed"
_LISTS = "check cannot prove that editing some items of a list leaves a test or a group on the whole list alone"
_ENHANCED = "check cannot prove how enhanced edges are changed"
_COMPUTED = "check cannot tell every value that is computed or compared here"
_PARALLEL = "check cannot prove that one rule never makes a second copy of an edge that the other changes"
_VAGUE = "check cannot prove anything of a path, a measure, a nested negation or very many alternatives"


def _flips(base: Contact, shape: Shape, true: bool) -> Iterator[Contact]:
    """Some part of the shape becomes true, or else false."""
    actor = base.actor
    for put in actor.puts:
        yield from _value_flips(base, put, shape, true)
        for link in shape.links:
            yield from _token_link_flips(base, put, link, true)
    for link in shape.links:
        need = shape.needs.get((link.name, LABEL))
        for new in actor.new_links if true else ():
            ends = (new.link.head, link.head), (new.link.dependent, link.dependent)
            label = ((new.label, need),) if need else ()
            yield replace(base, before=(*base.before, new.given), same=ends, new=label, made=link)
        for lost in () if true else actor.lost_links:
            yield replace(base, before=(*base.before, lost.given), same=((lost.link.name, link.name),))
    for pair in () if true else product(actor.lost_nodes, shape.nodes):
        yield replace(base, same=(pair,))
    if doubt := _beyond_reach(actor, shape):
        yield from _anywhere(base, shape, doubt)


def _value_flips(base: Contact, put: Put, shape: Shape, true: bool) -> Iterator[Contact]:
    owner, attribute = put.cell
    for cell, need in shape.needs.items():
        if same_attribute(attribute, cell[1]):
            was, now = (need.opposite, need) if true else (need, need.opposite)
            same = ((owner, cell[0]),)
            yield replace(base, put=put, same=same, old=((cell, was),), new=((put.outcome, now),), doubt=_doubt(put))
    for cell in shape.compared:
        if same_attribute(attribute, cell[1]):
            yield _changing(base, put, cell)


def _changing(base: Contact, put: Put, cell: Cell) -> Contact:
    text = put.outcome.given() if put.outcome.is_constant else None
    old = () if text is None else ((cell, passing(Equals(text)).opposite),)
    return replace(base, put=put, same=((put.cell[0], cell[0]),), old=old, doubt=_doubt(put) or _COMPUTED)


def _doubt(put: Put) -> str:
    if isinstance(put.action, EditPairs):
        return _LISTS
    if isinstance(put.action, OpenEdge | EditEnhanced):
        return _ENHANCED
    return "" if put.outcome.trust == "plain" or put.head else _COMPUTED


def _token_link_flips(base: Contact, put: Put, link: Link, true: bool) -> Iterator[Contact]:
    """Among tokens, the edges to a word are its attributes `head` and `edom`."""
    if put.cell[1] != ("head" if link.layer == BASIC else "edom") or not base.actor.of_tokens:
        return
    dependent = put.cell[0]
    same = ((dependent, link.dependent),)
    contact = replace(base, put=put, same=same, made=link if true else None, doubt=_doubt(put))
    if link.layer != BASIC:
        yield replace(contact, hints=((put.head, link.head),) if put.head else ())
    elif put.head and true:
        already = Shape(links=[Link("old", put.head, dependent)], outer=frozenset([put.head, dependent]))
        moved = Shape(apart=[(put.head, dependent)], denials=[already])
        yield replace(contact, before=(*base.before, moved), same=(*contact.same, (put.head, link.head)))
    elif put.head:
        yield replace(contact, before=(*base.before, Shape(apart=[(put.head, dependent), (put.head, link.head)])))
    elif not (true and put.outcome.is_constant and put.outcome.given() == "0"):
        yield contact


def _beyond_reach(actor: Profile, shape: Shape) -> str:
    if actor.splits:
        return _SPLITS
    may_be_new = bool(actor.new_nodes and shape.outer) and not shape.outer.issuperset(shape.nodes)
    if actor.reorders and (shape.gaps or shape.vague or may_be_new):
        return _REORDERS
    touched = any(map(actor.writes, shape.vague)) or (LABEL in shape.vague and actor.lost_links)
    return _VAGUE if touched else ""


def _anywhere(base: Contact, shape: Shape, doubt: str) -> Iterator[Contact]:
    """A contact at no known place, with a guess at each."""
    for pair in product(base.before[0].nodes, shape.nodes):
        yield replace(base, hints=(pair,), doubt=doubt)
    yield replace(base, doubt=doubt)


def _collisions(base: Contact, first: Put, second: Put) -> Iterator[Contact]:
    same, doubt = ((first.cell[0], second.cell[0]),), _doubt(first) or _doubt(second)
    contact = replace(base, put=first, rival=second.action, same=same, doubt=doubt)
    if base.actor.of_tokens and first.action is second.action and not isinstance(first.action, EditEnhanced):
        sources = {owner for owner, _ in (first.label or first.outcome).sources}
        other_side = second.cell[0].removesuffix(first.cell[0].removeprefix(base.actor.side))
        if first.label or not first.head:
            contact = replace(contact, twins=_paired(sources, base.actor.side, other_side))
    enhanced = all(isinstance(put.action, OpenEdge | EditEnhanced) for put in (first, second))
    if enhanced and first.cell[1] != "edom":
        return
    if first.head and second.head and first.label and second.label:
        if not _equal(first.label, second.label):
            yield replace(contact, same=(*contact.same, (first.head, second.head)))
        # An edge from a word to itself is not made, and its label goes to another edge.
        yield replace(contact, same=(*contact.same, (second.head, second.cell[0])), twins=None)
    elif first.head and second.head and not enhanced:
        apart: list[tuple[str, ...]] = [
            (first.head, second.head),
            (first.head, first.cell[0]),
            (second.head, second.cell[0]),
        ]
        yield replace(contact, before=(*base.before, Shape(apart=apart)))
    elif not (_equal(first.outcome, second.outcome) or _agree_on_parts(first, second)):
        yield from [] if lists.agree(first.action, second.action) else [contact]


def _equal(one: Outcome, other: Outcome) -> bool:
    return one.is_constant and other.is_constant and one.given() == other.given()


def _agree_on_parts(first: Put, second: Put) -> bool:
    if first.parts is None or second.parts is None:
        return False
    return all(second.parts.get(key, value) == value for key, value in first.parts.items())
