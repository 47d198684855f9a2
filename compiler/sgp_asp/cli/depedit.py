"""`sgp-asp depedit`: a drop-in for `python -m depedit`.

Like DepEdit it reads its flags with argparse, which accepts their abbreviations and starts much sooner than typer.
"""

import time
from argparse import ArgumentParser, ArgumentTypeError, Namespace, RawDescriptionHelpFormatter
from collections.abc import Sequence
from contextlib import closing
from functools import partial

from sgp_asp import __version__, limits, workers
from sgp_asp.api.depedit import Naming, edit_files
from sgp_asp.cli import faults
from sgp_asp.cli.console import say
from sgp_asp.cli.messages import Messages
from sgp_asp.graphs.tokens.compat_writing import CompatLayout
from sgp_asp.records import fields
from sgp_asp.treebank.decoding import declared_encoding
from sgp_asp.treebank.output import output


def _parser() -> ArgumentParser:
    parser = ArgumentParser(
        "sgp-asp depedit",
        usage="%(prog)s [-c FILE] [OPTIONS] INPUT...",
        description="Run a DepEdit file with DepEdit's own flags and output. One input goes to stdout.\n\n"
        "example:\n  sgp-asp depedit -c my.ini old.conllu > new.conllu",
        formatter_class=partial(RawDescriptionHelpFormatter, width=80),
    )
    add = parser.add_argument
    add("inputs", nargs="+", metavar="INPUT", help="a treebank, - for stdin, or a quoted pattern such as '*.conllu'")
    add("-c", "--config", default="config.ini", metavar="FILE", help="the rules (default: config.ini)")
    add("-d", "--docname", action="store_true", help="start with `# newdoc id = NAME`")
    add("-s", "--sent_id", action="store_true", help="add `# sent_id = NAME-N` where there is none")
    add("-t", "--text", action="store_true", help="write `# text` from the edited words")
    add("--enhanced", action="store_true", help="fill an empty DEPS with HEAD:DEPREL")
    add("-k", "--kill", choices=["supertoks", "comments", "both"], help="leave out multiword tokens or comments")
    add("-q", "--quiet", action="store_true", help="show no warnings")
    add("--stepwise", action="store_true", help="show a sentence after each rule that matches it")
    add("--time", action="store_true", help="say how long it took")
    add("--entities", action="store_true", help="accepted; as in DepEdit, it changes no output")
    add("--jobs", type=int, metavar="N", help="processes to use (default: one for each core)")
    add("--encoding", metavar="NAME", help="the encoding of input files that are not in UTF-8 or UTF-16")
    add("--version", action="version", version=f"sgp-asp {__version__}, for the rules of DepEdit V4.0.0.0")

    add = parser.add_argument_group("several inputs, each written to NAME.depedit.EXT").add_argument
    add("-o", "--outdir", default="", metavar="DIR", help="where the results go")
    add("-i", "--infix", default=".depedit", help="what is added to each name")
    add("-e", "--extension", default="", metavar="EXT", help="the extension of the results")

    add = parser.add_argument_group("limits").add_argument
    for limit in fields(limits.Limits):
        flag = f"--max-{limit.name.replace('_', '-')}"
        add(flag, dest=limit.name, type=_positive, default=limit.default, metavar="N", help=limit.metadata["help"])
    # Adding a flag makes a formatter, and one without a width imports shutil to ask the terminal.
    parser.formatter_class = RawDescriptionHelpFormatter
    return parser


def _positive(text: str) -> int:
    if not text.isdecimal() or not int(text):
        raise ArgumentTypeError(f"`{text}` is not a whole number of at least 1")
    return int(text)


def main(arguments: Sequence[str]) -> None:
    options = _parser().parse_intermixed_args(arguments)
    bounds = limits.Limits(**{limit.name: getattr(options, limit.name) for limit in fields(limits.Limits)})
    started = time.perf_counter()
    messages = Messages()
    with faults.reported(), limits.applied(bounds), declared_encoding(options.encoding), workers.isolated():
        _edit_files(options, messages)
    messages.close()
    if options.time:
        say(f"--- {time.perf_counter() - started:.3f} seconds ---")


def _edit_files(options: Namespace, messages: Messages) -> None:
    added = {"newdoc": options.docname, "sent_id": options.sent_id, "text": options.text}
    layout = CompatLayout.killing(options.kill, **added, fill_deps=options.enhanced)
    naming = Naming(options.outdir, options.infix, options.extension.removeprefix("."))
    for target, parts in edit_files(options.config, options.inputs, layout, naming, options.stepwise, options.jobs):
        with output(target) as result, closing(parts):
            for edited in parts:
                if edited.steps:
                    with output(None) as stdout:
                        stdout.write(edited.steps)
                result.write(edited.text)
                if not options.quiet:
                    messages.on_warnings(edited.warnings)
