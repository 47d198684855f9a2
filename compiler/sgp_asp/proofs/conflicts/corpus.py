"""Counting the conflicts that really occur when a treebank is converted."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from itertools import combinations

from sgp_asp.engine.batch import Job
from sgp_asp.engine.sentence_run import Options, Work
from sgp_asp.ir.rules import Together
from sgp_asp.proofs.corpus import Survey, unattested, value_tests
from sgp_asp.proofs.findings import Findings, Interference, Question
from sgp_asp.treebank.sentence import Batch, sentences


@dataclass(frozen=True)
class _Surveyor:
    job: Job

    def __call__(self, batch: Batch) -> Survey:
        works = [self.job.open(sentence) for sentence in sentences(batch) if sentence.text != sentence.lead]
        survey = Survey(batch.size, len(works))
        for work in works:
            for attribute, values in survey.values.items():
                values.update(filter(None, work.graph.column(attribute)))
        self.job.finish(works)
        for work in works:
            survey.note(work.sentence, _conflicts(work))
        return survey


def _conflicts(work: Work) -> dict[Question, tuple[int, ...]]:
    return {
        ((min(conflict.rule, rival), max(conflict.rule, rival)), str(conflict.kind)): conflict.words
        for conflict in reversed(work.conflicts)
        for rival in conflict.rivals
    }


def consult(
    findings: Findings, stages: list[Together], corpus: Iterable[Batch], advance: Callable[[int], None] | None = None
) -> None:
    """Converts the corpus, and ranks the conflicts by the number of sentences in which they occur."""
    survey = Survey()
    survey.gather(_Surveyor(Job(findings.rule_set, Options())), corpus, advance)
    known = {(conflict.rules, conflict.kind): conflict for conflict in findings.conflicts}
    # `convert` names the match that it drops with each of the other two.
    of_three = {
        (pair, each.kind) for each in findings.conflicts if each.third for pair in combinations(each.involved, 2)
    }
    note = "this was found only in the corpus; it may take more than two matches"
    for question, example in survey.examples.items():
        if question not in of_three:
            known.setdefault(question, Interference(*question, example.text, note=note))
    counted = (
        replace(conflict, occurrences=survey.counts[question], example=survey.examples.get(question))
        for question, conflict in sorted(known.items())
    )
    findings.conflicts = sorted(counted, key=lambda conflict: -(conflict.occurrences or 0))
    findings.undecided = [each for each in findings.undecided if (each.rules, each.kind) not in known]
    findings.lints += unattested(stages, survey.values, value_tests)
    findings.corpus_sentences = survey.sentences
