"""Counting the conflicts that really occur when a treebank is converted, and where it breaks what a proof assumed."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from sgp_asp.diagnostics import Diagnostic
from sgp_asp.engine.batch import Job
from sgp_asp.engine.sentence_run import Options, Work
from sgp_asp.engine.violations import ForbiddenMatch
from sgp_asp.graphs.graph import Graph
from sgp_asp.ir.rules import Rule, Together
from sgp_asp.proofs.conflicts.oddities import Trait, traits
from sgp_asp.proofs.corpus import Survey, unattested, value_tests
from sgp_asp.proofs.findings import Findings, Interference, Lint, Question
from sgp_asp.treebank.sentence import Batch, sentences


@dataclass
class _TreeSurvey(Survey):
    traits: defaultdict[int, set[Trait]] = field(default_factory=lambda: defaultdict(set))
    """What the trees have that a stage receives, by the number of its first rule."""
    broken: Counter[str] = field(default_factory=Counter)
    """In how many sentences each `forbid` is broken."""
    violations: dict[str, ForbiddenMatch] = field(default_factory=dict)

    def add(self, other: Survey) -> None:
        super().add(other)
        if isinstance(other, _TreeSurvey):
            for stage, found in other.traits.items():
                self.traits[stage] |= found
            self.broken += other.broken
            self.violations = other.violations | self.violations


@dataclass(frozen=True)
class _Surveyor:
    job: Job
    proved: dict[Question, frozenset[int]]
    """The conflicts that the prover found, each with its rules."""
    watched: frozenset[int]
    """The first rule of each stage that has one of them."""

    def __call__(self, batch: Batch) -> Survey:
        works = [self.job.open(sentence) for sentence in sentences(batch) if sentence.text != sentence.lead]
        survey = _TreeSurvey(batch.size, len(works))

        def watch(graph: Graph, rules: Sequence[Rule]) -> None:
            if rules and rules[0].number in self.watched:
                survey.traits[rules[0].number] |= traits(graph)

        for work in works:
            work.watcher = watch
            for attribute, values in survey.values.items():
                values.update(filter(None, work.graph.column(attribute)))
        self.job.finish(works)
        for work in works:
            survey.note(work.sentence, dict(self._conflicts(work)))
            survey.broken.update({violation.name for violation in work.violations})
            for violation in work.violations:
                survey.violations.setdefault(violation.name, violation)
        return survey

    def _conflicts(self, work: Work) -> Iterator[tuple[Question, tuple[int, ...]]]:
        """`convert` names the match that it drops with each of its rivals, also where it takes three to conflict."""
        for conflict in reversed(work.conflicts):
            rules, kind = {conflict.rule, *conflict.rivals}, str(conflict.kind)
            of_three = [key for key, own in self.proved.items() if key[1].startswith(f"{kind} ") and own <= rules]
            yield from ((key, conflict.words) for key in of_three)
            for rival in conflict.rivals:
                key = (min(conflict.rule, rival), max(conflict.rule, rival)), kind
                if key in self.proved or not any(self.proved[each].issuperset(key[0]) for each in of_three):
                    yield key, conflict.words


def _key(conflict: Interference) -> Question:
    """Conflicts of three matches may differ only in the rule between, so that is added to the kind."""
    return conflict.rules, conflict.kind if conflict.third is None else f"{conflict.kind} {conflict.third}"


def consult(
    findings: Findings, stages: list[Together], corpus: Iterable[Batch], advance: Callable[[int], None] | None = None
) -> dict[int, set[Trait]]:
    """Converts the corpus and ranks the conflicts by how many sentences have them. Gives the traits of its trees."""
    known = {_key(conflict): conflict for conflict in findings.conflicts}
    proved = {key: frozenset(conflict.involved) for key, conflict in known.items()}
    troubled = {conflict.rules[0] for conflict in findings.conflicts}
    watched = frozenset(it.rules[0].number for it in stages if any(rule.number in troubled for rule in it.rules))
    survey = _TreeSurvey()
    survey.gather(_Surveyor(Job(findings.rule_set, Options()), proved, watched), corpus, advance)
    excused = {question: it.name for it in findings.assumptions if survey.broken[it.name] for question in it.questions}
    for question, example in survey.examples.items():
        note = "this was found only in the corpus; it may take more than two matches"
        if question in excused:
            note = f"the proof rules this out by `forbid {excused[question]}`, which the corpus breaks"
        known.setdefault(question, Interference(*question, example.text, note=note))
    counted = (
        replace(conflict, occurrences=survey.counts[question], example=survey.examples.get(question))
        for question, conflict in sorted(known.items())
    )
    findings.conflicts = sorted(counted, key=lambda conflict: -(conflict.occurrences or 0))
    findings.undecided = [each for each in findings.undecided if (each.rules, each.kind) not in known]
    findings.lints += [*_broken_assumptions(findings, survey), *unattested(stages, survey.values, value_tests)]
    findings.corpus_sentences = survey.sentences
    return dict(survey.traits)


def _broken_assumptions(findings: Findings, survey: _TreeSurvey) -> Iterator[Lint]:
    for name, span in {it.name: it.span for it in findings.assumptions if survey.broken[it.name]}.items():
        count, first = survey.broken[name], survey.violations[name]
        rules = {
            number for it in findings.assumptions if it.name == name for pair, _ in it.questions for number in pair
        }
        sentence = first.sent_id or f"sentence {first.sentence}"
        message = (
            f"the proof needs `forbid {name}`, but the corpus breaks it in {count:,} sentence{'s' * (count > 1)},"
            f" such as {sentence} at {first.file}:{first.line}"
        )
        hint = "`sgp-asp lint` lists them all; mend those trees, or drop the `forbid` and make the rules handle them"
        said = Diagnostic("C032", message, span.place()._replace(column=0), hint, "warning")
        yield Lint(tuple(sorted(rules)), "broken-assumption", said, f"forbid {name}")
