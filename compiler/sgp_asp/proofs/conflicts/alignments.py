"""The ways in which two shapes can share words, from encodings/check/alignments.lp.

Two single edges have four alignments: they are one edge, they have one head, or either hangs below the other.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from sgp_asp import resources
from sgp_asp.asp import solver
from sgp_asp.proofs.conflicts.questions import needed
from sgp_asp.proofs.conflicts.rule_index import NAME, RuleShape

_ENCODINGS = ("check/words", "check/writes", "check/edits", "check/alignments")
_MOST_ALIGNMENTS = 5_000
_MOST_WORDS = 16

Variable = tuple[int, int]
"""A side, 1 or 2, and an index into that side's words."""


class Operand(NamedTuple):
    """A written value: the side's `constant` or `computed` value of this index, or this `attribute` of that word."""

    side: int
    kind: str
    number: int
    attribute: str = ""


class Stake(NamedTuple):
    """There is a conflict of this kind unless the two values agree."""

    kind: str
    one: Operand
    other: Operand


@dataclass(slots=True)
class PatternAlignment:
    merged: list[tuple[Variable, Variable]] = field(default_factory=list)
    stakes: list[Stake] = field(default_factory=list)
    facts: set[str] = field(default_factory=set)
    """Which of `cyclic`, `contested`, `shares` and `same_search` hold."""
    clashes: set[str] = field(default_factory=set)
    """The kinds of conflict that there are whatever the values."""
    perhaps: set[str] = field(default_factory=set)
    """The kinds of conflict that only the full search can decide."""

    @property
    def shared(self) -> list[tuple[int, int]]:
        """The words of side 1 and of side 2 that are one."""
        return [(one, other) for (side, one), (other_side, other) in self.merged if side != other_side]


def alignments(shape: RuleShape, partners: Sequence[RuleShape]) -> list[list[PatternAlignment] | None]:
    """For each partner, the alignments in which the two could interfere; None if there are too many to list."""
    found = _enumerate(shape, partners)
    if found is not None:
        return list(found)
    if len(partners) == 1:
        return [None]
    middle = len(partners) // 2
    return alignments(shape, partners[:middle]) + alignments(shape, partners[middle:])


def _enumerate(shape: RuleShape, partners: Sequence[RuleShape]) -> list[list[PatternAlignment]] | None:
    if any(len(each.fillings[0].tests) > _MOST_WORDS for each in (shape, *partners)):
        return None
    encodings = needed(_ENCODINGS, (filling.case for each in (shape, *partners) for filling in each.fillings))
    program = [*map(resources.encoding, encodings), shape.facts.replace(NAME, "own"), "plays(1,own)."]
    program += [
        f"partner({index}).\n{partner.facts.replace(NAME, str(index))}" for index, partner in enumerate(partners)
    ]
    if shape in partners:
        # The two sides may be matches of one rule, for which a cycle that one match makes alone counts too.
        program.append(f"rule(own,own). rule({partners.index(shape)},own).")
    found: list[list[PatternAlignment]] = [[] for _ in partners]
    for count, atoms in enumerate(solver.answers("\n".join(program), options=["0"])):
        if count == _MOST_ALIGNMENTS:
            return None
        partner, alignment = _read(atoms)
        found[partner].append(alignment)
    for listing in found:
        listing.sort(key=lambda alignment: (-len(alignment.merged), alignment.merged, alignment.stakes))
    return found


def _read(atoms: Sequence[tuple[str, Any]]) -> tuple[int, PatternAlignment]:
    partner, alignment = 0, PatternAlignment()
    for name, arguments in atoms:
        if name == "partner":
            partner = arguments[0]
        elif name == "merged":
            alignment.merged.append((arguments[:2], arguments[2:]))
        elif name == "at_stake":
            kind, side, value, other_side, other = arguments
            alignment.stakes.append(Stake(kind, Operand(side, *value), Operand(other_side, *other)))
        elif name in ("clash", "perhaps"):
            (alignment.clashes if name == "clash" else alignment.perhaps).add(arguments[0])
        else:
            alignment.facts.add(name)
    return partner, alignment
