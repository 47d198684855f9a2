"""`sgp-asp eval`: score a treebank, or a conversion, against a gold treebank."""

import json
from collections.abc import Iterable, Iterator
from contextlib import closing
from functools import partial
from itertools import zip_longest
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from sgp_asp.cli.console import warn
from sgp_asp.cli.options import ConfigOption, DialectOption, StrategyOption, load_rules
from sgp_asp.cli.warnings import Warnings
from sgp_asp.diagnostics import Diagnostic, Place, error
from sgp_asp.report import scores_text
from sgp_asp.treebank.output import output
from sgp_asp.treebank.reader import batches
from sgp_asp.treebank.sentence import Sentence, sentences
from sgp_asp.workbench.scores import PUNCTUATION, Scores
from sgp_asp.workbench.scores.alignment import Aligned, Alignment
from sgp_asp.workbench.scores.words import Origin

if TYPE_CHECKING:
    from sgp_asp.ir.rules import RuleSet
    from sgp_asp.workbench.scores.conversion_errors import Converted


def command(
    gold: Annotated[str, typer.Argument(help="The treebank that is right.")],
    system: Annotated[
        str | None, typer.Argument(help="The one to score; by default what --rules make of --source.")
    ] = None,
    format: Annotated[Literal["text", "json"], typer.Option(help="How to print the scores.")] = "text",
    punct: Annotated[bool, typer.Option(help="Whether to score words whose gold label is punct or ponct.")] = True,
    subtypes: Annotated[
        bool, typer.Option(help="Whether nsubj:pass differs from nsubj; for the UD scorer it does not.")
    ] = True,
    ignore: Annotated[
        list[str] | None, typer.Option(metavar="LABEL", help="Leave out words with this gold label.")
    ] = None,
    source: Annotated[str | None, typer.Option(metavar="FILE", help="The treebank before conversion.")] = None,
    rules: Annotated[
        str | None, typer.Option(metavar="FILE", help="The rules, for coverage and errors by rule.")
    ] = None,
    dialect: DialectOption = None,
    strategy: StrategyOption = None,
    config: ConfigOption = None,
) -> None:
    """Score a treebank against a gold one: UAS, LAS, precision, recall, tags, labels and confusions."""
    if [gold, system, source].count("-") > 1:
        raise error("B003", "only one treebank can come from standard input", hint="name the others as files")
    scores = Scores(frozenset(ignore or ()) | (frozenset() if punct else PUNCTUATION), subtypes)
    if rules is not None and source is not None:
        summary = _score_conversion(scores, gold, system, source, load_rules(rules, dialect, strategy, config))
    elif system is not None and rules is None and source is None:
        for passage in _passages(gold, map(Origin, _read(system)), system):
            scores.add(passage)
        summary = scores.summary()
    else:
        hint = "give GOLD SYSTEM, or GOLD with both --source and --rules"
        raise error(
            "B003", "there is nothing to score" if rules == source else "--source and --rules go together", hint=hint
        )
    if not summary["sentences"]:
        raise error("B003", "the gold file has no sentences", Place(gold), "check the name of the file")
    if not summary["words"]:
        hint = "the gold file comes first, and needs a HEAD column"
        warn(Diagnostic("B004", "there is no gold relation to score", Place(gold), hint, "warning"))
    elif scores.ignored and not summary["left_out"]:
        message = f"no word was left out: no gold label is {' or '.join(sorted(scores.ignored))}"
        warn(Diagnostic("B004", message, Place(gold), "name this treebank's label with --ignore LABEL", "warning"))
    with output(None) as out:
        out.write((json.dumps(summary, indent=2) if format == "json" else "\n".join(scores_text.lines(summary))) + "\n")


def _read(path: str) -> Iterator[Sentence]:
    return (sentence for batch in batches([path]) for sentence in sentences(batch) if sentence.split()[1])


def _passages(gold: str, system: Iterable[Origin], name: str) -> Iterator[Aligned]:
    with closing(Warnings()) as warnings:
        yield from Alignment(map(Origin, _read(gold)), system, name, lambda warning: warnings.show([warning]))


def _score_conversion(
    scores: Scores, gold: str, system: str | None, source: str, rule_set: "RuleSet"
) -> dict[str, Any]:
    from sgp_asp import workers
    from sgp_asp.engine.batch import Job
    from sgp_asp.engine.sentence_run import Options
    from sgp_asp.workbench.scores.conversion_errors import ConversionErrors, converted

    job, errors = Job(rule_set, Options(trace=True), partial(converted, rule_set)), ConversionErrors(rule_set)
    with closing(workers.run(job, batches([source]))) as finished:
        results: dict[Sentence, Converted] = {}
        made = (each for batch in finished for each in batch.observed if each.source.split()[1])
        for passage in _passages(gold, _scored(made, system, results), system or source):
            errors.add(results, scores.add(passage))
            for sentence in {token.origin.sentence for token in passage.system}:
                del results[sentence]
    summary = scores.summary() | errors.summary()
    if summary["not_from_rules"]:
        message = f"{summary['not_from_rules']:,} relations are not what the rules make of {source}"
        warn(Diagnostic("B005", message, Place(system or source), "they are scored, but charged to no rule", "warning"))
    return summary


def _scored(made: Iterator["Converted"], system: str | None, results: dict[Sentence, "Converted"]) -> Iterator[Origin]:
    """The sentences of the `system` file, or else those that the rules made. Notes in `results` what goes with each."""
    if system is None:
        for result in made:
            results[result.sentence] = result
            yield Origin(result.sentence, result.locate)
        return
    hint = "the file to score must have one sentence for each sentence of --source"
    for result, found in zip_longest(made, _read(system)):
        if result is None:
            raise found.error("B001", "the source ends before this sentence", hint=hint)
        if found is None:
            raise result.source.error("B001", f"{system} ends before this sentence", hint=hint)
        results[found] = result
        yield Origin(found)
