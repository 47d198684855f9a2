"""What both provers learn from a treebank: how often a finding occurs, and which tags and labels never do."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import closing
from dataclasses import dataclass, field
from typing import assert_never

from sgp_asp import workers
from sgp_asp.diagnostics import Diagnostic, Span
from sgp_asp.ir.claims import Claim, claims
from sgp_asp.ir.descriptions import Matches, OneOf, ValueTest, attribute_tests
from sgp_asp.ir.patterns import And, Closer, Compare, Distance, Distinct, Edge, Lookup, Path, Same, Word, atoms
from sgp_asp.ir.rules import Rule, Together
from sgp_asp.ir.values import AttributeOf, Cell, Text
from sgp_asp.proofs.findings import AttestedSentence, Lint, Question, noun
from sgp_asp.proofs.typos import suggestion
from sgp_asp.proofs.values.domains import as_written, core, listed
from sgp_asp.treebank.rows import rows_text, word_rows
from sgp_asp.treebank.sentence import Batch, Sentence

TAGS_AND_LABELS = ("upos", "xpos", "deprel")


@dataclass
class Survey:
    """Of some sentences: in how many each conflict occurs, the shortest of those, and the tags and labels."""

    size: int = 0
    sentences: int = 0
    counts: Counter[Question] = field(default_factory=Counter)
    examples: dict[Question, AttestedSentence] = field(default_factory=dict)
    values: dict[str, set[str]] = field(default_factory=lambda: {name: set() for name in TAGS_AND_LABELS})

    def offer(self, question: Question, example: AttestedSentence) -> None:
        known = self.examples.get(question)
        if known is None or example.text.count("\n") < known.text.count("\n"):
            self.examples[question] = example

    def note(self, sentence: Sentence, seen: Mapping[Question, tuple[int, ...]]) -> None:
        """Counts what happens in a sentence, each with the words that it happens to."""
        if seen:
            text = rows_text(word_rows(sentence)).rstrip("\n") + "\n\n"
            self.counts.update(seen.keys())
            for question, words in seen.items():
                self.offer(question, AttestedSentence(sentence.title, str(sentence.place()), text, words))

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


def unattested(
    stages: list[Together], values: dict[str, set[str]], tests: Callable[[Rule], Iterable[tuple[str, ValueTest, Span]]]
) -> Iterator[Lint]:
    """A value counts as there if an earlier stage, or an earlier round of this one, can write it."""
    available: dict[str, set[str] | None] = {attribute: set(texts) for attribute, texts in values.items()}
    missing: dict[tuple[str, str], tuple[Span, frozenset[str], dict[int, None]]] = {}
    for stage in stages:
        if stage.repeat:
            _add_written(available, stage)
        for rule in stage.rules:
            for attribute, test, span in tests(rule):
                for text in _never_met(core(test), available.get(attribute)):
                    if (attribute, text) not in missing:
                        missing[attribute, text] = span, frozenset(available[attribute] or ()), {}
                    missing[attribute, text][2][rule.number] = None
        _add_written(available, stage)
    for (attribute, text), (span, known, rules) in missing.items():
        yield missing_value(noun(attribute), text, span, rules, known)


def missing_value(what: str, text: str, span: Span, rules: Collection[int], known: Iterable[str]) -> Lint:
    """The warning that the corpus never has a tag, a label or the like, with the nearest of the `known` spellings."""
    close, is_typo = suggestion(text, known)
    users = f", which {len(rules):,} rules ask for" if len(rules) > 1 else ""
    message = f"the corpus never has the {what} `{text}`{users}"
    said = Diagnostic("C014", message, span.place(), f"did you mean `{close}`?" if close else "", "warning")
    return Lint(tuple(rules), "not-in-corpus", said, f"{what} {text}", close if is_typo else "")


def value_tests(rule: Rule) -> Iterator[tuple[str, ValueTest, Span]]:
    for atom in atoms(And(rule.pattern.conditions)):
        match atom:
            case Word():
                yield from ((has.attribute, has.test, has.span) for has in attribute_tests(atom.description))
            case Edge() | Path():
                yield "deprel", atom.label, atom.span
            case Lookup():
                for column, key in atom.keys:
                    if isinstance(key, AttributeOf):
                        yield key.attribute, OneOf(frozenset(row[column] for row in atom.table.rows)), atom.span
            case Distance() | Closer() | Same() | Distinct() | Compare():
                pass
            case _:
                assert_never(atom)


def _never_met(test: ValueTest, values: set[str] | None) -> list[str]:
    if values is None:
        return []
    if (texts := listed(test)) is not None:
        return sorted(texts - values)
    return [as_written(test)] if isinstance(test, Matches) and not any(map(test.accepts, values)) else []


def attributes_written(claim: Claim) -> tuple[str, ...]:
    """The attributes of its word that may get the value of a claim."""
    match claim.operation:
        case "attach" | "relabel" | "demote":
            return ("deprel",)
        case "retag":
            return "xpos", "upos"
        case "write":
            return (claim.attribute,)
        case "carry" | "enhance" | "unenhance" | "add" | "move" | "split" | "delete" | "merge" | "group":
            return ()
        case _:
            assert_never(claim.operation)


def _add_written(available: dict[str, set[str] | None], stage: Together) -> None:
    """None stands for any value, which is what a computed one may be."""
    for claim in (claim for rule in stage.rules for claim in claims(rule.actions)):
        value = claim.value
        for attribute in attributes_written(claim):
            if (texts := available.get(attribute)) is None or value is None:
                continue
            if isinstance(value, Text):
                texts.add(value.text)
            elif isinstance(value, Cell):
                texts.update(row[value.column] for row in value.table.rows)
            elif not (isinstance(value, AttributeOf) and value.attribute == attribute):
                available[attribute] = None
