"""Syntax trees in which every part knows its place."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

import lark

from sgp_asp import limits
from sgp_asp.diagnostics import Source, Span
from sgp_asp.dialects.grew.mistakes import syntax_error
from sgp_asp.dialects.parsers import lalr_parser

# Keywords and punctuation only give a part its extent.
_MEANINGFUL = frozenset(
    ("BLOCK", "SHIFT", "MERGE", "REGEX", "PCRE", "STRING", "NAME", "NUMBER", "LABEL", "OPERATOR", "SIDE", "STAR",
     "CARET", "INLINE_LEXICON")
)  # fmt: skip
# How deep a rule is in itself, from `rule` down to a value in one of its clauses.
_DEPTH_OF_A_RULE = 6


class Syntax(NamedTuple):
    """`kind` is the name of a rule of grammar.lark or, in capitals, of a token."""

    kind: str
    span: Span
    parts: Sequence["Syntax"] = ()

    @property
    def text(self) -> str:
        return self.span.text

    def all(self, *kinds: str) -> list["Syntax"]:
        return [part for part in self.parts if part.kind in kinds]


def parse(source: Source, start: str) -> Syntax:
    """A `file`, a `request`, a clustering `key`, or the `description` of a strategy."""
    try:
        tree = _parser().parse(source.text, start)
    except lark.UnexpectedToken as problem:
        at = len(source.text.rstrip()) if problem.token.type == "$END" else problem.token.start_pos or 0
        raise syntax_error(source, at, _spelled(problem.accepts or problem.expected)) from None
    except lark.UnexpectedCharacters as problem:
        raise syntax_error(source, problem.pos_in_stream or 0, _spelled(problem.allowed)) from None
    return _convert(tree, source, limits.current().nesting + _DEPTH_OF_A_RULE)


def _convert(tree: lark.Tree[lark.Token], source: Source, room: int) -> Syntax:
    parts: list[Syntax] = []
    extent: list[Span] = []
    for child in tree.children:
        if isinstance(child, lark.Token):
            span = Span(source, child.start_pos or 0, child.end_pos or 0)
            if child.type in _MEANINGFUL:
                parts.append(Syntax(child.type, span))
        elif room:
            parts.append(_convert(child, source, room - 1))
            span = parts[-1].span
        else:
            raise limits.exceeded("nesting", "this is nested too deeply", extent[0] if extent else Span(source, 0, 0))
        extent.append(span)
    start, end = (extent[0].start, extent[-1].end) if extent else (0, 0)
    return Syntax(str(tree.data), Span(source, start, end), parts)


def _spelled(terminals: set[str]) -> set[str]:
    """Keywords and punctuation in backquotes; other tokens by their names."""
    fixed = {each.name: f"`{each.pattern.value}`" for each in _parser().terminals if each.pattern.type == "str"}
    return {fixed.get(name, name) for name in terminals}


@cache
def _parser() -> lark.Lark:
    grammar = Path(__file__).with_name("grammar.lark")
    return lalr_parser(grammar, start=["file", "request", "description", "key"], keep_all_tokens=True)
