"""Questions about one or two cases, put to the full search."""

from collections.abc import Sequence
from dataclasses import replace

from sgp_asp import resources
from sgp_asp.ir.patterns import Condition, Pattern
from sgp_asp.ir.values import AttributeOf
from sgp_asp.proofs.conflicts.cases import Case, Write
from sgp_asp.proofs.prover.pattern_facts import PatternEncoder
from sgp_asp.proofs.prover.problem import Problem
from sgp_asp.proofs.prover.value_facts import ValueFacts

ENCODINGS = ("check/writes", "check/verdicts")


def goal(kind: str) -> str:
    """The constraint that asks for a kind of conflict, or for `shares`, `same_search` or `changes`."""
    return f":- not conflict({kind})." if kind in ("attachment", "attribute", "cycle") else f":- not {kind}."


def write_facts(case: Case, name: str, encoder: PatternEncoder, vocabulary: ValueFacts, old: bool = False) -> list[str]:
    """What a case writes. With `old`, the values that it overwrites can be compared with the new ones."""

    def read(word: str, attribute: str, against: str) -> None:
        vocabulary.term(AttributeOf(word, attribute), encoder.indexes, ("written", against))

    def term(write: Write) -> str:
        if old:
            read(write.word, write.attribute, write.attribute)
        if write.if_tied:
            read(write.word, "upos", "tags")
            read(write.word, "xpos", "tags")
        return vocabulary.term(write.value, encoder.indexes, ("written", write.attribute))

    for succession in case.successions:
        read(succession.old, "deprel", "deprel")
    return [f"rule({name},{case.rule.number}).", *case.facts(name, encoder.indexes, term)]


def pattern(case: Case) -> Pattern:
    """The case's pattern, with all the words of its skeleton among the names."""
    return replace(case.pattern, names=(*case.skeleton.words, *case.pattern.names))


def problem(cases: Sequence[Case], also: Sequence[Condition] = ()) -> Problem:
    """A match of each case in one sentence, of which `also` holds too. One case alone can be asked if it `changes`."""
    patterns = list(map(pattern, cases))
    patterns[0] = replace(patterns[0], conditions=(*patterns[0].conditions, *also))
    posed = Problem(patterns, [value for case in cases for value in case.values])
    alone = len(cases) == 1
    posed.program += [*map(resources.encoding, ENCODINGS), "idle." if alone else ""]
    for side, (case, encoder) in enumerate(zip(cases, posed.sides, strict=True), 1):
        posed.program += write_facts(case, str(side), encoder, posed.conditions.vocabulary, old=alone)
    return posed
