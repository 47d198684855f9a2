"""The three columns of a DepEdit rule. Each is parsed on its own, so that all three can be reported at once.

    nodes      pos=/V.*/&lemma!=/be/;#S:genre=/news/
    relations  #1>#2>#3;#1.1,4#2;#1:lemma==#2
    actions    #2>#1;#1:morph+=Case=Nom;#S:type=question;last

Nothing in them nests, and importing lark would take as long as editing a document, so this dialect does without.
Field names are checked in the lowering, which can suggest a spelling.
"""

import re
from collections.abc import Callable
from typing import NamedTuple

_TERMINALS = {
    "FIELD": re.compile(r"[A-Za-z][A-Za-z0-9_]*"),
    "ANNOTATION": re.compile(r"#S:[^=!;&/]+"),
    "TEST": re.compile(r"!?="),
    # A regex may hold slashes: it ends at the first one that ends the condition.
    "REGEX": re.compile(r"/(\\.|[^\\])*?/(?=[;&]|$)"),
    "NODE": re.compile(r"#[0-9]{1,9}"),
    "OPERATOR": re.compile(r">|~|\.(\*|[0-9]{1,9}(,[0-9]{1,9})?)?"),
    "LINK": re.compile(r"><|>|~"),
    "ASSIGN": re.compile(r"[-+,]?="),
    "VALUE": re.compile(r"[^;]+"),
    "KEYWORD": re.compile(r"last|once"),
}


class Lexeme(str):
    type: str
    start: int
    end: int


class Part(NamedTuple):
    """What stands between two `;`. The tokens of a `node` come in threes: a field, a test and a regex."""

    kind: str
    tokens: list[Lexeme]


class Unexpected(Exception):
    """The argument is the position in the column from which it cannot be read."""


class _Scanner:
    """Spaces between tokens are passed over, but those before a value belong to it."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._at = 0

    def _next(self) -> int:
        while self._text.startswith(" ", self._at):
            self._at += 1
        return self._at

    def token(self, terminal: str) -> Lexeme | None:
        found = _TERMINALS[terminal].match(self._text, self._at if terminal == "VALUE" else self._next())
        if not found:
            return None
        token = Lexeme(found[0])
        token.type, token.start, token.end = terminal, found.start(), found.end()
        self._at = token.end
        return token

    def optional(self, terminal: str) -> list[Lexeme]:
        return [token] if (token := self.token(terminal)) else []

    def required(self, terminal: str) -> Lexeme:
        if token := self.token(terminal):
            return token
        raise Unexpected(self._at)

    def skips(self, mark: str) -> bool:
        found = self._text.startswith(mark, self._next())
        self._at += len(mark) * found
        return found

    def skip(self, mark: str) -> None:
        if not self.skips(mark):
            raise Unexpected(self._at)

    def finish(self) -> None:
        if self._next() < len(self._text):
            raise Unexpected(self._at)


def _node(scan: _Scanner) -> Part:
    tokens: list[Lexeme] = []
    while not tokens or scan.skips("&"):
        tokens += scan.token("FIELD") or scan.required("ANNOTATION"), scan.required("TEST"), scan.required("REGEX")
    return Part("node", tokens)


def _chain(scan: _Scanner, first: Lexeme, between: str) -> list[Lexeme]:
    tokens = [first, scan.required(between), scan.required("NODE")]
    while operator := scan.token(between):
        tokens += operator, scan.required("NODE")
    return tokens


def _relation(scan: _Scanner) -> Part:
    node = scan.required("NODE")
    if not scan.skips(":"):
        return Part("chain", _chain(scan, node, "OPERATOR"))
    field = scan.required("FIELD")
    scan.skip("==")
    return Part("equality", [node, field, scan.required("NODE")])


def _action(scan: _Scanner) -> Part:
    if keyword := scan.token("KEYWORD"):
        return Part("keyword", [keyword])
    if annotation := scan.token("ANNOTATION"):
        scan.skip("=")
        return Part("annotation", [annotation, *scan.optional("VALUE")])
    node = scan.required("NODE")
    if scan.skips(":"):
        return Part("assignment", [node, scan.required("FIELD"), scan.required("ASSIGN"), *scan.optional("VALUE")])
    return Part("link", _chain(scan, node, "LINK"))


_PART_OF: dict[str, Callable[[_Scanner], Part]] = {"nodes": _node, "relations": _relation, "actions": _action}


def parse(column: str, text: str) -> list[Part]:
    """Raises `Unexpected`."""
    scan, parts = _Scanner(text), []
    if not (column == "relations" and scan.skips("none")):
        parts.append(_PART_OF[column](scan))
        while scan.skips(";"):
            parts.append(_PART_OF[column](scan))
    scan.finish()
    return parts
