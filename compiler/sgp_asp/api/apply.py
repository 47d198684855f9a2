"""Carrying out a command list, or the answer that clingo printed for an export."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from sgp_asp.api.destinations import names_folder
from sgp_asp.api.destinations.base import Destination, OneTreebank
from sgp_asp.api.destinations.separate_files import SeparateFiles
from sgp_asp.api.listener import Listener
from sgp_asp.api.treebanks import Input
from sgp_asp.diagnostics import error
from sgp_asp.engine.batch import FilePart
from sgp_asp.engine.together.commands import printed_answer
from sgp_asp.engine.together.commands.answer import AnswerReplay
from sgp_asp.engine.together.commands.formats import Reader
from sgp_asp.engine.together.commands.replay import ListReplay, Replay
from sgp_asp.engine.together.commands.store import stored
from sgp_asp.treebank.files import STDIN, read_chunks, text_source
from sgp_asp.treebank.joining import Joiner
from sgp_asp.treebank.overwriting import Name, refuse_overwriting
from sgp_asp.treebank.reader import separate_batches


class Applied(NamedTuple):
    commands: int
    sentences: int


def apply(
    ops: Path,
    treebank: Input,
    listener: Listener,
    *,
    output: Name | None,
    in_place: bool,
    compat: bool,
    follow_deps: bool,
) -> Applied:
    """Write the edited treebank to `output`, where None is stdout, or file by file to a folder or `in_place`."""
    if str(ops) == "-" and "-" in treebank.names:
        message = "the commands and the treebank cannot both come from standard input"
        raise error("X010", message, hint="name one of them as a file")
    destination = _destination([] if str(ops) == "-" else [str(ops)], treebank, output, in_place)
    with _replay(ops, treebank, compat, follow_deps) as replay, destination.opened(listener) as take:
        joiner = Joiner() if destination.files is None else None
        for batch, text in replay.texts(treebank.batches() if joiner else separate_batches(destination.files or ())):
            take(batch, FilePart(joiner.declared(text, batch.columns) if joiner else text, []), None)
    listener.on_warnings(replay.warnings)
    return Applied(replay.commands, replay.sentences)


def _destination(protected: list[str], treebank: Input, output: Name | None, in_place: bool) -> Destination:
    if in_place and output is not None:
        raise error("X010", "-o and --in-place exclude each other", hint="give one of the two")
    if in_place or names_folder(output):
        return SeparateFiles(treebank.names, None if output is None else os.fspath(output), protected)
    refuse_overwriting({"-o": output}, protected, treebank.names)
    return OneTreebank(output)


@contextmanager
def _replay(ops: Path, treebank: Input, compat: bool, follow_deps: bool) -> Iterator[Replay]:
    name = STDIN if str(ops) == "-" else str(ops)
    rest = (chunk.text for chunk in read_chunks(None if str(ops) == "-" else name))
    start = next(filter(None, rest), "")
    chunks = chain([start], rest)
    if printed_answer.is_answer(start):
        yield AnswerReplay(printed_answer.atoms(text_source(name, "".join(chunks))), follow_deps)
        return
    reader = Reader(name)
    with stored(name, reader.commands(chunks)) as store:
        yield ListReplay(store, treebank.files, reader.is_csv, compat, follow_deps)
