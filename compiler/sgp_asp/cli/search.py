"""`sgp-asp search`: find a Semgrex pattern or a Grew request in treebanks."""

import os
import sys
from collections.abc import Generator, Iterable, Iterator
from contextlib import closing
from dataclasses import replace
from typing import Annotated, Literal

import typer

from sgp_asp import workers
from sgp_asp.cli.console import has_colours, progress, say, warn
from sgp_asp.cli.options import ConfigOption
from sgp_asp.diagnostics import error
from sgp_asp.dialects import queries
from sgp_asp.ir.query import Query
from sgp_asp.report import search_text
from sgp_asp.treebank.files import text_source
from sgp_asp.treebank.output import output
from sgp_asp.treebank.overwriting import refuse_overwriting
from sgp_asp.treebank.reader import batches, total_size
from sgp_asp.treebank.sentence import Batch
from sgp_asp.workbench.search import Hit, Result, SearchJob, Wanted, first_of_each, in_step

Format = Literal["text", "tree", "jsonl", "conllu", "count"]


def command(
    pattern: Annotated[str, typer.Argument(help="Such as '{upos:VERB}=v >obj {}=o', or a Grew request.")],
    inputs: Annotated[list[str], typer.Argument(help="Treebanks, folders of them, or - for standard input.")],
    format: Annotated[Format, typer.Option(help="How to show the matches.")] = "text",
    count_by: Annotated[
        list[str] | None,
        typer.Option(metavar="KEY", help="Count matches by a value, such as o.lemma, or a Grew key. May be repeated."),
    ] = None,
    as_rule: Annotated[
        bool, typer.Option("--as-rule", help="Match as a rule does: named words differ, siblings are in order.")
    ] = False,
    aligned: Annotated[
        str | None, typer.Option(metavar="FILE", help="Another version of the treebank, which `@` leads into.")
    ] = None,
    limit: Annotated[int | None, typer.Option(min=1, metavar="N", help="Stop after N matches.")] = None,
    out: Annotated[str | None, typer.Option("--output", "-o", metavar="FILE", help="Write here.")] = None,
    skip_invalid: Annotated[bool, typer.Option("--skip-invalid", help="Pass over malformed sentences.")] = False,
    jobs: Annotated[int | None, typer.Option(min=1, metavar="N", help="Processes; by default one a core.")] = None,
    dialect: Annotated[str | None, typer.Option(help="semgrex or grew, if the pattern does not tell.")] = None,
    config: ConfigOption = None,
) -> None:
    """Find a pattern in treebanks, and show, extract or count the matches."""
    _check_files(pattern, [*inputs, *filter(None, [aligned])], out)
    keys = [key for given in count_by or () for key in queries.split_keys(given)]
    query = queries.lower(text_source("<pattern>", pattern), dialect, config, as_rule, keys)
    for warning in query.warnings:
        warn(warning)
    if keys and format in ("tree", "conllu"):
        raise error("R060", f"counts cannot be shown as {format}", hint="leave out --format, or give --format jsonl")
    wanted = Wanted(format in ("text", "tree") and not keys, format == "conllu", skip_invalid)
    results = workers.run(SearchJob(query, wanted), _batches(inputs, aligned, query), jobs)
    on_screen = out in (None, "-") and sys.stdout is not None and sys.stdout.isatty()
    colour = on_screen and has_colours()
    with closing(results), output(out) as writer:
        # A bar would be drawn in among the matches that arrive on the screen.
        hits = _hits(results, total_size(inputs), bar=not on_screen or format == "count" or bool(keys))
        with closing(hits):
            kept = _up_to(limit, hits if query.unique is None else first_of_each(hits))
            written = False
            for piece in _shown(kept, format, keys, colour):
                writer.write(piece)
                written = True
    if not written and format in ("text", "tree"):
        say("no matches")


def _check_files(pattern: str, inputs: list[str], out: str | None) -> None:
    if "{" not in pattern and os.path.isfile(pattern):
        raise error("R060", f"{pattern} is a file, not a pattern", hint="give the pattern first, in single quotes")
    refuse_overwriting({"-o": out}, (), inputs, in_place="")


def _batches(inputs: list[str], aligned: str | None, query: Query) -> Iterator[Batch]:
    if query.aligned != (aligned is not None):
        message = "`@` needs a second treebank" if query.aligned else "the pattern has no `@` to reach --aligned with"
        raise error("R060", message, hint="search '{}=a @ ({}=b <obj {})' BEFORE --aligned AFTER")
    if aligned == "-" and "-" in inputs:
        raise error("R060", "only one treebank can come from standard input", hint="name the other as a file")
    return batches(inputs) if aligned is None else in_step(batches(inputs), batches([aligned]), aligned)


def _hits(results: Iterable[Result], size: int | None, bar: bool) -> Generator[Hit, None, None]:
    with progress(size) as advance:
        for result in results:
            for problem in result.skipped:
                warn(replace(problem, severity="warning", message=f"skipped {problem.message}"))
            yield from result.hits
            if bar:
                advance(result.size)


def _up_to(limit: int | None, hits: Iterator[Hit]) -> Iterator[Hit]:
    for hit in hits:
        yield hit._replace(matches=hit.matches[:limit])
        if limit is not None and (limit := limit - len(hit.matches)) <= 0:
            return


def _shown(hits: Iterator[Hit], format: Format, keys: list[str], colour: bool) -> Iterator[str]:
    if keys:
        return search_text.groups(hits, keys, as_json=format == "jsonl")
    if format == "text":
        return search_text.sentences(hits, colour)
    writers = {
        "tree": search_text.trees,
        "jsonl": search_text.json_lines,
        "conllu": search_text.treebank,
        "count": search_text.total,
    }
    return writers[format](hits)
