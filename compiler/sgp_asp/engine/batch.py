"""Converting one batch: text in, text and findings out, so that any executor can run it."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

from sgp_asp.diagnostics import Diagnostic, InputError
from sgp_asp.engine.modes import runner
from sgp_asp.engine.output_audit import dropped_columns, warn_of_flaws
from sgp_asp.engine.sentence_run import DroppedMatch, Options, Work
from sgp_asp.ir.rules import RuleSet, Together
from sgp_asp.records import dataclass, field, replace
from sgp_asp.treebank.joining import Joiner
from sgp_asp.treebank.layout import Columns
from sgp_asp.treebank.sentence import Batch, Sentence, sentences

Observer = Callable[[Sequence[Work]], Any]
"""Looks at the finished sentences of a batch, in the worker. It and its result must be picklable."""


@dataclass
class Tally:
    """What a run did, in numbers. `fired` counts the matches carried out for each rule number."""

    sentences: int = 0
    invalid: int = 0
    relations: int = 0
    converted: int = 0
    conflicts: int = 0
    fired: Counter[int] = field(default_factory=Counter)
    dropped: set[int] = field(default_factory=set)
    """The rules of which a match lost a conflict."""
    gave_way: set[int] = field(default_factory=set)
    """Those of which a match gave way to an earlier rule of an ordered stage."""
    hidden: Counter[int] = field(default_factory=Counter)
    """For each rule that was warned of its order of siblings, how many more matches `unordered` would give."""

    @property
    def matches(self) -> int:
        return self.fired.total()

    def add(self, other: "Tally") -> None:
        self.sentences += other.sentences
        self.invalid += other.invalid
        self.relations += other.relations
        self.converted += other.converted
        self.conflicts += other.conflicts
        self.fired.update(other.fired)
        self.dropped |= other.dropped
        self.gave_way |= other.gave_way
        self.hidden.update(other.hidden)


@dataclass
class FilePart:
    """What became of the part of a batch that is from one file. `lengths` are those of the sentences in `text`."""

    text: str
    lengths: list[int]
    columns: Columns = None
    """The CoNLL-U Plus columns that `text` is in until it declares others."""

    def sentence_texts(self) -> Iterator[str]:
        return (self.text[start:end] for start, end in pairwise(accumulate(self.lengths, initial=0)))


class SentenceCommands(NamedTuple):
    """The lines of a command list for one sentence, without its number. `own_number` is that of a `# N` line."""

    file: str
    number: int
    own_number: int | None
    lines: list[str]


@dataclass
class BatchResult:
    pieces: list[FilePart] = field(default_factory=list)
    size: int = 0
    commands: list[SentenceCommands] = field(default_factory=list)
    tally: Tally = field(default_factory=Tally)
    conflicts: list[DroppedMatch] = field(default_factory=list)
    warnings: list[Diagnostic] = field(default_factory=list)
    observed: Any = None

    @property
    def text(self) -> str:
        return "".join(piece.text for piece in self.pieces)


class Job:
    """A rule set, compiled once. Calling it converts a batch."""

    def __init__(self, rule_set: RuleSet, options: Options, observer: Observer | None = None) -> None:
        self.rule_set = rule_set
        self.options = options
        self._observer = observer
        self._runner = runner(rule_set, options)

    def __reduce__(self) -> tuple[type["Job"], tuple[RuleSet, Options, Observer | None]]:
        return Job, (self.rule_set, self.options, self._observer)

    def open(self, sentence: Sentence) -> Work:
        return Work(sentence, self.rule_set.model.open(sentence, self.options.compat), self.options.trace)

    def finish(self, works: Sequence[Work]) -> None:
        """Apply the rules. Under the policy `keep`, a sentence with a conflict is then put back as it was."""
        self._runner(works)
        if self.options.on_conflict == "keep":
            for work in works:
                if work.conflicts:
                    fresh = self.open(work.sentence)
                    work.graph, work.fired, work.commands, work.steps = fresh.graph, [], [], fresh.steps

    def run(self, sentences: Iterable[Sentence]) -> list[Work]:
        works = list(map(self.open, sentences))
        self.finish(works)
        return works

    def _traced(self, sentences: Sequence[Sentence]) -> list[Work]:
        works = [Work(each, self.rule_set.model.open(each, self.options.compat), trace=True) for each in sentences]
        self._runner(works)
        return works

    def __call__(self, batch: Batch) -> BatchResult:
        result = BatchResult(size=batch.size)
        given = [list(sentences(part)) for part in batch.parts()]
        items = [[self._opened(sentence, result) for sentence in of_part] for of_part in given]
        works = [item for of_part in items for item in of_part if isinstance(item, Work)]
        self.finish(works)
        warn_of_flaws(works, self.rule_set.rules, self._traced)
        result.pieces = [self._piece(*each, result) for each in zip(batch.parts(), given, items, strict=True)]
        if self._observer:
            result.observed = self._observer(works)
        return result

    def _piece(self, part: Batch, given: list[Sentence], items: list[Work | str], result: BatchResult) -> FilePart:
        texts = [item if isinstance(item, str) else self._collect(item, result) for item in items]
        columns = None
        if any(sentence.columns for sentence in given):
            # A model with a preamble declares the standard columns there, and writes every sentence in them.
            afresh = bool(self.rule_set.model.preamble(self.options.compat))
            works = [item for item in items if isinstance(item, Work)]
            result.warnings += dropped_columns(works, part.columns) if afresh else ()
            columns = None if afresh else part.columns
            joiner = Joiner(columns)
            texts = [
                joiner.declared(text, None if afresh and isinstance(item, Work) else sentence.columns)
                for sentence, item, text in zip(given, items, texts, strict=True)
            ]
        return FilePart("".join(texts), list(map(len, texts)), columns)

    def open_or_skip(self, sentence: Sentence, warnings: list[Diagnostic]) -> Work | None:
        """None for a text without words, and for a malformed sentence that the options pass over with a warning."""
        if sentence.text == sentence.lead:
            return None
        try:
            return self.open(sentence)
        except InputError as problem:
            if not self.options.skip_invalid:
                first = problem.diagnostics[0]
                hint = "; or ".join(filter(None, (first.hint, "pass such sentences through with --skip-invalid")))
                raise InputError(replace(first, hint=hint)) from None
            warnings += [replace(diagnostic, severity="warning") for diagnostic in problem.diagnostics]
            return None

    def _opened(self, sentence: Sentence, result: BatchResult) -> Work | str:
        """The work to do on a sentence, or its text if it is to be passed through."""
        work = self.open_or_skip(sentence, result.warnings)
        if work is None and sentence.text != sentence.lead:
            result.tally.sentences += 1
            result.tally.invalid += 1
        return work or sentence.text

    def _collect(self, work: Work, result: BatchResult) -> str:
        text = work.graph.text() + "".join(graph.text() for graph in work.alternatives)
        converted, relations = work.graph.coverage()
        tally = result.tally
        tally.sentences += 1
        tally.converted += converted
        tally.relations += relations
        tally.fired.update(work.fired)
        if work.gave_way:
            tally.gave_way.update(match.rule for match in work.gave_way)
        if work.hidden:
            tally.hidden.update(work.hidden)
        if work.conflicts:
            tally.conflicts += len({(conflict.rule, conflict.words) for conflict in work.conflicts})
            tally.dropped.update(conflict.rule for conflict in work.conflicts)
            result.conflicts += work.conflicts
        result.warnings += work.warnings
        if self.options.commands and (lines := self._commands(work, text)):
            sentence = work.sentence
            result.commands.append(SentenceCommands(sentence.file, sentence.number, sentence.own_number, lines))
        return text

    def _commands(self, work: Work, text: str) -> list[str]:
        """The original tool's list where its way was taken in one go; otherwise the net changes."""
        from sgp_asp.engine.together import compat
        from sgp_asp.engine.together.commands import difference, listing

        strategy = self.rule_set.strategy
        if (
            self.options.compat
            and isinstance(strategy, Together)
            and not (strategy.repeat or strategy.ordered)
            and all(map(compat.can_run, strategy.rules))
        ):
            return work.commands
        if text == work.sentence.text:
            return []
        return listing(difference.of_work(work, text, lambda: self.open(work.sentence).graph, self.options.follow_deps))
