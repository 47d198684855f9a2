"""A rule file as its entries: rules, forbidden patterns, tables, stages and includes.

Entries are told apart by their lines alone, so a mistake in one never hides the next.
"""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from sgp_asp import limits
from sgp_asp.diagnostics import Diagnostic, InputError, Source, Span, error, nearest
from sgp_asp.dialects import rule_path
from sgp_asp.records import dataclass, field
from sgp_asp.treebank.files import read_source

NAME = r"\w[\w.-]*"
FILE = r'(?:"(?P<quoted>[^"\n]+)"|(?P<bare>[^\s"]+))'
END_OF_LINE = r"[ \t\r]*(?:\#[^\n]*)?"

_GAP = r"(?:\n[ \t\r]*+(?:\#[^\n]*+)?+(?=\n))*+\n"
_HEADER = rf'(?:rule|table|forbid)[ \t]+{NAME}[ \t]*(?:[:("]|from[ \t])'
_SEQUEL = r"[ \t]*+(?:=>|where\b)"
_ENTRY = re.compile(
    rf"""^[^\S\n]*+(?:
      (?P<block> (?:rule|table|forbid)\b[^\n]*+ (?:{_GAP} (?:{_SEQUEL}|[ \t]++(?!{_HEADER})[^\s\#]) [^\n]*+)*+ )
    | (?P<line>  [^\s\#][^\n]*+ (?:{_GAP} {_SEQUEL} [^\n]*+)*+ ))""",
    re.MULTILINE | re.VERBOSE,
)
_KEYWORD = re.compile(r"[A-Za-z]+\b")
_RULE = re.compile(rf"rule(?:[ \t]+(?P<name>{NAME}))?[ \t]*:\s*")
_REPEAT = r"(?P<repeat>[ \t]+repeat(?:[ \t]+(?P<limit>[1-9][0-9]{0,8}))?)?"
_ORDERED = r"[ \t]+ordered"
_STAGE = re.compile(rf"stage[ \t]+(?P<name>{NAME})(?P<first>{_ORDERED})?{_REPEAT}(?P<last>{_ORDERED})?:?{END_OF_LINE}")
_FORBID = re.compile(rf'forbid[ \t]+(?P<name>{NAME})[ \t]+["“](?P<message>(?:[^"”\\\n]|\\.)+)["”][ \t]*:\s*')
_INCLUDE = re.compile(rf"include[ \t]+{FILE}{END_OF_LINE}")
_USAGE = {
    "rule": "`rule NAME:` and then the rule, on the same line or indented below",
    "table": '`table NAME:` with its rows indented below, or `table NAME from "FILE.tsv"`',
    "stage": "`stage NAME`, and after it `ordered`, `repeat` or `repeat 10` if you need them",
    "forbid": '`forbid NAME "message":` and then the pattern, on the same line or indented below',
    "include": '`include "FILE.rules"` or `include builtin:NAME`',
}


class RuleText(NamedTuple):
    name: str | None
    whole: Span
    body: Span


class ForbidText(NamedTuple):
    name: str
    message: str
    whole: Span
    body: Span


@dataclass(slots=True)
class StageText:
    span: Span
    name: str | None = None
    repeat: bool = False
    limit: int | None = None
    ordered: bool = False
    rules: list[RuleText] = field(default_factory=list)
    forbidden: list[ForbidText] = field(default_factory=list)


