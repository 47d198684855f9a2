"""Running a DepEdit file over treebanks, with DepEdit's own names for the results."""

import os
from collections.abc import Generator, Hashable, Iterator, Sequence
from typing import NamedTuple

from sgp_asp import workers
from sgp_asp.diagnostics import Place, error
from sgp_asp.dialects import lower
from sgp_asp.dropin.documents import DocumentJob, Edited, Editor, regrouped
from sgp_asp.graphs.tokens.compat_writing import CompatLayout
from sgp_asp.treebank.files import read_source, treebank_files
from sgp_asp.treebank.overwriting import identity, refuse_overwriting
from sgp_asp.treebank.reader import batches


class Naming(NamedTuple):
    """With several inputs, `a.conllu` is written to FOLDER/a INFIX .EXTENSION, without the spaces."""

    folder: str
    infix: str
    extension: str


def edit_files(
    config: str, inputs: Sequence[str], layout: CompatLayout, naming: Naming, stepwise: bool, jobs: int | None
) -> Iterator[tuple[str | None, Generator[Edited, None, None]]]:
    """For each file, where its result belongs (None is stdout), and the result piece by piece."""
    editor = Editor(lower(read_source(config, composed=False), "depedit").rules)
    files = list(dict.fromkeys(treebank_files(inputs)))
    targets = [None] if len(files) == 1 else _targets(files, *naming)
    for file, target in zip(files, targets, strict=True):
        refuse_overwriting({"-o": target}, [config], [file])
    for file, target in zip(files, targets, strict=True):
        name = os.path.splitext(os.path.basename(file))[0] if layout.newdoc or layout.sent_id else file
        yield target, workers.run(DocumentJob(editor, name, layout, stepwise), regrouped(batches([file])), jobs)


def _targets(files: list[str], folder: str, infix: str, extension: str) -> list[str | None]:
    sources: dict[Hashable, str] = {}
    targets: list[str | None] = []
    for file in files:
        stem, suffix = os.path.splitext(os.path.basename(file))
        target = os.path.join(folder, stem + infix + (f".{extension}" if extension else suffix))
        targets.append(target)
        if (other := sources.setdefault(identity(target), file)) != file:
            message = f"its result and that of {other} would both be written to {target}"
            raise error("D030", message, Place(file), "run them apart, with different -o folders")
    if folder:
        os.makedirs(folder, exist_ok=True)
    return targets
