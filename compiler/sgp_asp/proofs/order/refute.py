"""The scene of a contact, and the proofs that there is none."""

from sgp_asp.graphs.graph import BASIC
from sgp_asp.ir.actions.tokens import EditPairs
from sgp_asp.proofs.order import enhanced_labels
from sgp_asp.proofs.order.critical_pairs import Contact, Pairs
from sgp_asp.proofs.order.rule_summary import NOTHING, NewLink, Profile, Put, same_attribute
from sgp_asp.proofs.order.unifier import lists
from sgp_asp.proofs.order.unifier.conjunctions import Link, Shape
from sgp_asp.proofs.order.unifier.constraints import LABEL, UNKNOWN, Cell, Need
from sgp_asp.proofs.order.unifier.unify import Scene
from sgp_asp.proofs.order.unifier.values import Values


def is_possible(contact: Contact, values: Values) -> bool:
    """False is a proof that the contact never happens."""
    put = contact.put
    edited = lists.after_edit(put.action) if put and contact.new else None
    if put and edited and not values.possible(put.cell[1], frozenset([edited, contact.new[0][1]])):
        return False
    return _scene(contact, Scene(values, contact.actor.of_tokens), (), guessing=False) is not None


def needs_untidy_list(contact: Contact, values: Values) -> bool:
    """True is a proof that the contact never happens as long as lists are tidy."""
    put = contact.put
    if not put:
        return False
    if not isinstance(action := put.action, EditPairs):
        return bool(contact.new) and not enhanced_labels.can_flip(put, contact.new[0][1], values)
    keys = values.keys[action.attribute]
    if contact.new:
        return not lists.can_flip(action, contact.new[0][1], keys)
    return lists.agree(action, contact.rival, tidy=True) or lists.keeps_groups(action, contact.captures, keys)


def likely_scene(contact: Contact, values: Values, one_head: bool, also_same: Pairs) -> Scene | None:
    """A scene in which the contact may well happen: what must hold afterwards is traced back to the input."""
    return _scene(contact, Scene(values, one_head), also_same, guessing=True)


def _scene(contact: Contact, scene: Scene, also_same: Pairs, guessing: bool) -> Scene | None:
    for shape in contact.before:
        scene.add(shape)
    scene.shape.apart += [(new, old) for new in contact.actor.new_nodes for old in scene.shape.nodes]
    ends = {link.name: link for shape in (*contact.before, *contact.after) for link in shape.links}
    for one, other in (*contact.same, *also_same):
        for pair in zip(ends[one][:3], ends[other][:3], strict=True) if {one, other} <= ends.keys() else [(one, other)]:
            scene.merge(*pair)
    for cell, need in contact.old:
        scene.ask(cell, need)
    for outcome, need in contact.new:
        scene.ask_of(outcome, need, guessing)
    for shape in contact.after:
        if not _add_after(scene, contact, shape, guessing):
            return None
    if not scene.settle():
        return None
    if contact.twins is not None and all(scene.find(one) == scene.find(other) for one, other in contact.twins):
        return None
    return None if scene.is_denied(scene.shape.denials) else scene


def _add_after(scene: Scene, contact: Contact, shape: Shape, guessing: bool) -> bool:
    """What the actor cannot have changed was so before it ran. Of the rest, a proof may only use what it surely did."""
    actor = contact.actor
    if actor.splits and not guessing:
        return True
    scene.add_frame(Shape(shape.nodes, apart=shape.apart) if actor.reorders and not guessing else shape)
    if not scene.close():
        return False
    for link in shape.links:
        if link != contact.made:
            _add_later_link(scene, contact, link, guessing)
    if not scene.close():
        return False
    for cell, need in shape.needs.items():
        _add_later_need(scene, contact, cell, need, guessing)
    if guessing:
        scene.add(Shape(compares=shape.compares, lookups=shape.lookups, paths=shape.paths))
    return True


def _add_later_link(scene: Scene, contact: Contact, link: Link, guessing: bool) -> None:
    actor, cell = contact.actor, (link.dependent, "head" if link.layer == BASIC else "edom")
    put = _last_put(scene, contact, cell) if actor.of_tokens and link.layer == BASIC else None
    if put and put.head and (guessing or (put is contact.put and (put.head, put.cell[0]) in scene.shape.apart)):
        scene.merge(put.head, link.head)
    elif guessing or not (actor.writes(cell[1]) if actor.of_tokens else actor.new_links):
        scene.shape.links.append(link)


