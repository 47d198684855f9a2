"""What a treebank adds to the findings on order: how often each occurs, and which tags and labels it never has."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from sgp_asp.diagnostics import Diagnostic
from sgp_asp.ir.rules import RuleSet
from sgp_asp.proofs.corpus import Survey
from sgp_asp.proofs.findings import Findings, Interference, Lint, Pair
from sgp_asp.proofs.order import lints, wording
from sgp_asp.proofs.order.decide import OrderEvidence, OrderQuestion
from sgp_asp.treebank.sentence import Batch, Sentence, sentences

Topic = tuple[Pair, str]
"""The rules and the kind of a question."""
Sightings = dict[Topic, tuple[int, ...]]
"""What happens in one sentence, and to which words."""

FAILS: Topic = (0, 0), "fails"
"""The rules stop with an error that is no loop."""
LOOPS = "loops"
_ONLY_IN_CORPUS = "This was found only in the corpus; it shows when all the rules run on this sentence."


class Surveyor(ABC):
    """Runs the rules on a batch, and watches for the `topics`. It is compiled afresh in each worker."""

    def __init__(self, rule_set: RuleSet, topics: frozenset[Topic]) -> None:
        self.rule_set, self.topics = rule_set, topics

    def __reduce__(self) -> tuple[type["Surveyor"], tuple[RuleSet, frozenset[Topic]]]:
        return type(self), (self.rule_set, self.topics)

    def blank(self, size: int = 0, count: int = 0) -> Survey:
        return Survey(size, count, values={attribute: set() for attribute in self._looked_up()})

    def _looked_up(self) -> set[str]:
        """The attributes whose values are compared with those that the rules ask for."""
        return set(Survey().values)

    def __call__(self, batch: Batch) -> Survey:
        given = [sentence for sentence in sentences(batch) if sentence.text != sentence.lead]
        survey = self.blank(batch.size, len(given))
        for sentence, seen in zip(given, self.watch(given, survey.values), strict=True):
            survey.note(sentence, seen)
        return survey

    @abstractmethod
    def watch(self, given: Sequence[Sentence], values: dict[str, set[str]]) -> Iterable[Sightings]:
        """Also adds to `values` the tags and labels that the sentences have at any time."""


def consult(
    findings: Findings,
    questions: Sequence[OrderQuestion],
    surveyor: type[Surveyor],
    corpus: Iterable[Batch],
    advance: Callable[[int], None] | None,
) -> None:
    """Gives each question's evidence its count. A sentence of the corpus settles a question that was undecided."""
    rule_set = findings.rule_set
    watcher = surveyor(rule_set, frozenset((question.rules, question.kind) for question in questions))
    survey = watcher.blank()
    survey.gather(watcher, corpus, advance)
    loops = {topic for topic in survey.examples if topic[1] == LOOPS}
    for question in questions:
        evidence = question.evidence
        topic = question.rules, LOOPS if evidence and evidence.finding.kind == LOOPS else question.kind
        loops.discard(topic)
        if not evidence and topic in survey.examples:
            evidence = OrderEvidence(_found(topic, survey), question.kind == wording.ITSELF, 0, final=True)
        if evidence:
            question.evidence = evidence._replace(finding=_counted(evidence.finding, topic, survey))
    for topic in sorted(loops):
        claim = wording.claim(LOOPS, *(rule_set.rules[number - 1] for number in topic[0]))
        findings.conflicts.append(replace(_counted(_found(topic, survey), topic, survey), claim=claim))
    if example := survey.examples.get(FAILS):
        message = f"the rules stop with an error on {survey.counts[FAILS]:,} of the sentences, such as {example.title}"
        hint = f"`convert` explains the error; that sentence is at {example.place}"
        findings.lints.append(Lint((), "fails-in-corpus", Diagnostic("C023", message, None, hint, "warning")))
    findings.lints += lints.never_seen(rule_set, survey.values)
    findings.corpus_sentences = survey.sentences


def _found(topic: Topic, survey: Survey) -> Interference:
    return Interference(*topic, survey.examples[topic].text, note=_ONLY_IN_CORPUS)


def _counted(finding: Interference, topic: Topic, survey: Survey) -> Interference:
    return replace(finding, occurrences=survey.counts[topic], example=survey.examples.get(topic))
