"""`sgp_asp.search`."""

from collections.abc import Generator, Iterator, Sequence
from contextlib import closing
from contextvars import copy_context
from dataclasses import dataclass, field

from sgp_asp.api.listener import Listener
from sgp_asp.api.search import hits, query_of
from sgp_asp.api.treebanks import Treebank, input_of
from sgp_asp.diagnostics import Diagnostic
from sgp_asp.dialects.queries import split_keys
from sgp_asp.report.search_text import numbered
from sgp_asp.treebank.decoding import declared_encoding
from sgp_asp.treebank.rows import Row
from sgp_asp.workbench.search import Found, Hit, Wanted


@dataclass(frozen=True, kw_only=True)
class Match:
    """`nodes` has the ID of each named word, and `values` the value of each key of `count_by`."""

    sentence: int
    sent_id: str | None
    file: str
    line: int
    nodes: dict[str, int | str]
    values: dict[str, str | None]
    words: list[Row] = field(repr=False)
    """All the words of the sentence."""
    text: str = field(repr=False)
    """The sentence as the file has it."""
    _marks: tuple[tuple[str, str], ...] = field(default=(), compare=False, repr=False)

    def word(self, name: str) -> Row:
        """The word that the pattern calls `name`. Raises `KeyError` if this match has none."""
        ids = {named: word for word, named in self._marks}
        return {row.id: row for row in self.words}[ids[name]]

    def _repr_html_(self) -> str:
        from sgp_asp.report.svg_tree import figure, tree

        names: dict[str, str] = {}
        for word, name in self._marks:
            names[word] = names.get(word, word) + f"={name}" * bool(name)
        title = f"{self.file}:{self.line}: sentence {self.sentence}" + f" ({self.sent_id})" * bool(self.sent_id)
        return figure(title, tree(self.words, names, names))


class Matches(Iterator[Match]):
    """Reads and searches only as far as it is asked. `warnings` grows on the way, and `close` ends it early."""

    def __init__(self, matches: Generator[Match, None, None], warnings: list[Diagnostic]) -> None:
        self._matches = matches
        # The limits that hold where `search` is called are to hold to its end.
        self._context = copy_context()
        self.warnings = warnings

    def __next__(self) -> Match:
        return self._context.run(next, self._matches)

    def close(self) -> None:
        self._context.run(self._matches.close)


def search(
    pattern: str,
    treebank: Treebank,
    *,
    count_by: str | Sequence[str] = (),
    as_rule: bool = False,
    aligned: "Treebank | None" = None,
    limit: int | None = None,
    skip_invalid: bool = False,
    dialect: str | None = None,
    config: str | None = None,
    jobs: int | None = 1,
    scheduler: str | None = None,
    encoding: str | None = None,
) -> Matches:
    """The matches of a Semgrex pattern or a Grew request, as `sgp-asp search` finds them.

    A wrong pattern raises `InputError` at once, and a fault in the treebank when the search comes to it.
    """
    if limit is not None and limit < 1:
        raise ValueError(f"limit must be at least 1, not {limit}")
    keys = [key for given in ([count_by] if isinstance(count_by, str) else count_by) for key in split_keys(given)]
    query, heard = query_of(pattern, dialect, config, as_rule, keys), Listener()
    heard.on_warnings(query.warnings)
    other, wanted = None if aligned is None else input_of(aligned), Wanted(True, True, skip_invalid)
    found = hits(query, input_of(treebank), wanted, heard, other, limit, jobs, scheduler)

    def matches() -> Generator[Match, None, None]:
        with closing(found):
            yield from (_match(hit, each, keys) for hit in found for each in hit.matches)

    with declared_encoding(encoding):
        return Matches(matches(), heard.warnings)


def _match(hit: Hit, found: Found, keys: list[str]) -> Match:
    return Match(
        sentence=hit.number,
        sent_id=hit.sent_id,
        file=hit.place.file,
        line=hit.place.line,
        nodes=numbered(found),
        values=dict(zip(keys, found.values, strict=True)),
        words=hit.rows,
        text=hit.text,
        _marks=tuple((word, name) for name, word in found.marks.items()),
    )
