"""The read set and the write set of one match of a rule, in terms of the variables of its pattern.

`lemma=/(.*)/ none #1:xpos=$1` reads the lemma of its word, and has one `Put`: the cell (word, `xpos`) gets a value
that is computed from the cell (word, `lemma`).
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from itertools import product, starmap, takewhile
from math import prod
from typing import NamedTuple, assert_never

from sgp_asp.graphs.multigraph.features import OWN
from sgp_asp.graphs.multigraph.labels import EMPTY, Scheme, parts_of, with_part
from sgp_asp.graphs.tokens.graph import ENHANCED_ATTRIBUTES
from sgp_asp.ir import logic
from sgp_asp.ir import values as ir
from sgp_asp.ir.actions import Action, SetAttribute
from sgp_asp.ir.actions import graphs as graph
from sgp_asp.ir.actions import tokens as token
from sgp_asp.ir.actions.tokens import EditPairs
from sgp_asp.ir.descriptions import Equals, ValueTest
from sgp_asp.ir.memo import Memo
from sgp_asp.ir.patterns import node_slots
from sgp_asp.ir.rules import Rule
from sgp_asp.proofs.order.unifier.conjunctions import Conjunction, PatternLink, cell_of, cells_in, conjunctions
from sgp_asp.proofs.order.unifier.constraints import LABEL, UNKNOWN, Cell, SymbolicValue, constant, copy_of, passing
from sgp_asp.proofs.order.unifier.regex_parts import result_pattern, results

ANY_ATTRIBUTE = "(any)"
NOTHING = Conjunction()
_ANY_LABEL = "(any edge)", LABEL
_MOST_LISTED = 1_000


class Put(NamedTuple):
    """A cell gets a value. If that gives a token an edge, `head` is its head, and `label` labels an enhanced one."""

    cell: Cell
    outcome: SymbolicValue
    action: Action
    head: str | None = None
    label: SymbolicValue | None = None
    parts: dict[str, str | None] | None = None
    """If all that happens to a label is that some parts get constant values, those."""


class EnhancedEdit(NamedTuple):
    """An `EditEnhanced` or, with a `head`, an `OpenEdge`."""

    node: str
    operation: str
    value: SymbolicValue
    head: str | None = None


class NewLink(NamedTuple):
    """An edge is made, provided that the graph has what is `given`."""

    link: PatternLink
    label: SymbolicValue
    given: Conjunction = NOTHING


class LostLink(NamedTuple):
    """An edge is removed: one that the pattern names, or else any that fits what is `given`."""

    link: PatternLink
    given: Conjunction = NOTHING


@dataclass(eq=False)
class RuleSummary:
    """What a rule reads and writes. Its variables start with `side`, so that it can meet another match of itself."""

    rule: Rule
    side: str
    conjunctions: list[Conjunction]
    of_tokens: bool
    puts: list[Put] = field(default_factory=list)
    new_links: list[NewLink] = field(default_factory=list)
    lost_links: list[LostLink] = field(default_factory=list)
    new_nodes: list[str] = field(default_factory=list)
    lost_nodes: list[str] = field(default_factory=list)
    copied: dict[Cell, set[str | None]] = field(default_factory=dict)
    """The cells from which the written values are computed, with the regexes that capture them; None for no regex."""
    values: list[SymbolicValue] = field(default_factory=list)
    """Among tokens, the values that the actions compute."""
    enhanced_edits: list[EnhancedEdit] = field(default_factory=list)
    used: set[str] = field(default_factory=set)
    """The variables that the actions depend on. Matches that agree on them do the same."""
    reorders: bool = False
    """Nodes come, go or move."""
    splits: bool = False
    """New tokens come, with values of their own, so that anything can change."""
    stops: bool = False

    def is_other_label(self, label: SymbolicValue, cell: Cell) -> bool:
        """Whether it is surely not the label of a matched edge. If it were, a new edge could be that very edge."""
        return all(
            cell in conjunction.constraints and label.rules_out(conjunction.constraints[cell])
            for conjunction in self.conjunctions
        )

    def writes(self, attribute: str) -> bool:
        if attribute == LABEL and self.new_links:
            return True
        return any(same_attribute(put.cell[1], attribute) for put in self.puts)


def same_attribute(one: str, other: str) -> bool:
    return one == other or (ANY_ATTRIBUTE in (one, other) and {LABEL, *OWN}.isdisjoint((one, other)))


def summarise(rule: Rule, side: str, scheme: Scheme | None) -> RuleSummary:
    """`scheme` is that of a general graph; None for tokens."""
    found = RuleSummary(rule, side, conjunctions(rule.pattern, side, tokens=scheme is None), scheme is None)
    (_GraphActions(found, scheme) if scheme else _TokenActions(found)).follow(rule.actions)
    return found


def _computed(sources: Sequence[SymbolicValue], function: Callable[..., str | None], plain: bool) -> SymbolicValue:
    trusts = {source.trust for source in sources}
    options = [frozenset([source.given()]) if source.is_constant else source.among for source in sources]
    is_listed = any(source.among for source in sources) and all(options) and prod(map(len, options)) <= _MOST_LISTED
    return SymbolicValue(
        frozenset().union(*(source.sources for source in sources)),
        lambda read: function(*[source.compute(read) for source in sources]),
        "guess" if "guess" in trusts else "plain" if plain and "exact" not in trusts else "exact",
        among=frozenset(starmap(function, product(*options)) if is_listed else ()),
    )


def _simplified(value: ir.Value) -> ir.Value:
    """A group that is its whole regex, as in `(aux.*)`, is a copy."""
    match value:
        case ir.Derived(source, ir.Group(pattern, 1, True) as group) if pattern == f"({result_pattern(group)})":
            return source
    return value


def opens(action: Action) -> bool:
    """Whether it starts an enhanced edge that waits for its label."""
    return isinstance(action, token.OpenEdge) or (isinstance(action, token.EditEnhanced) and action.operation == "open")


class _Actions:
    def __init__(self, found: RuleSummary) -> None:
        self._found = found

    def _name(self, variable: str) -> str:
        self._found.used.add(self._found.side + variable)
        return self._found.side + variable

    def _current(self, cell: Cell) -> SymbolicValue:
        return copy_of(cell)

    def _value(self, value: ir.Value | None, regex: str | None = None) -> SymbolicValue:
        match value:
            case None:
                return constant(None)
            case ir.Text(text):
                return constant(text)
            case ir.Cell(row, table, column):
                self._name(row)
                return replace(UNKNOWN, among=frozenset(each[column] for each in table.rows))
            case ir.Derived(source, function):
                read = self._value(
                    source, function.pattern if isinstance(function, ir.Group) and function.whole else None
                )
                apply = Memo(function.apply)
                derived = _computed([read], lambda text: text and apply[text], False)
                if not self._found.of_tokens:
                    return derived
                # The pattern has tested the regex, so the group does capture something.
                return replace(derived, pattern=result_pattern(function), among=frozenset(results(function) or ()))
            case ir.Joined(parts):
                pieces = list(map(self._value, parts))
                joined = _computed(pieces, lambda *texts: "".join(filter(None, texts)), False)
                return replace(joined, pattern="".join(f"(?:{piece.pattern})" for piece in pieces))
            case ir.AttributeOf() | ir.LabelOf():
                variable = ir.variable_of(value)
                (cell,) = cells_in(logic.renamed_value(value, {variable: self._name(variable)}))
                self._found.copied.setdefault(cell, set()).add(regex)
                return self._current(cell)
            case _:
                assert_never(value)


class _TokenActions(_Actions):
    """Every value is read before the first action runs, and each action runs on all matches before the next."""

    def follow(self, actions: Sequence[Action]) -> None:
        found = self._found
        found.stops = token.Stop() in actions
        for action in takewhile(lambda action: action != token.Stop(), token.token_actions(actions)):
            self._add(action)

    def _written(self, value: ir.Value | None) -> SymbolicValue:
        written = self._value(value)
        if value:
            names = {name: self._found.side + name for name in map(ir.variable_of, ir.readings(value))}
            written = replace(written, term=logic.renamed_value(_simplified(value), names))
        self._found.values.append(written)
        return written

    def _add(self, action: token.TokenAction) -> None:
        puts = self._found.puts
        match action:
            case SetAttribute(node, attribute, value):
                cell = cell_of(self._name(node), attribute)
                puts[:] = [*(put for put in puts if put.cell != cell), Put(cell, self._written(value), action)]
            case EditPairs(node, attribute, _, value):
                # A guess, since other matches may edit the same list.
                cell, result = (self._name(node), attribute), action.result
                old = next((put.outcome for put in reversed(puts) if put.cell == cell), copy_of(cell))
                new = _computed([old, self._written(value)], lambda old, new: result(old or "", new or ""), False)
                puts.append(Put(cell, replace(new, trust="guess", among=frozenset()), action))
            case token.SetHead(dependent, head):
                puts.append(Put((self._name(dependent), "head"), UNKNOWN, action, self._name(head)))
            case token.OpenEdge(dependent, head):
                self._found.enhanced_edits.append(
                    EnhancedEdit(self._name(dependent), "open", UNKNOWN, self._name(head))
                )
                self._unknown(action, dependent, self._name(head))
            case token.EditEnhanced():
                self._edit_enhanced(action)
            case token.JoinWords(first, last):
                self._unknown(action, first)
                self._unknown(action, last)
                self._found.splits = True
            case token.SplitWord(node, pieces):
                first_piece, *_ = map(self._value, pieces)
                puts.append(Put((self._name(node), "form"), first_piece, action))
                self._found.splits = True
            case token.Stop() | token.FirstMatchOnly():
                pass
            case _:
                assert_never(action)

    def _edit_enhanced(self, action: token.EditEnhanced) -> None:
        value, owner, puts = self._written(action.value), self._name(action.node), self._found.puts
        self._found.enhanced_edits.append(EnhancedEdit(owner, action.operation, value))
        waiting = [put for put in puts if opens(put.action) and put.cell[0] == owner and not put.label]
        if action.operation != "label":
            self._unknown(action, action.node)
        elif action.value == ir.Text(""):
            self._found.puts += [Put((owner, it), constant(""), action, label=value) for it in ENHANCED_ATTRIBUTES]
        elif len({put.action for put in waiting}) == 1:
            puts[:] = [put._replace(label=value) if put in waiting else put for put in puts]
        else:
            self._unknown(action, action.node)

    def _unknown(self, action: token.TokenAction, node: str, head: str | None = None) -> None:
        cells = [(self._name(node), attribute) for attribute in sorted(token.writes(action) or ())]
        self._found.puts += [Put(cell, UNKNOWN, action, head) for cell in cells]


class _GraphActions(_Actions):
    """Each action sees what those before it did."""

    def __init__(self, found: RuleSummary, scheme: Scheme) -> None:
        super().__init__(found)
        self._scheme = scheme
        self._matched = {link.name: link for conjunction in found.conjunctions for link in conjunction.links}
        self._made: dict[str, NewLink] = {}
        self._puts: dict[Cell, Put] = {}

    def follow(self, actions: Sequence[Action]) -> None:
        for number, action in enumerate(graph.graph_actions(actions)):
            self._add(action, f"{self._found.side}action {number}")
        self._see_relabellings(actions)
        gone = {lost.link.name for lost in self._found.lost_links}
        self._found.puts += [put for put in self._puts.values() if put.cell[0] not in gone]
        self._found.new_links += self._made.values()

    def _see_relabellings(self, actions: Sequence[Action]) -> None:
        """To remove an edge and add one between the same nodes is to give it another label."""
        for lost in [lost for lost in self._found.lost_links if lost.given is NOTHING]:
            cell = lost.link.name, LABEL
            beside = (name for name, new in self._made.items() if new.link[1:] == lost.link[1:])
            if name := next(
                (name for name in beside if self._found.is_other_label(self._made[name].label, cell)), None
            ):
                self._puts[cell] = Put(cell, self._made.pop(name).label, actions[0])
                self._found.lost_links.remove(lost)

    def _current(self, cell: Cell) -> SymbolicValue:
        if cell[0] in self._made:
            return self._made[cell[0]].label
        if any(self._may_share(cell, other) for other in self._puts):
            return UNKNOWN
        return self._puts[cell].outcome if cell in self._puts else copy_of(cell)

    def _may_share(self, cell: Cell, other: Cell) -> bool:
        """Whether a write to `other` can land in `cell` although it does not say so."""
        if other == cell or cell[1] == LABEL or not same_attribute(cell[1], other[1]):
            return False
        pair = {cell[0], other[0]}
        return len(pair) < 2 or not all(
            any(pair <= set(it) for it in conjunction.apart) for conjunction in self._found.conjunctions
        )

    def _set(self, cell: Cell, outcome: SymbolicValue, action: Action) -> None:
        if cell[0] in self._made:
            self._made[cell[0]] = self._made[cell[0]]._replace(label=outcome)
            return
        for other, put in self._puts.items():
            if self._may_share(other, cell):
                self._puts[other] = put._replace(outcome=UNKNOWN)
        self._puts[cell] = Put(cell, outcome, action)

    def _with_part(self, label: SymbolicValue, key: str, value: ir.Value | None) -> SymbolicValue:
        part, scheme = self._value(value), self._scheme

        def edited(old: str | None, new: str | None) -> str | None:
            return old and with_part(scheme, old, key, new)

        any_part = _computed([copy_of(_ANY_LABEL)], lambda it: parts_of(scheme, it or EMPTY).get(key), plain=True)
        loose = _computed([label.loose or label, part if part.is_constant else any_part], edited, plain=True)
        exact = _computed([label, part], edited, part.is_constant)
        return exact if exact.trust == "plain" or exact.among else replace(exact, loose=loose)

    def _add(self, action: graph.GraphAction, fresh: str) -> None:
        found, name = self._found, self._name
        match action:
            case SetAttribute(node, attribute, value):
                self._set((name(node), attribute), self._value(value), action)
            case graph.AddEdge(head, dependent, text, parts, edge):
                label = constant(text)
                for key, value in parts:
                    label = self._with_part(label, key, value)
                link = PatternLink(found.side + edge if edge else fresh, name(head), name(dependent))
                self._made[link.name] = NewLink(link, label)
            case graph.Relabel(edge, value):
                self._set((name(edge), LABEL), self._value(value), action)
            case graph.SetLabelPart(edge, key, value):
                cell = name(edge), LABEL
                earlier = self._puts[cell].parts if cell in self._puts else {}
                self._set(cell, self._with_part(self._current(cell), key, value), action)
                if cell in self._puts and earlier is not None and (value is None or isinstance(value, ir.Text)):
                    self._puts[cell] = self._puts[cell]._replace(parts=earlier | {key: value.text if value else None})
            case graph.RemoveEdge(edge):
                if not self._made.pop(name(edge), None):
                    found.lost_links.append(LostLink(self._matched[name(edge)]))
            case graph.RemoveEdgeBetween(head, dependent, text):
                link = PatternLink(fresh, name(head), name(dependent))
                found.lost_links.append(LostLink(link, _one_edge(link, Equals(text))))
            case graph.Shift():
                self._shift(action, fresh)
            case graph.MergeAttributes(source, target):
                found.copied[name(source), ANY_ATTRIBUTE] = {None}
                self._set((name(target), ANY_ATTRIBUTE), UNKNOWN, action)
            case graph.AddNode() | graph.MoveNode() | graph.RemoveNode():
                found.new_nodes += [name(action.node)] if isinstance(action, graph.AddNode) else []
                found.lost_nodes += [name(action.node)] if isinstance(action, graph.RemoveNode) else []
                found.used.update(map(name, filter(None, (action.node, getattr(action, "beside", None)))))
                found.reorders = True
            case _:
                assert_never(action)

    def _shift(self, action: graph.Shift, fresh: str) -> None:
        found = self._found
        own = [self._name(node) for node in node_slots(found.rule.pattern)]
        source, target = self._name(action.source), self._name(action.target)
        for way in ["out"] * action.outgoing + ["in"] * action.incoming:
            edge, other = f"{fresh} {way}", f"{fresh} {way} end"
            old, new = [(other, end) if way == "in" else (end, other) for end in (source, target)]
            given = _one_edge(PatternLink(edge, *old), action.label)
            given.apart = [(other, node) for node in own]
            found.lost_links.append(LostLink(given.links[0], given))
            found.new_links.append(NewLink(PatternLink(f"{edge} moved", *new), copy_of((edge, LABEL)), given))


def _one_edge(link: PatternLink, label: ValueTest) -> Conjunction:
    return Conjunction([link.head, link.dependent], [link], {(link.name, LABEL): passing(label)})
