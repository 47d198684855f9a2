"""A drop-in for the class `depedit.DepEdit`. Wrong rules and malformed sentences raise `InputError`."""

import sys
from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from typing import Any

from sgp_asp.diagnostics import Diagnostic, error
from sgp_asp.dialects.depedit import RuleList
from sgp_asp.dropin.documents import DocumentJob, Editor, regrouped
from sgp_asp.dropin.entities import Mention, mentions
from sgp_asp.graphs.tokens.compat_writing import CompatLayout
from sgp_asp.graphs.tokens.graph import TokenGraph
from sgp_asp.treebank.files import read_source, text_source
from sgp_asp.treebank.reader import text_batches

__all__ = ["DepEdit"]

Config = str | PathLike[str] | Iterable[str]
Parts = Mapping[str, str | Sequence[str]]

_COLUMNS = ("nodes", "rels", "actions")


class DepEdit:
    """`config_file` is a path, an open file or a list of lines. `options` may have the attributes `kill` and `quiet`.

    After a run, `warnings` holds what there is to say about it, and nothing has been printed.
    """

    def __init__(self, config_file: Config = "", options: Any = None) -> None:
        self.kill: str | None = getattr(options, "kill", None)
        self.quiet = bool(getattr(options, "quiet", False))
        self.warnings: list[Diagnostic] = []
        self.mentions: list[Mention] = []
        self.entities: dict[str, list[Mention]] = {}
        self._rules = RuleList()
        self._editor: Editor | None = None
        if config_file != "":
            self.read_config_file(config_file)

    @property
    def variables(self) -> dict[str, str]:
        return self._rules.variables

    def read_config_file(self, config_file: Config, clear_transformations: bool = False) -> None:
        """Add the rules and variables of a file."""
        if isinstance(config_file, str | PathLike):
            source = read_source(config_file, composed=False)
        else:
            source = text_source(str(getattr(config_file, "name", "<rules>")), _joined(config_file), composed=False)
        if clear_transformations:
            self._rules.rules = []
        self._editor = None
        self._rules.read(source)

    def add_variable(self, key: str, value: str) -> None:
        """Let `{key}` stand for a regex in the rules that are added from now on."""
        self.variables[key] = value

    def add_transformation(self, *rules: str | Parts | Sequence[str | Parts], **parts: str | Sequence[str]) -> None:
        """Add rules: lines, a list of lines, or one rule as `nodes`, `rels` and `actions` (keywords or a dict)."""
        given = [rule for item in rules for rule in (item if isinstance(item, list | tuple) else [item])]
        lines = map(_line, [*given, parts] if parts or not rules else given)
        self._editor = None
        self._rules.read(text_source("<add_transformation>", _joined(lines), composed=False), strict=False)

    def run_depedit(
        self,
        infile: str | Iterable[str],
        filename: str = "file",
        sent_id: bool = False,
        docname: bool = False,
        stepwise: bool = False,
        enhanced: bool = False,
        sent_text: bool = False,
        parse_entities: bool = False,
    ) -> str:
        """The edited treebank. A string is CoNLL text, never a path, and loses its final line ends as in DepEdit."""
        self._editor = self._editor or Editor(self._rules.rules)
        layout = CompatLayout.killing(self.kill, newdoc=docname, sent_id=sent_id, text=sent_text, fill_deps=enhanced)
        job = DocumentJob(self._editor, filename, layout, stepwise)
        lines = [infile.rstrip("\r\n")] if isinstance(infile, str) else list(infile)
        self.warnings, pieces, graphs = [], [], list[TokenGraph]()
        for batch in regrouped(text_batches(_joined(lines), filename)):
            works = job.edit(batch)
            edited = job.finish(works)
            pieces.append(edited.text)
            self.warnings += edited.warnings
            if stepwise:
                sys.stdout.write(edited.steps)
            if parse_entities:
                graphs += [work.graph for work in works if isinstance(work.graph, TokenGraph)]
        self.mentions, self.entities = list(mentions(graphs)), {}
        for mention in self.mentions:
            self.entities.setdefault(mention.cluster, []).append(mention)
        return "".join(pieces).rstrip() + _final_blanks(lines)


def _joined(lines: Iterable[str]) -> str:
    """Lines that may or may not have their line ends, as one text."""
    return "".join(line if line.endswith("\n") else f"{line}\n" for line in lines)


def _final_blanks(lines: Sequence[str]) -> str:
    blanks = ""
    for line in reversed(lines):
        blanks = line[len(line.rstrip()) :] + blanks
        if line.strip():
            break
    return blanks


def _line(rule: object) -> str:
    if isinstance(rule, str):
        return rule
    if isinstance(rule, Mapping) and rule.keys() == set(_COLUMNS):
        return "\t".join(rule[key] if isinstance(rule[key], str) else ";".join(rule[key]) for key in _COLUMNS)
    hint = "give a line with two tabs, a list of such lines, or nodes=, rels= and actions="
    raise error("D031", f"{rule!r:.80} is no rule", hint=hint)
