"""Beam search for the conditions that part the cases a rule would mend from those it would spoil.

A set of cases is an integer with one bit for each, so trying a condition costs a few ANDs and counts.
Gains and costs are in words: a rule or condition must mend more than it costs.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from heapq import nlargest
from math import log2
from operator import itemgetter
from typing import NamedTuple

from sgp_asp.learning.questions import ANSWERS
from sgp_asp.learning.rules import Condition, Conditions, Role, WordQuestion

RULE_COST = 0.6
_BEAM = 8
_DEPTH = 5

_IDLE = 0.05
"""What it costs to change a wrong word and leave it wrong. Spoiling a right one costs 1."""
_CONFIRMED = 0.15
"""What a word is worth that was right already. Of two rules that mend as much, this prefers the more general."""

# The parts of a condition's cost.
_BASE = 0.3
_PER_BIT = 0.15
_NEGATION = 0.2
_OTHER_WORD = 0.1
_MINOR_ATTRIBUTE = 0.3
_DISTANCE = {"": 0.0, ">": 0.4, ">--": 0.45, ">++": 0.45, "-": 0.7, ".": 0.7}


class Feature(NamedTuple):
    """A fact about the word in one role, and the cases in which it is true."""

    cases: int
    role: Role
    question: WordQuestion
    value: str
    cost: float
    value_cost: float
    """What it costs to add the value to a condition that asks the same question."""


class Cases(NamedTuple):
    """What a rule would do to each case that it covers."""

    mended: int
    spoilt: int
    idle: int = 0
    confirmed: int = 0
    worth: float = 1.0
    """How many words a case stands for."""
    unseen: int = 0
    """Cases that an earlier rule takes, so that it does not matter whether they are covered."""

    def gain(self, covered: int) -> float:
        net = (self.mended & covered).bit_count() - (self.spoilt & covered).bit_count()
        idle = _IDLE * (self.idle & covered).bit_count()
        return self.worth * (net - idle) + min(_CONFIRMED * (self.confirmed & covered).bit_count(), RULE_COST)


class ScoredConjunction(NamedTuple):
    score: float
    """The gain less the cost."""
    cost: float
    conditions: Conditions
    covered: int


class _Literal(NamedTuple):
    cases: int
    cost: float
    feature: Feature
    negated: bool


class _Branch(NamedTuple):
    """A conjunction in the beam, and the literals that may still improve it."""

    covered: int
    cost: float
    chosen: tuple[_Literal, ...]
    open: list[_Literal]


def features(role: Role, facts_by_case: Iterable[Iterable[int]]) -> list[Feature]:
    """A condition costs more the likelier it is to fit by chance: one of many values, or one on a distant word."""
    masks: dict[int, int] = {}
    known, bit = masks.get, 1
    for facts in facts_by_case:
        for fact in facts:
            masks[fact] = known(fact, 0) | bit
        bit <<= 1
    values = Counter([ANSWERS[fact][0] for fact in masks])
    costs = {}
    for question, count in values.items():
        naming = _PER_BIT * log2(count + 1) + _MINOR_ATTRIBUTE * (
            question.attribute not in ("upos", "deprel", "lemma", "")
        )
        distance = _DISTANCE.get(question.relation, 0.2) + _OTHER_WORD * (role != "word")
        costs[question] = (_BASE + naming + distance, (naming + distance) / 2 + 0.3)
    return [
        Feature(mask, role, *ANSWERS[fact], *costs[ANSWERS[fact][0]])
        for fact, mask in masks.items()
        if mask & (mask - 1) or ANSWERS[fact][0] == ("", "upos")
    ]


def bits(flags: Iterable[bool]) -> int:
    return int("0" + "".join(["1" if flag else "0" for flag in flags])[::-1], 2)


def search(offered: Sequence[Feature], cases: Cases, keep: int = 1) -> list[ScoredConjunction]:
    """The `keep` best conjunctions that cover different cases, best first."""
    mended, spoilt, idle, confirmed, worth, unseen = cases
    everything = mended | spoilt | idle | confirmed | unseen
    beam = [_Branch(everything, RULE_COST, (), _useful(offered, cases, everything))]
    best = cases.gain(everything) - RULE_COST
    seen = {everything: (best, beam[0].chosen)}
    for _ in range(_DEPTH):
        steps = []
        for covered, cost, earlier, literals in beam:
            good, bad, other = mended & covered, spoilt & covered, idle & covered
            floor = (max(best - (keep > 1), 0) + cost + _BASE) / worth
            harm_before = bad.bit_count() + _IDLE * other.bit_count()
            # A literal that mends or sheds too little here does no better in a longer conjunction.
            parent = _Branch(covered, cost, earlier, [])
            for literal in literals if harm_before and good.bit_count() > floor else ():
                mask = literal.cases
                gain = (good & mask).bit_count()
                if gain > floor:
                    harm = (bad & mask).bit_count() + _IDLE * (other & mask).bit_count()
                    if worth * (harm_before - harm) > literal.cost:
                        parent.open.append(literal)
                        total = cost + literal.cost
                        promise = gain * (gain / (gain + harm + 2)) ** 0.5 - total
                        steps.append((worth * (gain - harm) - total, promise, parent, literal))
        # Half of the beam is good as it stands. The other half mends much, and a further condition may clean it.
        chosen = nlargest(_BEAM, steps, key=itemgetter(0)) + nlargest(_BEAM, steps, key=itemgetter(1))
        beam = []
        for *_, parent, literal in chosen:
            child = _Branch(
                parent.covered & literal.cases, parent.cost + literal.cost, (*parent.chosen, literal), parent.open
            )
            score = cases.gain(child.covered) - child.cost
            if child.covered not in seen or score > seen[child.covered][0] + 1e-9:
                seen[child.covered] = (score, child.chosen)
                beam.append(child)
                best = max(best, score)
    leaders = nlargest(keep + 3 * (best > -1), seen.values(), key=lambda entry: entry[0])
    refined = [_refined(offered, cases, everything, conjunction) for _, conjunction in leaders]
    different: dict[int, ScoredConjunction] = {}
    for found in sorted(refined, key=lambda found: -found.score):
        different.setdefault(found.covered, found)
    return list(different.values())[:keep]


def _useful(offered: Sequence[Feature], cases: Cases, everything: int) -> list[_Literal]:
    """The literals that keep some mended cases and shed harmful ones. Of those with the same cases, the cheapest."""
    mended, spoilt, harmful = cases.mended, cases.spoilt, cases.spoilt | cases.idle
    least = 1 if cases.worth > 1 else 2
    # An inversion that is made of exclusions alone fires on all that the sample lacks, and does much harm there.
    negation = _NEGATION if cases.worth == 1 else 3 * _NEGATION
    literals = []
    for feature in offered if harmful else ():
        mask = feature.cases
        good = (mask & mended).bit_count()
        if good >= least and mask & harmful != harmful:
            literals.append(_Literal(mask & everything, feature.cost, feature, False))
        shed = (mask & spoilt).bit_count()
        enough = shed >= (3 if feature.question.attribute in ("lemma", "form") else 1)
        if enough and cases.worth * (shed - good / 2) > feature.cost + negation and mended & ~mask:
            literals.append(_Literal(everything & ~mask, feature.cost + negation, feature, True))
    literals.sort(key=lambda literal: -literal.cost)
    return list({literal.cases: literal for literal in literals}.values())


def _refined(
    offered: Sequence[Feature], cases: Cases, everything: int, literals: tuple[_Literal, ...]
) -> ScoredConjunction:
    """Drops conditions that later ones made needless, and adds values to the rest, as in `upos:NOUN|PROPN`."""
    covered, cost = everything, RULE_COST
    values: dict[tuple[Role, WordQuestion, bool, int], list[str]] = {}
    for index, (mask, own_cost, feature, negated) in enumerate(literals):
        others = covered
        for later in literals[index + 1 :]:
            others &= later.cases
        gain = cases.gain(others & mask)
        if gain - own_cost <= cases.gain(others):
            continue
        # Two negated conditions with one question are one condition. Two plain ones are not.
        own = values.setdefault((feature.role, feature.question, negated, 0 if negated else index), [])
        own.append(feature.value)
        open_to = others & mask & cases.spoilt if negated else others & ~mask & cases.mended
        for more in offered if open_to else ():
            if more.question == feature.question and more.cases & open_to and more.role == feature.role:
                wider = mask & ~more.cases if negated else mask | more.cases
                if cases.gain(others & wider) > gain + more.value_cost:
                    mask, gain, own_cost = wider, cases.gain(others & wider), own_cost + more.value_cost
                    own.append(more.value)
        covered, cost = covered & mask, cost + own_cost
    conditions = tuple(Condition(key[0], key[1], tuple(sorted(own)), key[2]) for key, own in values.items())
    return ScoredConjunction(cases.gain(covered) - cost, cost, conditions, covered)
