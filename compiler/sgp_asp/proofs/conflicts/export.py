"""The checker as files that plain clingo runs."""

from collections.abc import Sequence
from itertools import combinations

from sgp_asp import resources
from sgp_asp.asp.text import comment
from sgp_asp.ir.rules import Together
from sgp_asp.proofs.conflicts import questions
from sgp_asp.proofs.conflicts.cases import Case, cases
from sgp_asp.proofs.conflicts.overlaps import repeated
from sgp_asp.proofs.prover import problem
from sgp_asp.proofs.prover.edge_labels import labels_of
from sgp_asp.proofs.prover.pattern_facts import ConditionFacts, PatternEncoder


def stage_files(stages: Sequence[Together]) -> dict[str, str]:
    names = ("check/all_pairs", *problem.ENCODINGS, *questions.ENCODINGS)
    files = {"encoding.lp": "\n\n".join(map(resources.encoding, names))}
    for number, stage in enumerate(stages, 1):
        files["rules.lp" if len(stages) == 1 else f"rules-{number}.lp"] = _facts(stage)
    return files


def _facts(stage: Together) -> str:
    by_rule = cases(stage.rules)
    by_rule |= {number: None for number, own in by_rule.items() if any(labels_of(case.pattern) for case in own or ())}
    known = [own for own in by_rule.values() if own]
    every = [case for own in known for case in own]
    conditions = ConditionFacts()
    lines = [
        comment(f"Rule {number} has too many optional parts or reads an enhanced label, and is left out.")
        for number, own in by_rule.items()
        if own is None
    ]
    variables = 1
    for number, (case, pattern) in enumerate(
        zip(every, problem.prepared(list(map(questions.pattern, every))), strict=True)
    ):
        encoder = PatternEncoder(conditions, pattern, case.values)
        variables = max(variables, len(encoder.words))
        lines += [_source(case), " ".join(encoder.facts(str(number)))]
        lines.append(f"size({number},{max(1, len(encoder.words))})." + f" plain({number})." * case.skeleton.complete)
        lines.append(" ".join(questions.write_facts(case, str(number), encoder, conditions.vocabulary)) + "\n")
    lines += [f"double({one},{other})." for numbers in repeated(known) for one, other in combinations(numbers, 2)]
    lines += [
        *problem.assumptions(conditions, [forbid.pattern for forbid in stage.forbidden]),
        *["in_order."] * stage.ordered,
    ]
    spare = (
        0
        if not stage.forbidden and all(case.skeleton.complete for case in every)
        else problem.SPARE_WORDS + conditions.stretch
    )
    words = 2 * variables + spare
    lines += ["% What the search has to count", f"variables({variables}). spare_words({spare})."]
    lines += [*problem.settings(conditions, words), "\n% Conditions", *conditions.facts]
    lines += ["\n% Values: enough of them to pass and fail the tests in every way", *conditions.vocabulary.facts(words)]
    return "\n".join(lines) + "\n"


def _source(case: Case) -> str:
    rule = case.rule
    return comment(f"{rule.title}, line {rule.span.line}\n{rule.span.text}").rstrip("\n")
