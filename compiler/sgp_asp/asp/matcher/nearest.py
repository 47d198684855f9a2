"""Recognising "the nearest word to one side that fits", so that it is found by one pass over the sentence.

The IR says `{}=a nearest $++ {deprel:conj}=b` as: b is a later sibling of a that fits, and there is no other such word
that is closer. Joined as written, that tries every a with every b and every other word, which is cubic in a long list.
"""

from collections.abc import Sequence
from typing import NamedTuple

from sgp_asp.graphs.graph import BASIC
from sgp_asp.ir.descriptions import ANYTHING
from sgp_asp.ir.logic import Scope, renamed
from sgp_asp.ir.patterns import Closer, Condition, Distance, Distinct, Edge, Not, Word, conjuncts, mentioned


class Nearest(NamedTuple):
    """`end` is the first word from `start`, to the right or left, that `candidate` can be under the `conditions`.

    `keys` are the variables of the rest of the pattern that the conditions mention, such as the siblings' head.
    """

    negation: Not
    start: str
    end: str
    rightwards: bool
    candidate: str
    conditions: tuple[Condition, ...]
    keys: tuple[str, ...]


def nearest_of(negation: Not, scope: Scope, outer: Sequence[str]) -> Nearest | None:
    """None unless the negation has that form. `outer` are the variables that are bound further out."""
    parts = conjuncts(negation.part)
    closer = next((part for part in parts if isinstance(part, Closer) and part.far_is_candidate), None)
    if closer is None:
        return None
    start, other, end = closer.anchor, closer.near, closer.far
    known = {*outer, *mentioned(*scope.atoms)}
    sides = (True, Distance(start, other), Distance(start, end)), (False, Distance(other, start), Distance(end, start))
    for rightwards, side, side_of_end in sides:
        if side in parts and side_of_end in scope.atoms and other not in known:
            implied = closer, side, Distinct((start, other)), Distinct((other, start))
            rest = _with_known_head([part for part in parts if part not in implied], start, scope, known)
            names = mentioned(*rest)
            if end not in names and known.issuperset(names & mentioned(*scope.choices)):
                keys = tuple(name for name in names if name in known)
                return Nearest(negation, start, end, rightwards, other, (Word(other), *rest), keys)
    return None


def _with_known_head(parts: list[Condition], word: str, scope: Scope, known: set[str]) -> list[Condition]:
    """A word has one head. If the pattern has a variable for it, the candidates depend on that and not on the word."""
    heads = [
        atom.head for atom in scope.atoms if isinstance(atom, Edge) and (atom.dependent, atom.layer) == (word, BASIC)
    ]
    for part in parts if heads else ():
        if isinstance(part, Edge) and part.head not in known and part == Edge(part.head, word, ANYTHING):
            return [renamed(other, {part.head: heads[0]}) for other in parts if other is not part]
    return parts