def _add_later_need(scene: Scene, contact: Contact, cell: Cell, need: Need, guessing: bool) -> None:
    actor, put = contact.actor, _last_put(scene, contact, cell)
    outcomes = [each.outcome for each in actor.puts if same_attribute(each.cell[1], cell[1])]
    outcomes += [new.label for new in actor.new_links if cell[1] == LABEL]
    if contact.made and cell[0] == contact.made.name:
        return
    if all(outcome.rules_out(need) for outcome in outcomes):
        # Nothing that the actor writes would do, so the value is the old one.
        scene.ask(cell, need)
        if put:
            scene.refute()
    elif put:
        # Among tokens, another match may write there too, and a list is edited in steps.
        last = put is contact.put and all(outcome.trust != "guess" for outcome in outcomes)
        if guessing or last or (len(outcomes) == 1 and put.outcome.is_constant) or not actor.of_tokens:
            scene.ask_of(put.outcome, need, guessing)
    elif guessing:
        scene.ask(cell, need)


def _last_put(scene: Scene, contact: Contact, cell: Cell) -> Put | None:
    """What the actor's match writes to the cell."""
    puts = [put for put in reversed(contact.actor.puts) if scene.place(put.cell) == scene.place(cell)]
    if any(put is contact.put for put in puts) and not isinstance(puts[0].action, EditPairs):
        return contact.put
    return puts[0] if puts else None


def may_match_again(rule: Profile, shape: Shape, values: Values) -> bool:
    """False is a proof that a match of this shape, in a general graph, is gone once the rule has been applied to it."""
    scene = Scene(values, one_head=False)
    scene.add(shape)
    scene.shape.apart += [pair for new in rule.new_links for pair in new.given.apart]
    named = {rule.side + name for name in rule.rule.pattern.names}
    if not scene.settle() or scene.is_denied(shape.denials) or named.intersection(rule.lost_nodes):
        return False
    _carry_out(rule, scene)
    return not all(_is_gone(rule, scene, other, named) for other in rule.shapes)


def _carry_out(rule: Profile, scene: Scene) -> None:
    """Leave in the scene what is surely so after the actions."""
    attributes = {cell[1] for shape in rule.shapes for part in (shape, *shape.denials) for cell in part.needs}
    for put in rule.puts:
        for node in scene.shape.nodes if put.cell[1] != LABEL else ():
            if not scene.differ(node, put.cell[0]):
                scene.written |= {(node, it): UNKNOWN for it in attributes if same_attribute(it, put.cell[1])}
    scene.written |= {scene.place(put.cell): put.outcome for put in rule.puts}
    relabelled = [link for link in scene.shape.links if (link.name, LABEL) in scene.written]
    lost = [each.link for each in rule.lost_links]
    kept = [link for link in scene.shape.links if not any(_may_be(scene, link, it) for it in (*relabelled, *lost))]
    sweeps = [each.link for each in rule.lost_links if each.given is not NOTHING]
    new = [*relabelled, *(each.link for each in rule.new_links if each.given is NOTHING and _lasts(rule, scene, each))]
    scene.written |= {(each.link.name, LABEL): each.label for each in rule.new_links}
    scene.shape.links = kept + [link for link in new if not any(_may_be(scene, link, it) for it in sweeps)]
    scene.shape.nodes += rule.new_nodes
    if rule.reorders:
        scene.bounds = {}
    if rule.lost_nodes:
        scene.shape.links, scene.shape.nodes = [], []


def _lasts(rule: Profile, scene: Scene, new: NewLink) -> bool:
    """A new edge that equals a matched one goes wherever that one goes."""
    changed = {lost.link.name for lost in rule.lost_links} | {put.cell[0] for put in rule.puts}
    beside = (link for link in scene.shape.links if link.name in changed and _may_be(scene, link, new.link))
    return all(rule.is_other_label(new.label, (link.name, LABEL)) for link in beside)


def _may_be(scene: Scene, one: Link, other: Link) -> bool:
    return not (scene.differ(one.head, other.head) or scene.differ(one.dependent, other.dependent))


def _is_gone(rule: Profile, scene: Scene, shape: Shape, named: set[str]) -> bool:
    for link in shape.links:
        need = shape.needs.get((link.name, LABEL))
        spoilt = need is not None and link.name in named and not scene.can((link.name, LABEL), need)
        if not (spoilt or ({link.head, link.dependent} <= named and _is_removed(rule, scene, shape, link))):
            continue
        relabelled = [it for it in shape.links if it != link and (it.name, LABEL) in scene.written]
        successors = [it for it in (*relabelled, *(new.link for new in rule.new_links)) if _may_be(scene, it, link)]
        if not any(need is None or scene.can((it.name, LABEL), need) for it in successors):
            return True
    if any(cell[0] in named and cell[1] != LABEL and not scene.can(cell, need) for cell, need in shape.needs.items()):
        return True
    return scene.is_denied(shape.denials)


def _is_removed(rule: Profile, scene: Scene, shape: Shape, link: Link) -> bool:
    """The rule removes this very edge, or the only one between its ends that could take its place."""
    for lost in rule.lost_links:
        if lost.link == link:
            return True
        if lost.link[1:] == link[1:] and (removed := lost.given.needs.get((lost.link.name, LABEL))):
            wanted = shape.needs.get((link.name, LABEL))
            if wanted and not scene.values.possible(LABEL, frozenset([wanted, removed.opposite])):
                return True
    return False
