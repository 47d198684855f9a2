"""Converting a treebank."""

import io
from contextlib import AbstractContextManager, ExitStack, closing, nullcontext
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, get_args

from sgp_asp.api.command_lists import command_list
from sgp_asp.api.listener import Listener
from sgp_asp.api.rules import Rules, rule_set_of
from sgp_asp.api.treebanks import Input, Treebank, input_of
from sgp_asp.diagnostics import Diagnostic
from sgp_asp.engine.batch import Job, Tally
from sgp_asp.engine.conversion import results
from sgp_asp.engine.sentence_run import Conflict, ConflictPolicy, Options
from sgp_asp.ir.rules import RuleSet
from sgp_asp.treebank import output as outputs
from sgp_asp.treebank.overwriting import refuse_overwriting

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
) -> Conversion:
    """Convert a treebank, as `sgp-asp convert` does. TokenLists that are given are not changed.

    A string with a tab or a line break is text, and so are rules with `=>`; any other string is a path.
    With `output` the result is streamed to that file, all or nothing.
    Raises `InputError`, and `ConflictError` if `on_conflict` is `error`.
    """
    if on_conflict not in get_args(ConflictPolicy):
        raise ValueError(f"on_conflict must be one of {get_args(ConflictPolicy)}, not {on_conflict!r}")
    rule_set, source, heard, text = rule_set_of(rules), input_of(treebank), Listener(), io.StringIO(newline="")
    if output is not None:
        refuse_overwriting({"output": output}, rule_set.files, source.names, "output")
    destination = nullcontext(text) if output is None else outputs.output(output)
    options = Options(compat, on_conflict, skip_invalid, follow_deps)
    tally = run(rule_set, source, destination, options, Extras(), heard, jobs).tally
    return Conversion(
        text=text.getvalue(),
        matches=tally.matches,
        converted=tally.converted,
        relations=tally.relations,
        invalid=tally.invalid,
        unfired=tuple(rule.number for rule in rule_set.rules if rule.number not in tally.fired),
        conflicts=tuple(heard.conflicts),
        warnings=(*rule_set.warnings, *heard.warnings),
    )


def run(
    rule_set: RuleSet,
    source: Input,
    destination: AbstractContextManager[outputs.Writer | io.StringIO],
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
    options = replace(options, commands=extras.ops is not None, trace=review is not None)
    job, tally = Job(rule_set, options, review.observer if review else None), Tally()
    with ExitStack() as stack:
        treebank = stack.enter_context(destination)
        list_commands = stack.enter_context(command_list(extras.ops))
        if review:
            stack.enter_context(review.reporting())
        advance = stack.enter_context(listener.progress(source.size()))
        for result in stack.enter_context(closing(results(job, source.batches(), jobs, scheduler))):
            treebank.write(result.text)
            list_commands(result.commands)
            listener.on_warnings(result.warnings)
            listener.on_conflicts(result.conflicts)
            if review and result.observed:
                review.add(result.observed)
            tally.add(result.tally)
            advance(result.size)
    return Outcome(tally, review.validation if review and validate else None)
