"""What rules can write that CoNLL-U has no room for: a space in a tag, a bar in a label, a broken DEPS."""

import re
from collections.abc import Hashable, Iterable, Iterator
from typing import NamedTuple

from sgp_asp.diagnostics import Diagnostic, InputError
from sgp_asp.treebank.sentence import Sentence

SPACE_OR_BAR = re.compile(r"[\s|]")
"""A value without either fits every column."""

_SPACE = r"\s"
_LINE_BREAKER = r"[\t\n\r]"
_ENHANCED_EDGES = r"[0-9.]+:[^|]+(?:\|[0-9.]+:[^|]+)*"
_NO_SPACES = ("upos", "xpos", "feats", "deprel", "deps")


class Flaw(NamedTuple):
    """A fault of the output. `node` is a key of `Graph.snapshot`, and `value` is what a rule wrote there, if any."""

    code: str
    problem: str
    hint: str
    node: Hashable = None
    value: str = ""
    fatal: bool = False
    """The output could not be read at all."""

    def diagnostic(self, sentence: Sentence) -> Diagnostic:
        place = sentence.place()._replace(line_text="")
        message = f"{sentence.title}: {self.problem}"
        return Diagnostic(self.code, message, place, self.hint, "error" if self.fatal else "warning")


def as_warnings(found: Iterable[Diagnostic]) -> list[Diagnostic]:
    """Raises `InputError` if there is an error among them."""
    warnings = list(found)
    for diagnostic in warnings:
        if diagnostic.severity == "error":
            raise InputError(diagnostic)
    return warnings


def may_have_flaws(column: str, text: str) -> bool:
    """False if no part of `text` can be wrong as a whole value of the column."""
    return " " in text or not text.isprintable() or ("|" in text and column in ("upos", "deprel", "deps"))


def value_flaws(node: Hashable, word: str, attribute: str, value: str) -> Iterator[Flaw]:
    """`attribute` is a column such as `deprel`, or one item such as `feats.Case`. `word` names the node."""
    column, dot, key = attribute.partition(".")
    what = f"{word} gets `{value}` as {f'{key} in ' if dot else ''}{column.upper()}"
    hint = "replace that character in the value, or leave this word out"
    if re.search(_LINE_BREAKER, value):
        yield Flaw("T013", f"{what}, where a tab or line break would end the column", hint, node, value, fatal=True)
    elif "|" in value and (dot or (column == "deps" and not re.fullmatch(_ENHANCED_EDGES, value))):
        hint = "several values of a feature are joined by commas, as in Case=Acc,Nom" if column == "feats" else hint
        yield Flaw("T014", f"{what}, where `|` starts another item", hint, node, value)
    elif "|" in value and column in ("upos", "deprel"):
        yield Flaw("T014", f"{what}, where `|` is not allowed", hint, node, value)
    elif column in _NO_SPACES and re.search(_SPACE, key + value):
        yield Flaw("T014", f"{what}, where a space is not allowed", hint, node, value)
    elif value.strip(" ") not in (value, ""):
        yield Flaw("T014", f"{what}, which may not start or end with a space", hint, node, value)
