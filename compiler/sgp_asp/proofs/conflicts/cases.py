"""A rule in the form that `check` reasons about: a pattern without optional parts, and what a match of it writes.

`{}=v ?>obj {}=o => {misc.Obj:$o.form}=v` has two cases: one with an object, which copies its form, and one without,
which removes the value.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, assert_never

from sgp_asp.graphs.graph import BASIC
from sgp_asp.ir import logic
from sgp_asp.ir.aliases import unaliased
from sgp_asp.ir.claims import Beside, Claim, Item, Party, claims, spread_columns, stored
from sgp_asp.ir.patterns import And, Atom, Condition, Edge, Pattern, Same, atoms, conjuncts, mentioned, values_of
from sgp_asp.ir.rules import Rule
from sgp_asp.ir.values import AttributeOf, Cell, Derived, Text, TextFunction, Value, readings, variable_of
from sgp_asp.proofs.conflicts.skeletons import NO_TESTS, Skeleton
from sgp_asp.proofs.prover.edge_labels import Labels, condition_without_names, labels_of, value_without_names
from sgp_asp.proofs.values.domains import fits

MOST_CASES = 32


class Write(NamedTuple):
    """A word's new attribute; for `deprel`, with its new `head` if any. `if_tied`: only where UPOS equals XPOS."""

    word: Party
    attribute: str
    value: Value | None
    head: Party | None = None
    if_tied: bool = False


class Succession(NamedTuple):
    """The word `new`, the heir, gets the head and the label that `old` had."""

    new: Party
    old: Party


@dataclass(frozen=True, eq=False)
class Case:
    """A rule, or one choice among its optional parts, such that a match binds every variable that it writes from.

    `edits` are its claims on anything but attributes and basic edges, and those that take dependents along.
    """

    rule: Rule
    pattern: Pattern
    writes: tuple[Write, ...]
    successions: tuple[Succession, ...]
    edits: tuple[Claim, ...] = ()

    @cached_property
    def skeleton(self) -> Skeleton:
        return Skeleton(self.pattern)

    @property
    def values(self) -> list[Value]:
        """What it reads besides its pattern."""
        tested = (atom for edit in self.edits for atom in atoms(And(edit.for_each)))
        written: list[Write | Claim] = [*self.writes, *self.edits]
        return [*filter(None, (each.value for each in written)), *(it for atom in tested for it in values_of(atom))]

    def making(self, *operations: str) -> list[Claim]:
        return [edit for edit in self.edits if edit.operation in operations]

    @cached_property
    def moves(self) -> list[tuple[Party, Party]]:
        """Each word that it may give another head, and that head."""
        edges = self.skeleton.edges
        moves = [(word, head) for word, _, _, head, _ in self.writes if head is not None and (head, word) not in edges]
        return moves + [(edit.words[0], edit.words[-1]) for edit in self.making("carry", "merge")]

    @property
    def may_delete_a_top(self) -> bool:
        """Whether it may delete a word that has no head. Without that, some word is always left."""
        skeleton = self.skeleton
        return any(
            not skeleton.ancestors(word) and fits(skeleton.tests.get((word, "empty"), NO_TESTS), None)
            for word in (str(delete.words[0]) for delete in self.making("delete"))
        )

    @property
    def only_raises(self) -> bool:
        """Whether words move only to their ancestors. Such matches cannot make a cycle."""
        return all(isinstance(word, str) and head in self.skeleton.ancestors(word) for word, head in self.moves)

    @property
    def moves_locally(self) -> bool:
        """Whether edges of the pattern connect all that moves. Two such matches make a cycle only if they meet."""
        words = [word for move in self.moves for word in move] + [succession.new for succession in self.successions]
        tops = {self.skeleton.top_of(word) for word in words if isinstance(word, str)}
        return len(tops) <= 1 and not self.making("carry", "merge")


@dataclass(frozen=True, slots=True)
class _Stored(TextFunction):
    """A table's `_` removes a column."""

    attribute: str

    def apply(self, text: str) -> str | None:
        return stored(self.attribute, text)

    def __str__(self) -> str:
        return f"as {self.attribute}"


def cases(rules: Sequence[Rule]) -> dict[int, list[Case] | None]:
    """The cases of each rule of a stage, by its number; None for a rule with more than `MOST_CASES`."""
    made = [(rule, claims(rule.actions)) for rule in spread_columns(rules)]
    sets_upos = any(claim.attribute == "upos" for _, own in made for claim in own)
    return {rule.number: _cases(rule, own, sets_upos) for rule, own in made}


def _cases(rule: Rule, made: list[Claim], sets_upos: bool) -> list[Case] | None:
    pattern, made = _without_basic_edge_names(rule.pattern, made)
    used = {name for claim in made for name in (*_variables(claim.words), *_read(claim), *mentioned(*claim.for_each))}
    branches = logic.branches(replace(pattern, names=tuple(name for name in pattern.names if name in used)), MOST_CASES)
    if branches is None:
        return None
    found = []
    for branch in branches:
        unbound = used.intersection(pattern.names) - logic.bound(And(branch.conditions))
        kept = [claim for claim in made if unbound.isdisjoint(_variables(claim.words))]
        kept = [claim if unbound.isdisjoint(_read(claim)) else claim._replace(value=None) for claim in kept]
        names = tuple(name for name in branch.names if name not in unbound)
        found.append(
            _case(rule, *_without_aliases(_one_head_each(replace(branch, names=names), rule), kept), sets_upos)
        )
    return found


