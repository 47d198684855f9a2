"""Questions about the matches of one, two or three cases, put to the full search."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from sgp_asp import resources
from sgp_asp.ir.patterns import Condition, Pattern
from sgp_asp.ir.values import AttributeOf
from sgp_asp.proofs.conflicts.cases import Case, Write
from sgp_asp.proofs.conflicts.claim_facts import ClaimFacts
from sgp_asp.proofs.findings import CONFLICTS
from sgp_asp.proofs.prover.edge_labels import labels_of, value_without_names
from sgp_asp.proofs.prover.pattern_facts import PatternEncoder
from sgp_asp.proofs.prover.problem import Problem
from sgp_asp.proofs.prover.value_facts import ValueFacts

ENCODINGS = ("check/writes", "check/edits", "check/verdicts")


def goal(kind: str, matches: int = 2) -> str:
    """The constraint that asks for a kind of conflict, or for `shares`, `same_search`, `contested` or `changes`."""
    if matches == 3:
        return f":- not tangle({kind})."
    return f":- not conflict({kind})." if kind in CONFLICTS else f":- not {kind}."


def cost(cases: Sequence[Case]) -> int:
    """How large a search among matches of these cases is: its program grows as the fourth power of their words."""
    return sum(len(case.skeleton.words) + len(case.making("carry")) for case in cases) ** 4


def needed(encodings: Sequence[str], cases: Iterable[Case]) -> list[str]:
    """Reading the encodings is much of the time of a small search, so the one for edits is left out if it is idle."""
    edits = any(case.edits or any(write.attribute == "mwt_text" for write in case.writes) for case in cases)
    return [name for name in encodings if edits or name != "check/edits"]


def may_match(case: Case, also: Sequence[Condition] = ()) -> bool:
    """False is a proof that no match meets these further conditions."""
    problem = Problem([pattern(case, also)], case.values)
    problem.hurried = True
    return problem.possible()


def write_facts(case: Case, name: str, encoder: PatternEncoder, vocabulary: ValueFacts, old: bool = False) -> list[str]:
    """What a case writes. With `old`, the values that it overwrites can be compared with the new ones."""
    labels = labels_of(case.pattern, name)

    def read(word: object, attribute: str, against: str) -> None:
        if isinstance(word, str):
            vocabulary.term(AttributeOf(word, attribute), encoder.indexes, ("written", against))

    def term(write: Write) -> str:
        if old or write.attribute == "mwt_text":
            read(write.word, write.attribute, write.attribute)
        if write.if_tied:
            read(write.word, "upos", "tags")
            read(write.word, "xpos", "tags")
        value = write.value and value_without_names(write.value, labels)
        return vocabulary.term(value, encoder.indexes, ("written", write.attribute))

    for succession in case.successions:
        read(succession.old, "deprel", "deprel")
    claimed = ClaimFacts(name, encoder.indexes, term)
    facts = [f"rule({name},{case.rule.number}).", *claimed.of(case)]
    for carry in case.making("carry"):
        each, old_head, new_head = carry.words
        condition = encoder.about(str(each), carry.for_each)
        facts.append(f"carries_if({name},{claimed.party(old_head)},{claimed.party(new_head)},{condition}).")
    return facts


def pattern(case: Case, also: Sequence[Condition] = ()) -> Pattern:
    """The case's pattern, with all the words of its skeleton among the names.

    Each `takes` adds a free variable. A conflict needs only one of the words that it takes, which this keeps in view.
    """
    taken = (f"#taken {number}" for number, _ in enumerate(case.making("carry")))
    names = (*case.skeleton.words, *case.pattern.names, *taken)
    return replace(case.pattern, names=names, conditions=(*case.pattern.conditions, *also))


def problem(
    cases: Sequence[Case], also: Mapping[int, Sequence[Condition]] | None = None, forbidden: Sequence[Pattern] = ()
) -> Problem:
    """A match of each case in one sentence that has no `forbidden` pattern. One case can be asked if it `changes`.

    `also` has further conditions for some of the matches, by their index.
    """
    patterns = [pattern(case, (also or {}).get(index, ())) for index, case in enumerate(cases)]
    posed = Problem(patterns, [value for case in cases for value in case.values], forbidden)
    posed.program += [*map(resources.encoding, needed(ENCODINGS, cases)), {1: "idle.", 2: "", 3: "three."}[len(cases)]]
    for side, (case, encoder) in enumerate(zip(cases, posed.sides, strict=True), 1):
        posed.program += write_facts(case, str(side), encoder, posed.conditions.vocabulary, old=len(cases) == 1)
    return posed
