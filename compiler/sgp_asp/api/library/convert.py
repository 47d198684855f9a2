"""`sgp_asp.convert`."""

import io
from contextlib import nullcontext
from os import PathLike
from pathlib import Path
from typing import get_args

from sgp_asp.api.convert import Extras, run
from sgp_asp.api.destinations import for_output, separate_outputs
from sgp_asp.api.destinations.base import Destination, InMemory
from sgp_asp.api.library.conversion import Conversion, drawable
from sgp_asp.api.listener import Listener
from sgp_asp.api.rules import Rules, rule_set_of
from sgp_asp.api.treebanks import Treebank, input_of
from sgp_asp.engine.conversion import ConflictError
from sgp_asp.engine.sentence_run import ConflictPolicy, Options
from sgp_asp.treebank.decoding import declared_encoding
from sgp_asp.treebank.overwriting import refuse_overwriting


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
        try:
            tally, validation = run(rule_set, source, destination, options, extras, heard, jobs, scheduler)
        except ConflictError as stopped:
            raise ConflictError(drawable(stopped.conflicts)) from None
    return Conversion(
        text="".join(piece.text for _, piece in memory.pieces),
        matches=tally.matches,
        converted=tally.converted,
        relations=tally.relations,
        invalid=tally.invalid,
        unfired=tuple(rule.number for rule in rule_set.rules if rule.number not in tally.fired),
        conflicts=drawable(heard.conflicts),
        warnings=(*rule_set.warnings, *heard.warnings),
        changed=tuple(destination.changed),
        diff=patch.getvalue(),
        validation=dict(validation.counts) if validation else {},
        _pieces=memory.pieces,
        _written_elsewhere=destination is not memory,
    )


def _path(given: str | PathLike[str] | None) -> Path | None:
    return None if given is None else Path(given)
