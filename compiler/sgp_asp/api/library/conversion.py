"""The results of `convert`."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING

from sgp_asp.diagnostics import Diagnostic
from sgp_asp.engine import sentence_run
from sgp_asp.engine.batch import FilePart
from sgp_asp.treebank.rows import Row, reread, word_rows
from sgp_asp.treebank.sentence import Batch, Sentence, sentences

if TYPE_CHECKING:
    from conllu import TokenList

_SENTENCES_DRAWN = 3


class Conflict(sentence_run.DroppedMatch):
    """A match of `rule` on `words` that cannot be carried out together with matches of the `rivals`."""

    __slots__ = ()

    def _repr_html_(self) -> str:
        from sgp_asp.report.svg_tree import figure, tree

        rules: dict[str, set[int]] = {}
        for rule, words in ((self.rule, self.words), *self.rival_matches):
            for word in words:
                rules.setdefault(str(word), set()).add(rule)
        names = {word: f"{word}: rule {', '.join(map(str, sorted(each)))}" for word, each in rules.items()}
        return figure(str(self), tree(self.tree, rules, names))


def drawable(conflicts: Sequence[sentence_run.DroppedMatch]) -> tuple[Conflict, ...]:
    """The engine's conflicts as the library's."""
    return tuple(Conflict(*(getattr(conflict, each.name) for each in fields(conflict))) for conflict in conflicts)


@dataclass(frozen=True, kw_only=True)
class ConvertedSentence:
    """One sentence, `before` the rules and after them (`text`), both as the file has them."""

    sentence: int
    sent_id: str | None
    before: str
    text: str
    _source: Sentence = field(compare=False, repr=False)

    @property
    def changed(self) -> bool:
        return self.text != self.before

    @property
    def words(self) -> list[Row]:
        """Raises `InputError` for a malformed sentence that was passed through."""
        return word_rows(reread(self._source, self.text))

    def _repr_html_(self) -> str:
        from sgp_asp.report.svg_tree import figure, tree

        before, after = word_rows(self._source), self.words
        if before == after:
            return figure(f"{self._source.title}: no word changed", tree(after))
        trees = tree(before, _differing(before, after)), tree(after, _differing(after, before))
        return figure(f"{self._source.title}, before and after", *trees)


def _differing(rows: list[Row], others: list[Row]) -> set[str]:
    """The IDs of the rows that the others lack. Where words came or went, a head is known by its form."""

    def keys(words: list[Row]) -> list[Row]:
        forms = {row.id: row.form for row in words}
        same_length = len(rows) == len(others)
        return [row if same_length else row._replace(id="", head=forms.get(row.head, ""), deps="") for row in words]

    known = set(keys(others))
    return {row.id for row, key in zip(rows, keys(rows), strict=True) if key not in known}


@dataclass(frozen=True, kw_only=True)
class Conversion:
    """What `convert` did. `text` is empty if the treebank went to a file."""

    text: str = field(repr=False)
    matches: int
    converted: int
    """How many of the input's `relations` a rule wrote."""
    relations: int
    invalid: int
    """How many malformed sentences were passed through."""
    unfired: tuple[int, ...]
    """The numbers of the rules that never fired."""
    conflicts: tuple[Conflict, ...]
    warnings: tuple[Diagnostic, ...]
    changed: tuple[str, ...] = ()
    """The inputs that the rules changed, if they were kept apart."""
    diff: str = field(default="", repr=False)
    validation: dict[str, int] = field(default_factory=dict, hash=False)
    """How many errors the rules added, by the UD validator's name for them."""
    _pieces: Sequence[tuple[Batch, FilePart]] = field(default=(), compare=False, repr=False)
    _written_elsewhere: bool = field(default=False, compare=False, repr=False)

    @cached_property
    def sentences(self) -> list[ConvertedSentence]:
        """Empty, like `text`, if the treebank went to a file."""
        return list(self._sentences())

    def _sentences(self) -> Iterator[ConvertedSentence]:
        for part, piece in self._pieces:
            for source, text in zip(sentences(part), piece.sentence_texts(), strict=True):
                if source.text != source.lead:
                    number, sent_id = source.number, source.sent_id
                    yield ConvertedSentence(
                        sentence=number, sent_id=sent_id, before=source.text, text=text, _source=source
                    )

    def _repr_html_(self) -> str:
        """The counts, and the first few sentences that changed."""
        changed = islice((each for each in self._sentences() if each.changed), _SENTENCES_DRAWN)
        counts = (
            f"matches: {self.matches:,}; relations converted: {self.converted:,} of {self.relations:,}; "
            f"conflicts: {len(self.conflicts):,}; warnings: {len(self.warnings):,}"
        )
        return f"<p>{counts}</p>" + "".join(each._repr_html_() for each in changed)

    def token_lists(self) -> "list[TokenList]":
        """The converted sentences, as the `conllu` package reads them."""
        import conllu

        return list(conllu.parse(self.text))
