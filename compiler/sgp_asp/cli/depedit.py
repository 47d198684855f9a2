"""`sgp-asp depedit`: a drop-in for `python -m depedit`."""

import os
import time
from enum import StrEnum
from glob import glob
from typing import Annotated

import typer
from typer import Argument, Option

from sgp_asp.cli.console import say, warn
from sgp_asp.diagnostics import Place, error
from sgp_asp.dialects import Choices, lower
from sgp_asp.engine import workers
from sgp_asp.engine.documents import DocumentJob, Editor, regrouped
from sgp_asp.treebank.files import read_source, treebank_files
from sgp_asp.treebank.normalised import Layout
from sgp_asp.treebank.output import output
from sgp_asp.treebank.reader import batches

_MOST_WARNINGS = 20


class Kill(StrEnum):
    supertoks = "supertoks"
    comments = "comments"
    both = "both"


def _show_version(asked: bool) -> None:
    if asked:
        from sgp_asp import __version__

        print(f"sgp-asp {__version__}, for the rules of DepEdit V4.0.0.0")
        raise typer.Exit


def command(
    inputs: Annotated[list[str], Argument(metavar="INPUT...", help="Treebanks, or a quoted pattern like '*.conllu'.")],
    config: Annotated[str, Option("--config", "-c", metavar="FILE", help="The rules.")] = "config.ini",
    docname: Annotated[bool, Option("--docname", "-d", help="Start with `# newdoc id = NAME`.")] = False,
    sent_id: Annotated[bool, Option("--sent_id", "-s", help="Add `# sent_id = NAME-N` where there is none.")] = False,
    text: Annotated[bool, Option("--text", "-t", help="Write `# text` from the edited words.")] = False,
    enhanced: Annotated[bool, Option("--enhanced", help="Fill an empty DEPS with HEAD:DEPREL.")] = False,
    kill: Annotated[Kill | None, Option("--kill", "-k", help="Leave out multiword tokens, comments or both.")] = None,
    outdir: Annotated[str, Option("--outdir", "-o", metavar="DIR", help="For several inputs: where results go.")] = "",
    infix: Annotated[str, Option("--infix", "-i", help="For several inputs: added to each name.")] = ".depedit",
    extension: Annotated[str, Option("--extension", "-e", help="For several inputs: a new extension.")] = "",
    quiet: Annotated[bool, Option("--quiet", "-q", help="Show no warnings.")] = False,
    stepwise: Annotated[bool, Option("--stepwise", help="Show a sentence after each rule that matches it.")] = False,
    timed: Annotated[bool, Option("--time", help="Say how long it took.")] = False,
    entities: Annotated[bool, Option("--entities", help="Accepted; as in DepEdit, it changes no output.")] = False,
    jobs: Annotated[int | None, Option(metavar="N", help="Processes to use; by default, one a core.")] = None,
    version: Annotated[bool, Option("--version", callback=_show_version, is_eager=True, help="Show it.")] = False,
) -> None:
    """Run a DepEdit file with DepEdit's own flags and output.

    One input goes to stdout. Several are each written to NAME.depedit.EXT.
    """
    started = time.perf_counter()
    editor = Editor(lower(read_source(config, composed=False), "depedit", Choices()).rules)
    layout = Layout.killing(kill, newdoc=docname, sent_id=sent_id, text=text, fill_deps=enhanced)
    files = _files(inputs)
    targets = [None] if len(files) == 1 else _targets(files, outdir, infix, extension.removeprefix("."))
    warnings = 0
    for file, target in zip(files, targets, strict=True):
        name = os.path.splitext(os.path.basename(file))[0] if docname or sent_id else file
        with output(target) as result:
            for edited in workers.run(DocumentJob(editor, name, layout, stepwise), regrouped(batches([file])), jobs):
                if edited.steps:
                    with output(None) as stdout:
                        stdout.write(edited.steps)
                result.write(edited.text)
                for warning in [] if quiet else edited.warnings[: max(0, _MOST_WARNINGS - warnings)]:
                    warn(warning)
                warnings += len(edited.warnings)
    if warnings > _MOST_WARNINGS and not quiet:
        say(f"and {warnings - _MOST_WARNINGS:,} more warnings")
    if timed:
        say(f"--- {time.perf_counter() - started:.3f} seconds ---")


def _files(inputs: list[str]) -> list[str]:
    """A name that exists is that file, whatever signs it has; a pattern that fits nothing is reported as missing."""
    names = (name for given in inputs for name in ([] if os.path.exists(given) else sorted(glob(given))) or [given])
    return list(dict.fromkeys(treebank_files(names)))


def _targets(files: list[str], folder: str, infix: str, extension: str) -> list[str | None]:
    sources: dict[str, str] = {}
    for file in files:
        stem, suffix = os.path.splitext(os.path.basename(file))
        target = os.path.join(folder, stem + infix + (f".{extension}" if extension else suffix))
        if sources.setdefault(target, file) != file:
            message = f"its result and that of {sources[target]} would both be written to {target}"
            raise error("D030", message, Place(file), "run them apart, with different -o folders")
    if folder:
        os.makedirs(folder, exist_ok=True)
    return list(sources)
