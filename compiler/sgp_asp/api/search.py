"""Finding a Semgrex pattern or a Grew request in treebanks."""

from collections.abc import Generator, Iterator, Sequence
from contextlib import closing
from dataclasses import replace

from sgp_asp import workers
from sgp_asp.api.listener import Listener
from sgp_asp.api.treebanks import Input
from sgp_asp.diagnostics import error
from sgp_asp.dialects import queries
from sgp_asp.ir.query import Query
from sgp_asp.treebank.files import text_source
from sgp_asp.treebank.reader import bundled
from sgp_asp.treebank.sentence import Batch
from sgp_asp.workbench.search import Hit, Result, SearchJob, Wanted, first_of_each, in_step


def query_of(pattern: str, dialect: str | None, config: str | None, as_rule: bool, keys: Sequence[str]) -> Query:
    return queries.lower(text_source("<pattern>", pattern), dialect, config, as_rule, keys)


def hits(
    query: Query,
    treebank: Input,
    wanted: Wanted,
    listener: Listener,
    aligned: Input | None,
    limit: int | None,
    jobs: int | None,
    scheduler: str | None = None,
) -> Generator[Hit, None, None]:
    """The sentences with matches, up to `limit` matches. They are searched for as they are asked for."""
    results = workers.run(SearchJob(query, wanted), _batches(treebank, aligned, query), jobs, scheduler)

    def found() -> Generator[Hit, None, None]:
        with closing(_hits(results, treebank.size(), listener)) as every:
            yield from _up_to(limit, every if query.unique is None else first_of_each(every))

    return found()


def _batches(treebank: Input, aligned: Input | None, query: Query) -> Iterator[Batch]:
    if query.aligned != (aligned is not None):
        message = "`@` needs a second treebank" if query.aligned else "the pattern has no `@` to reach --aligned with"
        raise error("R060", message, hint="search '{}=a @ ({}=b <obj {})' BEFORE --aligned AFTER")
    if aligned is None:
        return bundled(treebank.batches())
    if "-" in aligned.names and "-" in treebank.names:
        raise error("R060", "only one treebank can come from standard input", hint="name the other as a file")
    return in_step(treebank.batches(), aligned.batches(), aligned.name)


def _hits(results: Generator[Result, None, None], size: int | None, listener: Listener) -> Generator[Hit, None, None]:
    with closing(results), listener.progress(size) as advance:
        for result in results:
            listener.on_warnings(
                replace(problem, severity="warning", message=f"skipped {problem.message}") for problem in result.skipped
            )
            yield from result.hits
            advance(result.size)


def _up_to(limit: int | None, hits: Iterator[Hit]) -> Iterator[Hit]:
    for hit in hits:
        if limit is not None and len(hit.matches) >= limit:
            yield hit._replace(matches=hit.matches[:limit])
            return
        yield hit
        limit = limit and limit - len(hit.matches)
