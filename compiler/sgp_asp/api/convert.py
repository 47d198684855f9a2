"""Converting a treebank."""

from collections.abc import Sequence
from contextlib import ExitStack, closing
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from sgp_asp.api.command_lists import command_list
from sgp_asp.api.destinations.base import Destination
from sgp_asp.api.listener import Listener
from sgp_asp.api.treebanks import Input
from sgp_asp.engine import batch
from sgp_asp.engine.batch import Job, Tally
from sgp_asp.engine.conversion import results
from sgp_asp.engine.sentence_run import Options, Work
from sgp_asp.ir.rules import RuleSet
from sgp_asp.records import dataclass, replace
from sgp_asp.treebank.reader import separate_batches

if TYPE_CHECKING:
    from sgp_asp.report.validation_text import ValidationSummary


@dataclass(frozen=True, kw_only=True)
class Extras:
    """What a conversion makes besides the treebank: a command list, a report, and a list of new validation errors."""

    ops: str | Path | None = None
    report: Path | None = None
    validate: bool = False
    lang: str | None = None


@dataclass(frozen=True)
class _Observers:
    """Two observers of a `Job` as one."""

    of_review: batch.Observer | None
    of_destination: batch.Observer | None

    def __call__(self, works: Sequence[Work]) -> list[object]:
        return [observer(works) if observer else None for observer in (self.of_review, self.of_destination)]


class Outcome(NamedTuple):
    tally: Tally
    validation: "ValidationSummary | None"


def run(
    rule_set: RuleSet,
    source: Input,
    destination: Destination,
    options: Options,
    extras: Extras,
    listener: Listener,
    jobs: int | None,
    scheduler: str | None = None,
) -> Outcome:
    """The conversion itself, for the library's `convert` and for the command line."""
    validate, review = extras.validate or extras.lang is not None, None
    if extras.report or validate:
        from sgp_asp.api.review import Review
        from sgp_asp.workbench.observer import Observer

        observer = Observer(rule_set, options.compat, extras.report is not None, validate, extras.lang)
        review = Review(observer, extras.report, source.names)
    watching = review is not None or destination.observer is not None
    observers = _Observers(review.observer if review else None, destination.observer)
    options = replace(options, commands=extras.ops is not None, trace=watching)
    job, tally = Job(rule_set, options, observers if watching else None), Tally()
    batches = source.batches() if destination.files is None else separate_batches(destination.files)
    with ExitStack() as stack:
        take = stack.enter_context(destination.opened(listener))
        list_commands = stack.enter_context(command_list(extras.ops, source))
        if review:
            stack.enter_context(review.reporting())
        advance = stack.enter_context(listener.progress(source.size()))
        finished = results(job, batches, jobs, scheduler, separate=destination.files is not None)
        for parts, result in stack.enter_context(closing(finished)):
            reviewed, seen = result.observed or (None, None)
            for part, piece in zip(parts, result.pieces, strict=True):
                take(part, piece, seen)
            list_commands(parts, result.commands)
            listener.on_warnings(result.warnings)
            listener.on_conflicts(result.conflicts)
            if review and reviewed:
                review.add(reviewed)
            tally.add(result.tally)
            advance(result.size)
    return Outcome(tally, review.validation if review and validate else None)
