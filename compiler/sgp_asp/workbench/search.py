"""Finding a query's matches in batches of sentences."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from sgp_asp import limits
from sgp_asp.asp.matcher import Matcher, TooManyMatches
from sgp_asp.diagnostics import Diagnostic, InputError, Place, Span, error
from sgp_asp.graphs.aligned import AlignedTrees
from sgp_asp.graphs.graph import Forms, Graph
from sgp_asp.graphs.multigraph.graph import MultigraphModel
from sgp_asp.ir.keys import FirstOf, Whether
from sgp_asp.ir.necessities import needed_words
from sgp_asp.ir.query import Query
from sgp_asp.ir.values import readings, variable_of
from sgp_asp.records import dataclass, field, replace
from sgp_asp.treebank.layout import Columns
from sgp_asp.treebank.rows import Row
from sgp_asp.treebank.sentence import Batch, Sentence, sentences
from sgp_asp.workbench.keys import KeyReader, NoValue

_IN_STEP = "both treebanks must hold the same sentences in the same order"


class Found(NamedTuple):
    """One match: for each name that it binds, the word's ID."""

    nodes: dict[str, str]
    marks: dict[str, str]
    """The same for the words to highlight. A word of an aligned tree is shown by its counterpart."""
    values: tuple[str | None, ...]
    forms: tuple[str | None, ...]
    """Those of the nodes after `uniq`."""


class Hit(NamedTuple):
    """A sentence with matches."""

    number: int
    sent_id: str | None
    place: Place
    matches: list[Found]
    rows: list[Row]
    text: str
    columns: Columns = None
    forms: Forms = Forms()


class Result(NamedTuple):
    hits: list[Hit]
    skipped: list[Diagnostic]
    size: int


@dataclass(frozen=True, slots=True)
class Wanted:
    """What to bring back besides the matches."""

    rows: bool = False
    text: bool = False
    skip_invalid: bool = False
    forms: bool = False


@dataclass(frozen=True, slots=True)
class AlignedBatch(Batch):
    """A batch with the same sentences from another treebank, by their numbers."""

    others: dict[int, Sentence] = field(default_factory=dict)


