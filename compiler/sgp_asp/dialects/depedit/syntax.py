"""Cutting a DepEdit file into variables, rules and columns, and parsing each column."""

import re
from collections.abc import Iterator, Mapping

from sgp_asp import limits
from sgp_asp.diagnostics import Source, Span, error, nearest
from sgp_asp.dialects.depedit.grammar import Lexeme, Unexpected, parse

_LINE = re.compile(r"[^\r\n]+")
_DEFINITION = re.compile(r"\{([^}]+)\}=/(.+)/")
_USE = re.compile(r"\{([^{}]+)\}")
_REPETITION = re.compile(r"[0-9]+|[0-9]*,[0-9]*")
_LONGEST_COLUMN = 10_000

_EXPECTED = {
    "nodes": ("a condition", "write field=/regex/ or field!=/regex/, with & between conditions and ; between nodes"),
    "relations": ("a relation", "write #1>#2, #1~#2, #1.#2, #1.2,4#2, #1.*#2 or #1:lemma==#2, or `none` alone"),
    "actions": ("an action", "write #1:field=value, #1>#2, #1~#2, #1><#2, #S:key=value, last or once, with ; between"),
}


def statements(source: Source) -> Iterator[Span]:
    """The lines that are neither blank nor comments, without the blanks around them."""
    for line in _LINE.finditer(source.text):
        text = line[0].strip()
        if text and (text[0] not in ";#" or text.startswith("#S:")):
            start = line.start() + line[0].index(text)
            yield Span(source, start, start + len(text))


def definition(statement: Span) -> tuple[str, str] | None:
    """The name and text of the variable that a line defines."""
    found = _DEFINITION.match(statement.text)
    return (found[1], found[2]) if found else None


def columns(statement: Span) -> list[Span]:
    texts = statement.text.split("\t")
    if len(texts) != 3:
        hint = "a rule is nodes, relations and actions, with exactly one tab between each two; spaces do not count"
        if statement.text.startswith("{") and len(texts) == 1:
            hint = "a variable is defined as {name}=/regex/"
        raise error("D001", f"a rule has 3 columns, and this line has {len(texts)}", statement, hint)
    spans, start = [], statement.start
    for text in texts:
        spans.append(Span(statement.source, start, start + len(text)))
        start += len(text) + 1
    return spans


class Column:
    """One parsed column. Variables are pasted into its text, and spans lead back to what was written."""

    def __init__(self, kind: str, written: Span, variables: Mapping[str, str] | None = None) -> None:
        self.written = written
        self._pasted: list[tuple[int, int, int]] = []
        """For each variable: where its text starts and ends, and the length of its name with the braces."""
        text = written.text if variables is None else self._paste(variables)
        try:
            self.parts = parse(kind, text)
        except Unexpected as problem:
            at_end, start = problem.args[0] == len(text), self._offset(problem.args[0])
            what, hint = _EXPECTED[kind]
            message = f"the column ends where {what} should go on" if at_end else f"cannot read this as {what}"
            raise error("D002", message, Span(written.source, start, start + 1), hint) from None

    def _paste(self, variables: Mapping[str, str]) -> str:
        written, text, done = self.written.text, "", 0
        for use in _USE.finditer(written):
            where = Span(self.written.source, self.written.start + use.start(), self.written.start + use.end())
            if use[1] in variables:
                text += written[done : use.start()]
                self._pasted.append((len(text), len(text) + len(variables[use[1]]), len(use[0])))
                text, done = text + variables[use[1]], use.end()
                if len(text) > _LONGEST_COLUMN * limits.current().pattern_size:
                    raise limits.exceeded("pattern_size", "the variables make this rule too long", where)
            elif not _REPETITION.fullmatch(use[1]) and not written.endswith(("\\", "["), 0, use.start()):
                close = nearest(use[1], variables)
                hint = f"did you mean {{{close}}}?" if close else f"define it on an earlier line: {use[0]}=/regex/"
                raise error("D003", f"the variable {use[0]} is not defined", where, hint)
        return text + written[done:]

    def _offset(self, position: int) -> int:
        shift = 0
        for start, end, name_length in self._pasted:
            if position < end:
                position = min(position, start)
                break
            shift += name_length - (end - start)
        return self.written.start + position + shift

    def span(self, first: Lexeme, last: Lexeme | None = None) -> Span:
        start, end = first.start, (first if last is None else last).end
        return Span(self.written.source, self._offset(start), self._offset(end))
