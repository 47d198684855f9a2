"""Writing rules and a treebank as a folder of programs for plain clingo."""

import tempfile
from collections.abc import Iterable, Iterator
from contextlib import closing, suppress
from functools import partial
from itertools import chain
from os import PathLike
from pathlib import Path

from sgp_asp import __version__
from sgp_asp.api.rules import Rules, rule_set_of
from sgp_asp.api.treebanks import Treebank, input_of
from sgp_asp.diagnostics import Place, error
from sgp_asp.ir.rules import RuleSet, is_simultaneous
from sgp_asp.treebank.sentence import Batch
from sgp_asp.workbench.export import Export
from sgp_asp.workers.guarded import streamed

_MARK = "Written by sgp-asp export.\n"
_AT_THE_TOP = ("README.txt", "replay.py", "program.lp", "facts.lp", "shared.lp", "tables.lp")
_OURS = (*_AT_THE_TOP, "rules/*.lp", "forbid/*.lp", "check/**/*.lp", "steps/**/*.lp", "replay/*")


def export(rules: Rules, treebank: "Treebank | None" = None, *, output: str | PathLike[str]) -> None:
    """Write the folder `output`, as `sgp-asp export` does. An earlier export there is replaced."""
    rule_set = rule_set_of(rules)
    task = partial(_pieces, rule_set, treebank is not None)
    try:
        batches = () if treebank is None else input_of(treebank).batches()
        with closing(streamed(task, batches, rule_set.name, "exporting these rules")) as groups:
            _replace(Path(output), chain.from_iterable(groups))
    except OSError as problem:
        hint = "-o names a folder that you can write to"
        raise error("U004", f"cannot write the export: {problem.strerror}", Place(str(output)), hint) from None


def _pieces(rule_set: RuleSet, with_facts: bool, treebank: Iterator[Batch]) -> Iterator[list[tuple[str, str]]]:
    """Names of files and text to add to them: all the programs at one go, and then the facts bit by bit."""
    export = Export(rule_set)
    yield [*export.programs(), *_checker(rule_set)]
    yield from ([piece] for piece in export.rest(treebank if with_facts else None, __version__))


def _checker(rule_set: RuleSet) -> Iterator[tuple[str, str]]:
    if is_simultaneous(rule_set.strategy):
        from sgp_asp.proofs.conflicts import export_files

        yield from ((f"check/{name}", text) for name, text in export_files(rule_set).items())


def _mark(name: str) -> bytes:
    """The first line of each file, by which a later export knows it."""
    return f"{'%' if name.endswith('.lp') else '#'} {_MARK}".encode()


def _is_ours(path: Path) -> bool:
    mark = _mark(path.name)
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return file.read(len(mark)) == mark


def _replace(folder: Path, pieces: Iterable[tuple[str, str]]) -> None:
    """Nothing changes until all is written. A rule left from an earlier export would run too, so those go."""
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".export-", dir=folder) as scratch:
        names: dict[str, Path] = {}
        for name, text in pieces:
            mark = b"" if name in names else _mark(name)
            with names.setdefault(name, Path(scratch, str(len(names)))).open("ab") as file:
                file.write(mark + text.encode())
        for name in names:
            if (folder / name).exists() and not _is_ours(folder / name):
                message = "this file is not from an earlier export, and would be overwritten"
                raise error("U004", message, Place(str(folder / name)), "export to another folder")
        for old in [path for pattern in _OURS for path in folder.glob(pattern) if _is_ours(path)]:
            old.unlink()
            for parent in old.relative_to(folder).parents[:-1]:
                with suppress(OSError):
                    (folder / parent).rmdir()
        for name, written in names.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            written.replace(folder / name)
