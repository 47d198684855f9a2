"""Converting a treebank."""

import io
from collections.abc import Sequence
from contextlib import ExitStack, closing, nullcontext
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, get_args

from sgp_asp.api.command_lists import command_list
from sgp_asp.api.destinations import for_output, separate_outputs
from sgp_asp.api.destinations.base import Destination, InMemory
from sgp_asp.api.listener import Listener
from sgp_asp.api.rules import Rules, rule_set_of
from sgp_asp.api.treebanks import Input, Treebank, input_of
from sgp_asp.diagnostics import Diagnostic
from sgp_asp.engine import batch
from sgp_asp.engine.batch import Job, Tally
from sgp_asp.engine.conversion import results
from sgp_asp.engine.sentence_run import Conflict, ConflictPolicy, Options, Work
from sgp_asp.ir.rules import RuleSet
from sgp_asp.treebank.decoding import declared_encoding
from sgp_asp.treebank.overwriting import refuse_overwriting
from sgp_asp.treebank.reader import separate_batches

if TYPE_CHECKING:
    from conllu import TokenList

    from sgp_asp.report.validation_text import ValidationSummary


@dataclass(frozen=True, kw_only=True)
class Conversion:
    """What `convert` did. `text` is empty if the treebank went to a file."""

    text: str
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
    diff: str = ""
    validation: dict[str, int] = field(default_factory=dict, hash=False)
    """How many errors the rules added, by the UD validator's name for them."""

    def token_lists(self) -> "list[TokenList]":
        """The converted sentences, as the `conllu` package reads them."""
        import conllu

        return list(conllu.parse(self.text))


@dataclass(frozen=True, kw_only=True)
class Extras:
    """What a conversion makes besides the treebank: a command list, a report, and a list of new validation errors."""

    ops: Path | None = None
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


def convert(
    rules: Rules,
    treebank: Treebank,
    *,
    output: str | PathLike[str] | None = None,
    on_conflict: ConflictPolicy = "first",
    compat: bool = False,
    skip_invalid: bool = False,
    follow_deps: bool = True,
    jobs: int | None = 1,
    in_place: bool = False,
    diff: bool = False,
    ops: str | PathLike[str] | None = None,
    report: str | PathLike[str] | None = None,
    validate: bool = False,
    lang: str | None = None,
    scheduler: str | None = None,
    encoding: str | None = None,
) -> Conversion:
    """Convert a treebank, as `sgp-asp convert` does. TokenLists that are given are not changed.

    A string with a tab or a line break is text, and so are rules with `=>`; any other string is a path.
    With `output` the result is streamed to that file, or file by file to that folder, all or nothing.
    Raises `InputError`, and `ConflictError` if `on_conflict` is `error`.
    """
    if on_conflict not in get_args(ConflictPolicy):
        raise ValueError(f"on_conflict must be one of {get_args(ConflictPolicy)}, not {on_conflict!r}")
    if diff + in_place + (output is not None) > 1:
        raise ValueError("give only one of output, in_place and diff")
    options, heard = Options(compat, on_conflict, skip_invalid, follow_deps), Listener()
    extras = Extras(ops=_path(ops), report=_path(report), validate=validate, lang=lang)
    others, memory, patch = {"ops": ops, "report": report}, InMemory(), io.StringIO(newline="")
    with declared_encoding(encoding):
        rule_set, source = rule_set_of(rules), input_of(treebank)
        destination: Destination = memory
        if diff:
            from sgp_asp.api.destinations.diff import Diff

            separate_outputs(rule_set, source, others)
            destination = Diff(source.names, nullcontext(patch), rule_set, compat, "patch")
        elif in_place or output is not None:
            destination = for_output(rule_set, source, "output", output, in_place, others)
        elif ops or report:
            refuse_overwriting(others, rule_set.files, source.names)
        tally, validation = run(rule_set, source, destination, options, extras, heard, jobs, scheduler)
    return Conversion(
        text="".join(piece.text for _, piece in memory.pieces),
        matches=tally.matches,
        converted=tally.converted,
        relations=tally.relations,
        invalid=tally.invalid,
        unfired=tuple(rule.number for rule in rule_set.rules if rule.number not in tally.fired),
        conflicts=tuple(heard.conflicts),
        warnings=(*rule_set.warnings, *heard.warnings),
        changed=tuple(destination.changed),
        diff=patch.getvalue(),
        validation=dict(validation.counts) if validation else {},
    )


def _path(given: str | PathLike[str] | None) -> Path | None:
    return None if given is None else Path(given)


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
    """The conversion itself, for `convert` and for the command line."""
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
        list_commands = stack.enter_context(command_list(extras.ops))
        if review:
            stack.enter_context(review.reporting())
        advance = stack.enter_context(listener.progress(source.size()))
        finished = results(job, batches, jobs, scheduler, separate=destination.files is not None)
        for parts, result in stack.enter_context(closing(finished)):
            reviewed, seen = result.observed or (None, None)
            for part, piece in zip(parts, result.pieces, strict=True):
                take(part, piece, seen)
            list_commands(result.commands)
            listener.on_warnings(result.warnings)
            listener.on_conflicts(result.conflicts)
            if review and reviewed:
                review.add(reviewed)
            tally.add(result.tally)
            advance(result.size)
    return Outcome(tally, review.validation if review and validate else None)
