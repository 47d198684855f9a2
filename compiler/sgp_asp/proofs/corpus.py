"""What a treebank adds to the findings: how often conflicts occur, and which tags and labels it never has."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import closing
from dataclasses import dataclass, field, replace

from sgp_asp import workers
from sgp_asp.diagnostics import Diagnostic, Span, nearest
from sgp_asp.engine.batch import Job
from sgp_asp.engine.sentence_run import Options, Work
from sgp_asp.ir.actions import SetAttribute
from sgp_asp.ir.actions.trees import Attach, Retag
from sgp_asp.ir.descriptions import Matches, OneOf, ValueTest, attribute_tests
from sgp_asp.ir.patterns import And, Edge, Lookup, Path, Word, atoms
from sgp_asp.ir.rules import Rule, Together
from sgp_asp.ir.values import AttributeOf, Cell, Text, Value
from sgp_asp.proofs.conflicts.wording import noun
from sgp_asp.proofs.findings import Example, Findings, Interference, Lint, Pair
from sgp_asp.proofs.values.domains import as_written, core, listed
from sgp_asp.treebank.rows import rows_text, word_rows
from sgp_asp.treebank.sentence import Batch, Sentence, sentences

TAGS_AND_LABELS = ("upos", "xpos", "deprel")
_Question = tuple[Pair, str]


@dataclass
class Survey:
    """Of some sentences: in how many each conflict occurs, the shortest of those, and the tags and labels."""

    size: int = 0
    sentences: int = 0
    counts: Counter[_Question] = field(default_factory=Counter)
    examples: dict[_Question, Example] = field(default_factory=dict)
    values: dict[str, set[str]] = field(default_factory=lambda: {name: set() for name in TAGS_AND_LABELS})

    def offer(self, question: _Question, example: Example) -> None:
        known = self.examples.get(question)
        if known is None or example.text.count("\n") < known.text.count("\n"):
            self.examples[question] = example

    def note(self, sentence: Sentence, seen: Mapping[_Question, tuple[int, ...]]) -> None:
        """Counts what happens in a sentence, each with the words that it happens to."""
        if seen:
            text = rows_text(word_rows(sentence)).rstrip("\n") + "\n\n"
            self.counts.update(seen.keys())
            for question, words in seen.items():
                self.offer(question, Example(sentence.title, str(sentence.place()), text, words))

    def gather(
        self, surveyor: Callable[[Batch], "Survey"], corpus: Iterable[Batch], advance: Callable[[int], None] | None
    ) -> None:
        """Adds the survey of each batch, and tells `advance` its size."""
        with closing(workers.run(surveyor, corpus)) as parts:
            for part in parts:
                self.add(part)
                if advance:
                    advance(part.size)

    def add(self, other: "Survey") -> None:
        self.sentences += other.sentences
        self.counts += other.counts
        for question, example in other.examples.items():
            self.offer(question, example)
        for attribute, values in other.values.items():
            self.values[attribute] |= values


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


def _conflicts(work: Work) -> dict[_Question, tuple[int, ...]]:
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
    note = "this was found only in the corpus; it may take more than two matches"
    for question, example in survey.examples.items():
        known.setdefault(question, Interference(*question, example.text, note=note))
    counted = (
        replace(conflict, occurrences=survey.counts[question], example=survey.examples.get(question))
        for question, conflict in sorted(known.items())
    )
    findings.conflicts = sorted(counted, key=lambda conflict: -(conflict.occurrences or 0))
    findings.undecided = [each for each in findings.undecided if (each.rules, each.kind) not in known]
    findings.lints += unattested(stages, survey.values, value_tests)
    findings.corpus_sentences = survey.sentences


def unattested(
    stages: list[Together], values: dict[str, set[str]], tests: Callable[[Rule], Iterable[tuple[str, ValueTest, Span]]]
) -> Iterator[Lint]:
    """A value counts as there if an earlier stage, or an earlier round of this one, can write it."""
    available: dict[str, set[str] | None] = {attribute: set(texts) for attribute, texts in values.items()}
    missing: dict[tuple[str, str], tuple[Span, str, dict[int, None]]] = {}
    for stage in stages:
        if stage.repeat:
            _add_written(available, stage)
        for rule in stage.rules:
            for attribute, test, span in tests(rule):
                for text in _never_met(core(test), available.get(attribute)):
                    if (attribute, text) not in missing:
                        missing[attribute, text] = span, nearest(text, available[attribute] or ()) or "", {}
                    missing[attribute, text][2][rule.number] = None
        _add_written(available, stage)
    for (attribute, text), (span, close, rules) in missing.items():
        users = f", which {len(rules):,} rules ask for" if len(rules) > 1 else ""
        message = f"the corpus never has the {noun(attribute)} `{text}`{users}"
        hint = f"did you mean `{close}`?" if close else ""
        yield Lint(tuple(rules), "not-in-corpus", Diagnostic("C014", message, span.place(), hint, "warning"))


def value_tests(rule: Rule) -> Iterator[tuple[str, ValueTest, Span]]:
    for atom in atoms(And(rule.pattern.conditions)):
        if isinstance(atom, Word):
            yield from ((has.attribute, has.test, has.span) for has in attribute_tests(atom.description))
        elif isinstance(atom, Edge | Path):
            yield "deprel", atom.label, atom.span
        elif isinstance(atom, Lookup):
            for column, key in atom.keys:
                if isinstance(key, AttributeOf):
                    yield key.attribute, OneOf(frozenset(row[column] for row in atom.table.rows)), atom.span


def _never_met(test: ValueTest, values: set[str] | None) -> list[str]:
    if values is None:
        return []
    if (texts := listed(test)) is not None:
        return sorted(texts - values)
    return [as_written(test)] if isinstance(test, Matches) and not any(map(test.accepts, values)) else []


def _add_written(available: dict[str, set[str] | None], stage: Together) -> None:
    """None stands for any value, which is what a computed one may be."""
    for action in (action for rule in stage.rules for action in rule.actions):
        written: dict[str, Value | None] = {}
        if isinstance(action, Attach):
            written = {"deprel": action.label}
        elif isinstance(action, Retag):
            written = dict.fromkeys(("xpos", "upos"), action.value)
        elif isinstance(action, SetAttribute):
            written = {action.attribute: action.value}
        for attribute, value in written.items():
            if (texts := available.get(attribute)) is None or value is None:
                continue
            if isinstance(value, Text):
                texts.add(value.text)
            elif isinstance(value, Cell):
                texts.update(row[value.column] for row in value.table.rows)
            elif not (isinstance(value, AttributeOf) and value.attribute == attribute):
                available[attribute] = None
