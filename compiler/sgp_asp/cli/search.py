"""`sgp-asp search`: find a Semgrex pattern or a Grew request in treebanks."""

import os
from collections.abc import Iterator, Sequence
from contextlib import closing
from typing import Annotated, Literal

from sgp_asp.api.search import hits, query_of
from sgp_asp.api.treebanks import Input
from sgp_asp.cli.console import has_colours, on_screen, say, warn
from sgp_asp.cli.flags import Argument, Option
from sgp_asp.cli.messages import Messages, Silence
from sgp_asp.cli.options import (
    ConfigOption,
    QuietOption,
    SchedulerOption,
)
from sgp_asp.diagnostics import error
from sgp_asp.dialects.queries import split_keys
from sgp_asp.report import search_text
from sgp_asp.treebank.output import output
from sgp_asp.treebank.overwriting import refuse_overwriting
from sgp_asp.workbench.search import Hit, Wanted

Format = Literal["text", "tree", "jsonl", "conllu", "count", "csv"]


def command(
    pattern: Annotated[str, Argument(help="Such as '{upos:VERB}=v >obj {}=o', or a Grew request.")],
    inputs: Annotated[list[str], Argument(help="Treebanks, folders of them, or - for standard input.")],
    format: Annotated[Format, Option(help="How to show the matches.")] = "text",
    count_by: Annotated[
        list[str] | None,
        Option(metavar="KEY", help="Count matches by a value, such as o.lemma, or a Grew key. May be repeated."),
    ] = None,
    as_rule: Annotated[
        bool, Option("--as-rule", help="Match as a rule does: named words differ, siblings are in order.")
    ] = False,
    aligned: Annotated[
        str | None, Option(metavar="FILE", help="Another version of the treebank, which `@` leads into.")
    ] = None,
    limit: Annotated[int | None, Option(min=1, metavar="N", help="Stop after N matches.")] = None,
    out: Annotated[str | None, Option("--output", "-o", metavar="FILE", help="Write here.")] = None,
    skip_invalid: Annotated[bool, Option("--skip-invalid", help="Pass over malformed sentences.")] = False,
    jobs: Annotated[
        int | None, Option("--jobs", "-j", min=1, metavar="N", help="Processes; by default one a core.")
    ] = None,
    scheduler: SchedulerOption = None,
    quiet: QuietOption = False,
    dialect: Annotated[str | None, Option(help="semgrex or grew, if the pattern does not tell.")] = None,
    config: ConfigOption = None,
) -> None:
    """Find a pattern in treebanks, and show, extract or count the matches."""
    _check_files(pattern, [*inputs, *filter(None, [aligned])], out)
    keys = [key for given in count_by or () for key in split_keys(given)]
    query = query_of(pattern, dialect, config, as_rule, keys)
    for warning in () if quiet else query.warnings:
        warn(warning)
    if keys and format in ("tree", "conllu"):
        raise error("R060", f"counts cannot be shown as {format}", hint="leave out --format, or give jsonl or csv")
    wanted = Wanted(format == "tree", format == "conllu", skip_invalid, forms=format in ("text", "csv") and not keys)
    shown = out in (None, "-") and on_screen()
    # A bar would be drawn in among the matches that arrive on the screen.
    messages = Silence() if quiet else Messages(None, bar=not shown or format == "count" or bool(keys))
    other = None if aligned is None else Input([aligned])
    written = False
    with (
        closing(hits(query, Input(inputs), wanted, messages, other, limit, jobs, scheduler)) as found,
        output(out) as writer,
    ):
        for piece in _shown(found, format, query.nodes, keys, shown and has_colours()):
            writer.write(piece)
            written = True
    if not written and not quiet and format in ("text", "tree"):
        say("no matches")


def _check_files(pattern: str, inputs: list[str], out: str | None) -> None:
    if "{" not in pattern and os.path.isfile(pattern):
        raise error("R060", f"{pattern} is a file, not a pattern", hint="give the pattern first, in single quotes")
    refuse_overwriting({"-o": out}, (), inputs, in_place="")


def _shown(hits: Iterator[Hit], format: Format, nodes: Sequence[str], keys: list[str], colour: bool) -> Iterator[str]:
    if format == "csv":
        return search_text.groups_csv(hits, keys) if keys else search_text.matches_csv(hits, nodes)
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