def _case(rule: Rule, pattern: Pattern, made: list[Claim], sets_upos: bool) -> Case:
    writes, edits = [], []
    for claim in made:
        word, value = claim.words[0], claim.value
        match claim.operation:
            case "attach" | "demote":
                writes.append(Write(word, "deprel", value, head=claim.words[1]))
            case "relabel":
                writes.append(Write(word, "deprel", value))
            case "write":
                writes.append(Write(word, claim.attribute, value))
            case "retag":
                # Two retaggings that differ on UPOS differ on XPOS too, so UPOS counts only against other writes.
                writes.append(Write(word, "xpos", value))
                writes += [Write(word, "upos", value, if_tied=isinstance(word, str))] * sets_upos
            case "carry" | "enhance" | "unenhance" | "add" | "move" | "split" | "delete" | "merge" | "group":
                edits.append(claim)
            case _:
                assert_never(claim.operation)
    simplified = tuple(write._replace(value=_simplified(write)) for write in writes)
    successions = tuple(Succession(claim.words[2], claim.words[0]) for claim in made if claim.operation == "demote")
    return Case(rule, pattern, simplified, successions, tuple(edits))


def renamed_party(party: Party, names: Mapping[str, str]) -> Party:
    if isinstance(party, Beside):
        return party._replace(anchor=names.get(party.anchor, party.anchor))
    return names.get(party, party) if isinstance(party, str) else party


def _variables(parties: Iterable[Party]) -> Iterator[str]:
    for party in parties:
        if isinstance(party, str | Beside):
            yield party if isinstance(party, str) else party.anchor


def _read(claim: Claim) -> list[str]:
    return [] if claim.value is None else [variable_of(reading) for reading in readings(claim.value)]


def _without_basic_edge_names(pattern: Pattern, made: list[Claim]) -> tuple[Pattern, list[Claim]]:
    """In a tree, the label of a basic edge is an attribute of its dependent. Enhanced edges keep their names."""
    labels: Labels = {name: label for name, label in labels_of(pattern).items() if label.attribute == "deprel"}
    if not labels:
        return pattern, made

    def change(atom: Atom) -> Condition:
        is_kept = isinstance(atom, Edge) and atom.name not in labels
        return atom if is_kept else condition_without_names(atom, labels)

    names = tuple(name for name in pattern.names if name not in labels)
    conditions = tuple(logic.map_atoms(part, change) for part in pattern.conditions)
    made = [claim._replace(value=claim.value and value_without_names(claim.value, labels)) for claim in made]
    return replace(pattern, names=names, conditions=conditions), made


def _one_head_each(pattern: Pattern, rule: Rule) -> Pattern:
    """A row of siblings has an unnamed head for each two of them. Those are one word, so one variable will do."""
    heads: dict[str, str] = {}
    for edge in conjuncts(*pattern.conditions):
        if isinstance(edge, Edge) and edge.layer == BASIC and heads.setdefault(edge.dependent, edge.head) != edge.head:
            kept, spare = sorted((heads[edge.dependent], edge.head), key=lambda name: name not in rule.pattern.names)
            if spare not in rule.pattern.names:
                conditions = tuple(logic.renamed(part, {spare: kept}) for part in pattern.conditions)
                return _one_head_each(replace(pattern, conditions=conditions), rule)
    return pattern


def _without_aliases(pattern: Pattern, made: list[Claim]) -> tuple[Pattern, list[Claim]]:
    """Within one case an alias is simply its node, and every variable less makes the search smaller."""
    nodes = {name: unaliased(name) for name in pattern.names}
    if all(name == node for name, node in nodes.items()):
        return pattern, made
    parts = conjuncts(*pattern.conditions)
    conditions = tuple(part for part in parts if not isinstance(part, Same) or part.right == unaliased(part.right))
    made = [claim._replace(words=tuple(renamed_party(word, nodes) for word in claim.words)) for claim in made]
    return replace(pattern, names=tuple(dict.fromkeys(nodes.values())), conditions=conditions), made


def _simplified(write: Write) -> Value | None:
    """The value as it will read back, and as a text or an attribute wherever it is one."""
    match value := write.value:
        case Text(text):
            return value if stored(write.attribute, text) == text else None
        case Derived(Text(text), function):
            result = function.apply(text)
            return None if result in (None, "", "_") else Text(result)
        case Derived(AttributeOf(word, "feats" | "misc" as column), Item(key)):
            return AttributeOf(word, f"{column}.{key}")
        case Cell(_, table, column) if any(row[column] in ("", "_") for row in table.rows):
            return Derived(value, _Stored(write.attribute))
    return value
