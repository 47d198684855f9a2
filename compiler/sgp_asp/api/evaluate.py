"""Scoring a treebank, or a conversion, against a gold treebank."""

from collections.abc import Iterable, Iterator
from contextlib import closing
from functools import partial
from itertools import zip_longest
from typing import TYPE_CHECKING, Any

from sgp_asp.api.listener import Listener
from sgp_asp.api.treebanks import Input
from sgp_asp.diagnostics import Diagnostic, Place, error
from sgp_asp.treebank.reader import bundled
from sgp_asp.treebank.sentence import Sentence, sentences
from sgp_asp.workbench.scores import PUNCTUATION, Scores
from sgp_asp.workbench.scores.alignment import AlignedText, Alignment
from sgp_asp.workbench.scores.words import ScoredSentence

if TYPE_CHECKING:
    from sgp_asp.ir.rules import RuleSet
    from sgp_asp.workbench.scores.conversion_errors import Converted


def score(
    gold: Input,
    system: Input | None,
    source: Input | None,
    rules: "RuleSet | None",
    ignore: Iterable[str],
    punct: bool,
    subtypes: bool,
    listener: Listener,
) -> dict[str, Any]:
    """The scores, as `eval --format json` prints them."""
    if sum("-" in treebank.names for treebank in (gold, system, source) if treebank) > 1:
        raise error("B003", "only one treebank can come from standard input", hint="name the others as files")
    scores = Scores(frozenset(ignore) | (frozenset() if punct else PUNCTUATION), subtypes)
    if rules is not None and source is not None:
        summary = _score_conversion(scores, gold, system, source, rules, listener)
    elif system is not None and rules is None and source is None:
        for passage in _passages(gold, map(ScoredSentence, _read(system)), system.name, listener):
            scores.add(passage)
        summary = scores.summary()
    else:
        hint = "give GOLD SYSTEM, or GOLD with both --source and --rules"
        raise error(
            "B003",
            "there is nothing to score" if rules is None and source is None else "--source and --rules go together",
            hint=hint,
        )
    if not summary["sentences"]:
        raise error("B003", "the gold file has no sentences", Place(gold.name), "check the name of the file")
    if not summary["words"]:
        hint = "the gold file comes first, and needs a HEAD column"
        listener.on_warnings(
            [Diagnostic("B004", "there is no gold relation to score", Place(gold.name), hint, "warning")]
        )
    elif scores.ignored and not summary["left_out"]:
        message = f"no word was left out: no gold label is {' or '.join(sorted(scores.ignored))}"
        listener.on_warnings(
            [Diagnostic("B004", message, Place(gold.name), "name this treebank's label with --ignore LABEL", "warning")]
        )
    return summary


def _read(treebank: Input) -> Iterator[Sentence]:
    return (sentence for batch in treebank.batches() for sentence in sentences(batch) if sentence.split()[1])


def _passages(gold: Input, system: Iterable[ScoredSentence], name: str, listener: Listener) -> Iterator[AlignedText]:
    yield from Alignment(
        map(ScoredSentence, _read(gold)), system, name, lambda warning: listener.on_warnings([warning])
    )


def _score_conversion(
    scores: Scores, gold: Input, system: Input | None, source: Input, rule_set: "RuleSet", listener: Listener
) -> dict[str, Any]:
    from sgp_asp import workers
    from sgp_asp.engine.batch import Job
    from sgp_asp.engine.sentence_run import Options
    from sgp_asp.workbench.scores.conversion_errors import ConversionErrors, converted

    job, errors = Job(rule_set, Options(trace=True), partial(converted, rule_set)), ConversionErrors(rule_set)
    with closing(workers.run(job, bundled(source.batches()))) as finished:
        results: dict[Sentence, Converted] = {}
        made = (each for batch in finished for each in batch.observed if each.source.split()[1])
        for passage in _passages(gold, _scored(made, system, results), (system or source).name, listener):
            errors.add(results, scores.add(passage))
            for sentence in {token.origin.sentence for token in passage.system}:
                del results[sentence]
    summary = scores.summary() | errors.summary()
    if summary["not_from_rules"]:
        message = f"{summary['not_from_rules']:,} relations are not what the rules make of {source.name}"
        listener.on_warnings(
            [
                Diagnostic(
                    "B005",
                    message,
                    Place((system or source).name),
                    "they are scored, but charged to no rule",
                    "warning",
                )
            ]
        )
    return summary


def _scored(
    made: Iterator["Converted"], system: Input | None, results: dict[Sentence, "Converted"]
) -> Iterator[ScoredSentence]:
    """The sentences of the `system` file, or else those that the rules made. Notes in `results` what goes with each."""
    if system is None:
        for result in made:
            results[result.sentence] = result
            yield ScoredSentence(result.sentence, result.locate)
        return
    hint = "the file to score must have one sentence for each sentence of --source"
    for result, found in zip_longest(made, _read(system)):
        if result is None:
            raise found.error("B001", "the source ends before this sentence", hint=hint)
        if found is None:
            raise result.source.error("B001", f"{system.name} ends before this sentence", hint=hint)
        results[found] = result
        yield ScoredSentence(found)
