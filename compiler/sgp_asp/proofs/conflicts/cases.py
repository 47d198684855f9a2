"""A rule in the form that `check` reasons about: a pattern without optional parts, and what a match of it writes.

`{}=v ?>obj {}=o => {upos:VERB}=v : {upos:NOUN}=o` has two cases: one with an object, which writes on both words,
and one without, which writes on the verb.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, assert_never

from sgp_asp.asp.text import quote
from sgp_asp.ir import logic
from sgp_asp.ir.aliases import unaliased
from sgp_asp.ir.claims import Claim, Item, claims, spread_columns, stored
from sgp_asp.ir.patterns import And, Pattern, Same, conjuncts
from sgp_asp.ir.rules import Rule
from sgp_asp.ir.values import AttributeOf, Cell, Derived, Text, TextFunction, Value, readings, variable_of
from sgp_asp.proofs.conflicts.skeletons import Skeleton

MOST_CASES = 32


class Write(NamedTuple):
    """A word's new attribute; for `deprel`, with its new `head` if any. `if_tied`: only where UPOS equals XPOS."""

    word: str
    attribute: str
    value: Value | None
    head: str | None = None
    if_tied: bool = False


class Succession(NamedTuple):
    """The word `new`, the heir, gets the head and the label that `old` had."""

    new: str
    old: str


@dataclass(frozen=True, eq=False)
class Case:
    """A rule, or one choice among its optional parts, such that a match binds every variable that it writes from."""

    rule: Rule
    pattern: Pattern
    writes: tuple[Write, ...]
    successions: tuple[Succession, ...]

    @cached_property
    def skeleton(self) -> Skeleton:
        return Skeleton(self.pattern)

    @property
    def values(self) -> list[Value]:
        return [write.value for write in self.writes if write.value is not None]

    @cached_property
    def moves(self) -> list[tuple[str, str]]:
        """Each word that may get another head, and that head."""
        edges = self.skeleton.edges
        return [(word, head) for word, _, _, head, _ in self.writes if head and (head, word) not in edges]

    @property
    def only_raises(self) -> bool:
        """Whether words move only to their ancestors. Two such matches cannot make a cycle."""
        return all(head in self.skeleton.ancestors(word) for word, head in self.moves)

    @property
    def moves_locally(self) -> bool:
        """Whether edges of the pattern connect all that moves. Two such matches make a cycle only if they meet."""
        words = [word for move in self.moves for word in move] + [succession.new for succession in self.successions]
        return len({self.skeleton.top_of(word) for word in words}) <= 1

    def facts(self, name: str, indexes: Mapping[str, int], term: Callable[[Write], str]) -> Iterator[str]:
        """What encodings/check/writes.lp needs to know of the pattern `name`."""
        for write in self.writes:
            word = indexes[write.word]
            if write.head is not None:
                yield f"attaches({name},{word},{indexes[write.head]},{term(write)})."
            elif write.attribute == "deprel":
                yield f"relabels({name},{word},{term(write)})."
            elif write.if_tied:
                yield f"retags({name},{word},{term(write)})."
            else:
                yield f"sets({name},{word},{quote(write.attribute)},{term(write)})."
        yield from (f"succeeds({name},{indexes[each.new]},{indexes[each.old]})." for each in self.successions)
        edges = self.skeleton.edges
        touched = {write.word for write in self.writes if write.attribute != "deprel"}
        attached = {write.word for write in self.writes if write.attribute == "deprel"}
        attached.update(succession.new for succession in self.successions)
        sets = {
            "core": self.skeleton.words,
            "core_edge": {dependent for _, dependent in edges},
            "modifies": attached | {edge[1] for edge in edges if not touched.isdisjoint(edge)},
            "touches": touched,
            "lone": touched.difference(*edges),
        }
        for predicate, words in sets.items():
            yield from (f"{predicate}({name},{index})." for index in sorted(indexes[word] for word in words))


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
    sets_upos = any(claim.attribute == "upos" for rule in rules for claim in claims(rule.actions))
    return {rule.number: _cases(rule, sets_upos) for rule in spread_columns(rules)}


def _cases(rule: Rule, sets_upos: bool) -> list[Case] | None:
    known = "attach", "relabel", "demote", "retag", "write"
    if any(claim.operation not in known or claim.attribute == "mwt_text" for claim in claims(rule.actions)):
        return None
    ends = logic.edge_ends(rule.pattern)
    pattern = logic.without_edge_names(rule.pattern) if ends else rule.pattern
    made = claims(rule.actions)
    writes = [write._replace(value=_simplified(write, ends)) for claim in made for write in _writes(claim, sets_upos)]
    successions = [
        Succession(str(claim.words[2]), str(claim.words[0])) for claim in made if claim.operation == "demote"
    ]
    used = {name for write in writes for name in (write.word, write.head, *_read(write))}
    used.update(succession.new for succession in successions)
    branches = logic.branches(replace(pattern, names=tuple(name for name in pattern.names if name in used)), MOST_CASES)
    if branches is None:
        return None
    found = []
    for branch in branches:
        unbound = used.intersection(pattern.names) - logic.bound(And(branch.conditions))
        kept = [write for write in writes if unbound.isdisjoint((write.word, write.head))]
        kept = [write if unbound.isdisjoint(_read(write)) else write._replace(value=None) for write in kept]
        heirs = tuple(each for each in successions if unbound.isdisjoint((each.new, each.old)))
        names = tuple(name for name in branch.names if name not in unbound)
        found.append(_without_aliases(Case(rule, replace(branch, names=names), tuple(kept), heirs)))
    return found


def _without_aliases(case: Case) -> Case:
    """Within one case an alias is simply its node, and every variable less makes the search smaller."""
    if all(name == unaliased(name) for name in case.pattern.names):
        return case
    parts = conjuncts(*case.pattern.conditions)
    conditions = tuple(part for part in parts if not isinstance(part, Same) or part.right == unaliased(part.right))
    pattern = replace(
        case.pattern, names=tuple(dict.fromkeys(map(unaliased, case.pattern.names))), conditions=conditions
    )
    writes = tuple(write._replace(word=unaliased(write.word)) for write in case.writes)
    return Case(case.rule, pattern, writes, tuple(each._replace(old=unaliased(each.old)) for each in case.successions))


def _read(write: Write) -> list[str]:
    return [] if write.value is None else [variable_of(reading) for reading in readings(write.value)]


def _writes(claim: Claim, sets_upos: bool) -> list[Write]:
    word, value = str(claim.words[0]), claim.value
    match claim.operation:
        case "attach" | "demote":
            return [Write(word, "deprel", value, head=str(claim.words[1]))]
        case "relabel":
            return [Write(word, "deprel", value)]
        case "write":
            return [Write(word, claim.attribute, value)]
        case "retag":
            # Two retaggings that differ on UPOS differ on XPOS too, so UPOS counts only against other writes.
            return [Write(word, "xpos", value), *[Write(word, "upos", value, if_tied=True)] * sets_upos]
        case "carry" | "enhance" | "unenhance" | "add" | "move" | "split" | "delete" | "merge" | "group":
            raise ValueError(f"`{claim.operation}` has no case")
        case _:
            assert_never(claim.operation)


def _simplified(write: Write, ends: Mapping[str, str]) -> Value | None:
    """The value as it will read back, and as a text or an attribute wherever it is one."""
    match value := write.value and (logic.label_as_attribute(write.value, ends) if ends else write.value):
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