class SearchJob:
    def __init__(self, query: Query, wanted: Wanted) -> None:
        self._query = query
        self._wanted = wanted
        self._scheme = query.model.scheme if isinstance(query.model, MultigraphModel) else None
        values = (value for key in query.keys if isinstance(key, FirstOf) for value in key.values)
        read = [variable_of(reading) for value in values for reading in readings(value)]
        self._names = tuple(dict.fromkeys([*query.pattern.names, *read]))
        self._layers = {name: layer for name, layer in query.edges().items() if name in self._names}
        pattern = replace(query.pattern, names=self._names)
        # Each question is a further pattern, whose matches are those with the answer yes.
        questions = {at: key.condition for at, key in enumerate(query.keys) if isinstance(key, Whether)}
        self._question_of_key = {at: number for number, at in enumerate(questions, 1)}
        narrowed = (replace(pattern, conditions=(*pattern.conditions, each)) for each in questions.values())
        self._matcher = Matcher([pattern, *narrowed])
        self._sieve = query.model.sieve(() if query.aligned else needed_words(pattern))

    def __reduce__(self) -> tuple[type["SearchJob"], tuple[Query, Wanted]]:
        """A compiled matcher cannot be pickled, so a worker that is started afresh compiles its own."""
        return SearchJob, (self._query, self._wanted)

    def __call__(self, batch: Batch) -> Result:
        opened: list[tuple[Sentence, Graph]] = []
        skipped: list[Diagnostic] = []
        for sentence in sentences(batch, self._sieve):
            try:
                opened.append((sentence, self._open(sentence, batch)))
            except InputError as problem:
                if not self._wanted.skip_invalid:
                    raise
                skipped.append(problem.diagnostics[0])
        found = self._matches(opened)
        hits = [self._hit(*pair, matches) for pair, matches in zip(opened, found, strict=True) if matches]
        return Result(hits, skipped, batch.size)

    def _open(self, sentence: Sentence, batch: Batch) -> Graph:
        graph = self._query.model.open(sentence, False)
        if isinstance(batch, AlignedBatch) and sentence.number in batch.others:
            return AlignedTrees(graph, self._query.model.open(batch.others[sentence.number], False))
        return graph

    def _matches(self, opened: Sequence[tuple[Sentence, Graph]]) -> list[list[list[int]]]:
        def blame(graph: int, pattern: int) -> tuple[str, Span]:
            sentence = opened[graph][0]
            return f"the search in {sentence.title} at {sentence.place()}", self._query.pattern.span

        try:
            return self._matcher.matches([graph for _, graph in opened], blame)
        except TooManyMatches as many:
            sentence = opened[many.graph][0]
            what = f"the pattern matches too often in {sentence.title}"
            raise limits.exceeded("matches", what, sentence.place(), "name fewer nodes") from None

    def _hit(self, sentence: Sentence, graph: Graph, matches: list[list[int]]) -> Hit:
        reader = KeyReader(graph, self._layers, self._scheme)
        affirmed = {tuple(match) for match in matches if match[0]}
        try:
            found = [self._found(graph, match[1:], reader, affirmed) for match in matches if not match[0]]
        except NoValue as problem:
            raise sentence.error("R062", f"the key {problem}", hint=problem.hint) from None
        rows = list(graph.snapshot().values()) if self._wanted.rows else []
        text = (
            sentence.text[len(sentence.lead) : len(sentence.text) - len(sentence.trailer)] if self._wanted.text else ""
        )
        place = Place(sentence.file, sentence.line)
        forms = graph.forms() if self._wanted.forms else Forms()
        return Hit(sentence.number, sentence.sent_id, place, found, rows, text, sentence.columns, forms)

    def _found(self, graph: Graph, match: list[int], reader: KeyReader, affirmed: set[tuple[int, ...]]) -> Found:
        query, bound = self._query, dict(zip(self._names, match, strict=True))

        def value(at: int) -> str | None:
            if at in self._question_of_key:
                return "Yes" if (self._question_of_key[at], *match) in affirmed else "No"
            return reader.value(query.keys[at], bound)

        nodes = {name: graph.node_id(bound[name]) for name in query.nodes if bound[name] >= 0}
        marks = nodes if query.nodes and not query.aligned else _marks(graph, query.nodes, bound)
        forms = [None if bound[name] < 0 else graph.column("form")[bound[name]] for name in query.unique or ()]
        return Found(nodes, marks, tuple(map(value, range(len(query.keys)))), tuple(forms))


def _marks(graph: Graph, names: Sequence[str], bound: dict[str, int]) -> dict[str, str]:
    """A pattern without names has its first word marked."""
    words = {name: bound[name] for name in names} or dict(zip([""], bound.values(), strict=False))
    if isinstance(graph, AlignedTrees):
        words = {name: graph.in_first(word) for name, word in words.items()}
    return {name: graph.node_id(word) for name, word in words.items() if word >= 0}


def first_of_each(hits: Iterable[Hit]) -> Iterator[Hit]:
    """`:: uniq`: only matches whose forms have not come up before."""
    seen: dict[tuple[str | None, ...], Found] = {}
    for hit in hits:
        new = [found for found in hit.matches if seen.setdefault(found.forms, found) is found]
        if new:
            yield hit._replace(matches=new)


def in_step(batches: Iterable[Batch], other_batches: Iterable[Batch], other_name: str) -> Iterator[Batch]:
    """Each batch with its sentences' counterparts in the other treebank."""
    others = (sentence for batch in other_batches for sentence in _with_lines(batch))
    for batch in batches:
        paired = {sentence.number: _counterpart(sentence, others, other_name) for sentence in _with_lines(batch)}
        yield AlignedBatch(
            batch.file, batch.first_line, batch.first_sentence, batch.text, batch.size, batch.columns, paired
        )
    if (extra := next(others, None)) is not None:
        raise extra.error("R061", "the other treebank ends before this sentence", hint=_IN_STEP)


def _with_lines(batch: Batch) -> Iterator[Sentence]:
    return (sentence for sentence in sentences(batch) if sentence.text != sentence.lead)


def _counterpart(sentence: Sentence, others: Iterator[Sentence], other_name: str) -> Sentence:
    other = next(others, None)
    if other is None:
        raise sentence.error("R061", f"{other_name} ends before this sentence", hint=_IN_STEP)
    if sentence.sent_id and other.sent_id and sentence.sent_id != other.sent_id:
        raise error("R061", f"{other.title} stands where {sentence.title} should", other.place(), _IN_STEP)
    return other
