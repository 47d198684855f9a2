"""Column 3 of a rule, as actions."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import Literal

from sgp_asp.diagnostics import Diagnostic, Span, error
from sgp_asp.dialects.depedit.fields import attribute_of, node_name
from sgp_asp.dialects.depedit.grammar import Lexeme, Part
from sgp_asp.dialects.depedit.patterns import NodeDefinition
from sgp_asp.dialects.depedit.syntax import Column
from sgp_asp.graphs.tokens.enhanced import HEAD_ID
from sgp_asp.graphs.tokens.graph import ANNOTATION
from sgp_asp.ir.actions import Action, SetAttribute
from sgp_asp.ir.actions.tokens import (
    EditEnhanced,
    EditPairs,
    FirstMatchOnly,
    JoinWords,
    LetterCase,
    OpenEdge,
    SetHead,
    SplitWord,
    Stop,
)
from sgp_asp.ir.values import Derived, Joined, Text, Value

_REFERENCE = re.compile(r"\$([0-9]{1,9})([LU]?)")
_COMMENT = re.compile(r"\S\s+#")
_PLAIN_ANNOTATION = re.compile(r"#S:[A-Za-z_]+=[A-Za-z_]+")
_PAIR_OPERATIONS: dict[str, Literal["put", "remove", "merge"]] = {"+=": "put", "-=": "remove", ",=": "merge"}
_ENHANCED_OPERATIONS: dict[str, Literal["open", "label", "offer", "add"]] = {
    "ehead=": "open",
    "edep=": "label",
    "edep+=": "offer",
    "edom=": "add",
}
_ONLY_SET = {
    "head": "write #1:head=0, or #2>#1 to attach #1 to #2",
    "ehead": "write #1:ehead=0;#1:edep=root",
    "edep": "write edep= or edep+=; to drop all enhanced edges, #1:deps=;#1:edep=",
    "edom": "write #1:edom=$1, where $1 captured an edom",
    "split": "write #1:split=$1|$2",
}


class ActionReader:
    """Lowers the actions of one rule. If `strict`, `#S:` actions are held to what a DepEdit file may say."""

    def __init__(self, column: Column, nodes: dict[str, NodeDefinition], strict: bool) -> None:
        self._column = column
        self._nodes = nodes
        self._groups = [group for node in nodes.values() for group in node.groups]
        self._strict = strict
        self.warnings: list[Diagnostic] = []

    def read(self, part: Part) -> Iterator[Action]:
        found = part.tokens
        span = self._column.span(found[0], found[-1])
        if part.kind == "keyword":
            yield Stop(span=span) if found[0] == "last" else FirstMatchOnly(span=span)
        elif part.kind == "annotation":
            yield self._annotation(found, span)
        elif part.kind == "assignment":
            yield self._assignment(found, span)
        else:
            for link, (left, right) in zip(found[1::2], pairwise(found[::2]), strict=True):
                first, second, span = self._node(left), self._node(right), self._column.span(left, right)
                if link == "><":
                    yield JoinWords(first, second, span=span)
                else:
                    yield (SetHead if link == ">" else OpenEdge)(second, first, span=span)

    def _node(self, token: Lexeme) -> str:
        name, count = node_name(token), len(self._nodes)
        if name not in self._nodes:
            hint = "column 1 has only #1" if count == 1 else f"column 1 has the nodes #1 to #{count}"
            raise error("D008", f"there is no node {name}", self._column.span(token), hint)
        return name

    def _annotation(self, found: list[Lexeme], span: Span) -> Action:
        key, value = found[0][3:].strip(), "".join(found[1:]).strip()
        if self._strict and not _PLAIN_ANNOTATION.fullmatch(f"#S:{key}={value}"):
            message = "the key and the value of a sentence annotation are made of the letters A to Z and `_`"
            raise error("D009", message, span, "write it as in #S:s_type=question")
        return SetAttribute("#1", ANNOTATION + key, Text(value, span=span), span=span)

    def _assignment(self, found: list[Lexeme], span: Span) -> Action:
        node, field, operator, text = self._node(found[0]), found[1], found[2], "".join(found[3:]).strip()
        attribute = "split" if field == "split" else attribute_of(field, self._column.span(field))
        where = self._column.span(found[-1])
        if _COMMENT.search(text):
            message, hint = f"all of `{text}` is the value", "a comment needs a line of its own, and an action a `;`"
            self.warnings.append(Diagnostic("D013", message, where.place(), hint, "warning"))
        if attribute in ("id", "position"):
            raise error("D009", f"`{field}` cannot be set", span, "it follows from the order of the tokens")
        if attribute in _ONLY_SET and operator != "=" and attribute + operator not in _ENHANCED_OPERATIONS:
            raise error("D009", f"`{operator}` does not apply to `{field}`", span, _ONLY_SET[attribute])
        if attribute == "split":
            if "|" not in text:
                raise error("D009", "a split needs at least two pieces, with | between", span, _ONLY_SET["split"])
            return SplitWord(node, tuple(self._value(piece, where) for piece in text.split("|")), span=span)
        value = self._value(text, where)
        if attribute in ("head", "ehead") and isinstance(value, Text) and not HEAD_ID.fullmatch(text):
            raise error("D009", f"`{field}` takes a word's number or 0", where, _ONLY_SET[attribute])
        if attribute + operator in _ENHANCED_OPERATIONS:
            return EditEnhanced(node, _ENHANCED_OPERATIONS[attribute + operator], value, span=span)
        if operator == "=":
            return SetAttribute(node, attribute, value, span=span)
        if operator == ",=" and isinstance(value, Text) and not all("=" in pair for pair in text.split("|")):
            raise error("D009", "`,=` takes Key=Value", where, f"write it as in {node}:{field},=Cxn=Passive")
        return EditPairs(node, attribute, _PAIR_OPERATIONS[operator], value, span=span)

    def _value(self, text: str, where: Span) -> Value:
        """The text with `$1`, `$1L` and `$1U` filled in."""
        parts: list[Value] = []
        done = 0
        for reference in _REFERENCE.finditer(text):
            if reference.start() > done:
                parts.append(Text(text[done : reference.start()], span=where))
            parts.append(self._group(int(reference[1]), reference[2], where))
            done = reference.end()
        if done < len(text) or not parts:
            parts.append(Text(text[done:], span=where))
        return parts[0] if len(parts) == 1 else Joined(tuple(parts), span=where)

    def _group(self, number: int, case: str, where: Span) -> Value:
        count = len(self._groups)
        if not 1 <= number <= count:
            message = f"there is no group ${number}: column 1 has {count or 'no'} group{'s' * (count != 1)}"
            hint = "a group is a pair of brackets in a regex; they count from 1, and those after != do not count"
            raise error("D008", message, where, hint)
        group = self._groups[number - 1]
        return Derived(group, LetterCase("lower" if case == "L" else "upper"), span=where) if case else group
