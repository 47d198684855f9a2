"""`sgp-asp depedit`: a drop-in for `python -m depedit`.

Like DepEdit it has argparse for its flags, which accepts their abbreviations. Loading even that is a twentieth of a
small job, so it gets only what `_ordinary` passes on: help, mistakes and unusual spellings.
"""

import time
from collections.abc import Iterator, Sequence
from contextlib import closing
from functools import partial
from itertools import groupby
from types import SimpleNamespace
from typing import Any

from sgp_asp import __version__, limits, workers
from sgp_asp.api.depedit import Naming, edit_files
from sgp_asp.cli import faults
from sgp_asp.cli.console import say
from sgp_asp.cli.messages import Messages
from sgp_asp.graphs.tokens.compat_writing import CompatLayout
from sgp_asp.records import fields
from sgp_asp.treebank.decoding import declared_encoding
from sgp_asp.treebank.output import output


class _Flag:
    """Holds the arguments for argparse's `add_argument`, and the title of the flag's group in the help."""

    def __init__(self, *names: str, group: str = "", **settings: Any) -> None:
        self.names, self.group, self.settings = names, group, settings
        self.key: str = settings.get("dest", names[-1].removeprefix("--"))
        self.is_switch = settings.get("action") == "store_true"

    def value(self, text: str) -> str | int | None:
        """None if it is for argparse to judge."""
        if text.startswith("-") or text not in self.settings.get("choices", [text]) or "action" in self.settings:
            return None
        if "type" in self.settings:
            return int(text) if text.isdecimal() and len(text) < 20 and int(text) else None
        return text


def _flags() -> Iterator[_Flag]:
    switch = partial(_Flag, action="store_true")
    yield _Flag("-c", "--config", default="config.ini", metavar="FILE", help="the rules (default: config.ini)")
    yield switch("-d", "--docname", help="start with `# newdoc id = NAME`")
    yield switch("-s", "--sent_id", help="add `# sent_id = NAME-N` where there is none")
    yield switch("-t", "--text", help="write `# text` from the edited words")
    yield switch("--enhanced", help="fill an empty DEPS with HEAD:DEPREL")
    kinds = ["supertoks", "comments", "both"]
    yield _Flag("-k", "--kill", choices=kinds, help="leave out multiword tokens or comments")
    yield switch("-q", "--quiet", help="show no warnings")
    yield switch("--stepwise", help="show a sentence after each rule that matches it")
    yield switch("--time", help="say how long it took")
    yield switch("--entities", help="accepted; as in DepEdit, it changes no output")
    yield _Flag("--jobs", type=int, metavar="N", help="processes to use (default: one for each core)")
    yield _Flag("--encoding", metavar="NAME", help="the encoding of input files that are not in UTF-8 or UTF-16")
    yield _Flag("--version", action="version", version=f"sgp-asp {__version__}, for the rules of DepEdit V4.0.0.0")

    naming = partial(_Flag, group="several inputs, each written to NAME.depedit.EXT")
    yield naming("-o", "--outdir", default="", metavar="DIR", help="where the results go")
    yield naming("-i", "--infix", default=".depedit", help="what is added to each name")
    yield naming("-e", "--extension", default="", metavar="EXT", help="the extension of the results")

    bound = partial(_Flag, group="limits", type=_positive, metavar="N")
    for limit in fields(limits.Limits):
        name = f"--max-{limit.name.replace('_', '-')}"
        yield bound(name, dest=limit.name, default=limit.default, help=limit.metadata["help"])


def _positive(text: str) -> int:
    from argparse import ArgumentTypeError

    if not text.isdecimal() or not int(text):
        raise ArgumentTypeError(f"`{text}` is not a whole number of at least 1")
    return int(text)


def _parsed(arguments: Sequence[str]) -> SimpleNamespace:
    from argparse import ArgumentParser, RawDescriptionHelpFormatter

    parser = ArgumentParser(
        "sgp-asp depedit",
        usage="%(prog)s [-c FILE] [OPTIONS] INPUT...",
        description="Run a DepEdit file with DepEdit's own flags and output. One input goes to stdout.\n\n"
        "example:\n  sgp-asp depedit -c my.ini old.conllu > new.conllu",
        formatter_class=RawDescriptionHelpFormatter,
    )
    meaning = "a treebank, - for stdin, or a quoted pattern such as '*.conllu'"
    parser.add_argument("inputs", nargs="+", metavar="INPUT", help=meaning)
    for title, flags in groupby(_flags(), lambda flag: flag.group):
        group = parser.add_argument_group(title) if title else parser
        for flag in flags:
            group.add_argument(*flag.names, **flag.settings)
    return parser.parse_intermixed_args(arguments, SimpleNamespace())


def _ordinary(arguments: Sequence[str]) -> SimpleNamespace | None:
    """What `_parsed` would give, or None if it is to be asked."""
    flags = {name: flag for flag in _flags() for name in flag.names}
    given = {flag.key: False if flag.is_switch else flag.settings.get("default") for flag in flags.values()}
    del given["version"]
    inputs, words = [], iter(arguments)
    for word in words:
        if word == "-" or not word.startswith("-"):
            inputs.append(word)
        elif (flag := flags.get(word)) and (value := flag.is_switch or flag.value(next(words, "-"))):
            given[flag.key] = value
        else:
            return None
    return SimpleNamespace(inputs=inputs, **given) if inputs else None


def main(arguments: Sequence[str]) -> None:
    options = _ordinary(arguments) or _parsed(arguments)
    bounds = limits.Limits(**{limit.name: getattr(options, limit.name) for limit in fields(limits.Limits)})
    started = time.perf_counter()
    messages = Messages()
    with faults.reported(), limits.applied(bounds), declared_encoding(options.encoding), workers.isolated():
        _edit_files(options, messages)
    messages.close()
    if options.time:
        say(f"--- {time.perf_counter() - started:.3f} seconds ---")


def _edit_files(options: SimpleNamespace, messages: Messages) -> None:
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