class FileLayout:
    """A file with all that it includes. `problems` are the entries that could not be read."""

    def __init__(self, source: Source) -> None:
        self.stages = [StageText(Span(source, 0, 0))]
        self.tables: dict[tuple[Path, int], Span] = {}
        self.problems: list[Diagnostic] = []
        self.warnings: list[Diagnostic] = []
        self._included: dict[Path, list[StageText]] = {}
        """For each file, the stages in which it was asked for."""
        self._names: dict[tuple[str, str], tuple[Path, Span]] = {}
        self._read(source, (Path(source.name).resolve(),))

    def _read(self, source: Source, chain: tuple[Path, ...]) -> None:
        first = self.stages[-1]
        rules, forbidden = len(first.rules), len(first.forbidden)
        for entry in _entries(source):
            keyword = _KEYWORD.match(source.text, entry.start)
            try:
                if keyword is None or keyword[0] == "unordered":
                    self.stages[-1].rules.append(RuleText(None, entry, entry))
                else:
                    self._declaration(keyword[0], entry, chain)
            except InputError as problem:
                self.problems += problem.diagnostics
        # What a file forbids above all of its rules and stages belongs to its first stage.
        following = self.stages[next(at for at, stage in enumerate(self.stages) if stage is first) + 1 :]
        if following and len(first.rules) == rules:
            following[0].forbidden[:0] = first.forbidden[forbidden:]
            del first.forbidden[forbidden:]

    def _declaration(self, keyword: str, entry: Span, chain: tuple[Path, ...]) -> None:
        source, start, end = entry
        if keyword == "table":
            self.tables.setdefault((chain[-1], start), entry)
        elif found := _RULE.match(source.text, start, end):
            self._claim(found, entry, chain[-1])
            self.stages[-1].rules.append(RuleText(found["name"], entry, Span(source, found.end(), end)))
        elif found := _STAGE.fullmatch(source.text, start, end):
            limit = int(found["limit"]) if found["limit"] else None
            ordered = bool(found["first"] or found["last"])
            self.stages.append(StageText(entry, found["name"], bool(found["repeat"]), limit, ordered))
            if (name := found["name"]) in ("ordered", "repeat") and name not in found[0].split()[2:]:
                message, hint = f"`{name}` is only the name of this stage", f"write `stage NAME {name}`"
                self.warnings.append(Diagnostic("R048", message, entry.place(), hint, "warning"))
        elif found := _FORBID.match(source.text, start, end):
            self._claim(found, entry, chain[-1], "forbid")
            message = re.sub(r"\\(.)", r"\1", found["message"])
            self.stages[-1].forbidden.append(ForbidText(found["name"], message, entry, Span(source, found.end(), end)))
        elif found := _INCLUDE.fullmatch(source.text, start, end):
            self._include(file_named(source, found), chain)
        else:
            raise misdeclared(keyword, entry)

    def _claim(self, header: re.Match[str], entry: Span, file: Path, kind: str = "rule") -> None:
        name = header["name"]
        if name is None:
            return
        where = Span(entry.source, *header.span("name"))
        if name.isdigit():
            raise error("R040", "a rule's name cannot be a number", where, "rules are already numbered from 1")
        first_file, first = self._names.setdefault((kind, name), (file, where))
        if (first_file, first.start) != (file, where.start):
            related = (first.place("first used here"),)
            message = f"two {'rules' if kind == 'rule' else 'forbidden patterns'} are named `{name}`"
            raise InputError(Diagnostic("R040", message, where.place(), "rename one of them", related=related))

    def _include(self, name: Span, chain: tuple[Path, ...]) -> None:
        path = _builtin(name) if name.text.startswith("builtin:") else beside(name)
        source = read_source(path, name)
        if path.suffix in (".ini", ".grs"):
            raise error("R041", "only Semgrex rule files can be included", name, "convert with it in a separate run")
        if path.resolve() in chain:
            raise error("R041", f"{path.name} includes itself", name, "remove one `include` from the circle")
        if len(chain) > limits.current().include_depth:
            raise limits.exceeded("include_depth", "files include one another too deeply", name)
        own, earlier = self.stages[-1], self._included.setdefault(path.resolve(), [])
        if any(stage is own for stage in earlier):
            return
        if len(earlier) == limits.current().include_depth:
            raise limits.exceeded("include_depth", f"{path.name} is included in too many stages", name)
        earlier.append(own)
        self._read(source, (*chain, path.resolve()))
        if self.stages[-1] is not own:  # What follows does not join the last stage of the other file.
            self.stages.append(StageText(own.span, own.name, own.repeat, own.limit, own.ordered))


def _entries(source: Source) -> Iterator[Span]:
    for found in _ENTRY.finditer(source.text):
        kind = found.lastgroup or 0
        start = found.start(kind)
        yield Span(source, start, start + len(found[kind].rstrip()))


def _builtin(name: Span) -> Path:
    try:
        return rule_path(name.text)
    except InputError as problem:
        first = problem.diagnostics[0]
        raise error(first.code, first.message, name, first.hint) from None


def file_named(source: Source, found: re.Match[str]) -> Span:
    return Span(source, *found.span("quoted" if found["quoted"] else "bare"))


def beside(name: Span) -> Path:
    """A file that a rule file names is looked for in that file's folder."""
    return Path(name.source.name).parent / name.text


def misdeclared(keyword: str, entry: Span) -> InputError:
    if keyword in _USAGE:
        return error("R001", f"this is not how `{keyword}` is written", entry, f"write {_USAGE[keyword]}")
    where = Span(entry.source, entry.start, entry.start + len(keyword))
    close = nearest(keyword, _USAGE)
    hint = f"did you mean `{close}`?" if close else "a rule starts with a node such as `{}=1`, and a comment with `#`"
    return error("R001", f"a line cannot start with `{keyword}`", where, hint)
