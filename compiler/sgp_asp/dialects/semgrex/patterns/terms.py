"""The inside of tokens: the tests of a `{...}` description, and labels and other values."""

import re
from collections.abc import Mapping
from typing import NamedTuple, cast, get_args

from sgp_asp.diagnostics import Source, Span, error, nearest
from sgp_asp.dialects.semgrex.patterns.attributes import attribute_named
from sgp_asp.dialects.semgrex.patterns.tokens import QUOTED, REGEX, VARIABLE, Token, is_enhanced, span_of
from sgp_asp.graphs.tree_columns import EMPTY
from sgp_asp.ir.descriptions import ANYTHING, Equals, Matches, OneOf, ValueTest
from sgp_asp.ir.list_values import HasEntry
from sgp_asp.ir.values import Case, Derived, InCase, Table, Text, Value

Tables = Mapping[str, Table | None]
"""The tables by name; None for one whose mistakes have been reported."""


class BrokenTable(Exception):
    """The rule cannot be lowered, for a reason that the user already knows."""


class Variable(NamedTuple):
    """`$name`, or `$name.attribute` for an attribute of the node with that name.

    `cases` are the changes of case that follow it, as in `${name|lower}`.
    """

    name: str
    attribute: str | None = None
    cases: tuple[Case, ...] = ()

    def changed(self, value: Value, where: Span) -> Value:
        for case in self.cases:
            value = Derived(value, InCase(case), span=where)
        return value


class Term(NamedTuple):
    """A value as written. It can be tested for if it has a `test`, and written if it has `pieces`."""

    test: ValueTest | None
    pieces: tuple[Text | Variable, ...] = ()
    groups: tuple[tuple[str, int], ...] = ()


class KeyValue(NamedTuple):
    """`key:value` or `key!:value`, with its offsets from the opening brace."""

    key: str
    attribute: str
    negated: bool
    term: Term
    start: int
    end: int


ANY_VALUE = Term(ANYTHING)
ABSENT = Term(Equals("_"), (Text("_"),))
ROOT = Term(Equals("0"))
NO_VALUE = Term(OneOf(frozenset()))

_VARIABLE = re.compile(f"({VARIABLE})")
_KEY = rf"\s*(?P<key>{REGEX}|[^\s:;!{{}}=]+)\s*(?P<colon>!?:)?\s*"
_BARE = r"(?:\$\{[^{}]*\}|[^;{}])*"
_CONSTRAINT = re.compile(rf"{_KEY}(?P<value>{REGEX}|\{{|{_BARE})")
# Quoted pieces join their neighbours in a value that starts with one, as `"-"$a` does, or has one with a space in it.
# In any other, such as `$a"`, a quote is a character like the rest.
_UNQUOTED = rf'(?:{VARIABLE}|[^\s;{{}}"])'
_PIECES = rf"(?:{_UNQUOTED}|{QUOTED})"
_JOINED = rf'(?:{QUOTED}{_UNQUOTED}|{_UNQUOTED}{_PIECES}*?(?="[^"]* ){QUOTED}){_PIECES}*+(?=\s*(?:[;}}]|\Z))'
_IS_JOINED = re.compile(_JOINED).fullmatch
_QUOTED = re.compile(f"({QUOTED})")
_CONSTRAINT_WITH_QUOTES = re.compile(rf"{_KEY}(?P<value>{REGEX}|{_JOINED}|{QUOTED}|\{{|{_BARE})")
_SEPARATOR = re.compile(r"[\s;]*")
_NEXT_TEST = re.compile(r"[\s,&]+[\w.]+!?:")
_MEANT_AS_REGEX = re.compile(r"\.[*+?]|\w\?$|\[.+\]|\(.+\)|/")


class Terms:
    """Reads each distinct description and value once, so that equal values are one object.

    In rule files, double quotes enclose a literal value, and `@name` is any value in a table's first column.
    """

    def __init__(self, quoting: bool, tables: Tables | None = None) -> None:
        self.quoting = quoting
        self.empty_nodes = False
        """Whether some pattern that was read with these terms speaks of empty nodes or can reach one."""
        self._tables = tables
        self._descriptions: dict[str, tuple[KeyValue, ...]] = {}
        self._literals: dict[str, Term] = {}
        self._values: dict[str, Term] = {"__": ANY_VALUE, "_": ABSENT}

    def constraints(self, source: Source, node: Token) -> tuple[KeyValue, ...]:
        text = node["description"]
        known = self._descriptions.get(text)
        if known is None:
            whole = span_of(source, node, "description")
            found: list[KeyValue] = []
            self._read(whole, whole.start + 1, None, found)
            _check_repeats(found, whole)
            known = self._descriptions[text] = tuple(found)
        return known

    def value(self, source: Source, token: Token, group: str) -> Term:
        text = token[group]
        term = self._values.get(text) or self._term(span_of(source, token, group))
        if "|" in text and group == "label" and isinstance(term.test, OneOf) and is_enhanced(token):
            # In `>E:nsubj|E:obj`, the token has taken off only the first mark.
            labels = (label.removeprefix("E:").removesuffix("@enhanced") for label in term.test.texts)
            return Term(OneOf(frozenset(labels)))
        return term

    def table(self, name: Span) -> Table:
        tables = self._tables or {}
        if name.text not in tables:
            close = nearest(name.text, tables)
            hint = f"did you mean `{close}`?" if close else f"declare it in a rule file with `table {name.text}:`"
            raise error("R030", f"there is no table `{name.text}`", name, hint)
        table = tables[name.text]
        if table is None:
            raise BrokenTable
        return table

    def _read(self, whole: Span, at: int, column: str | None, found: list[KeyValue]) -> int:
        """Read up to the closing brace, inside `feats:{...}` if there is a `column`, and return what follows it."""
        source, text = whole.source, whole.source.text
        pattern = _CONSTRAINT_WITH_QUOTES if self.quoting else _CONSTRAINT
        while True:
            at = _skip(text, at, whole.end)
            if text.startswith("}", at):
                return at + 1
            test = pattern.match(text, at, whole.end)
            if test is None:
                raise error("R001", "expected an attribute here", Span(source, at, at + 1), "write `{tag:N; lemma:be}`")
            if test["value"] == "{" and test["colon"]:
                at = self._read(whole, test.end(), _entry_column(source, test, column), found)
            else:
                end = test.start() + len(test[0].rstrip())
                found.append(KeyValue(*self._constraint(source, test, column), at - whole.start, end - whole.start))
                at = test.end()
            if not text[at : whole.end].lstrip().startswith((";", "}")):
                hint = r"separate tests with `;`, and write a slash inside a regex as `\/`"
                if test["value"].startswith('"'):
                    hint = 'separate tests with `;`; to find a value with a quote in it, write a regex, such as `/"/`'
                raise error("R001", "expected `;` or `}` here", Span(source, at, at + 1), hint)

    def _constraint(self, source: Source, test: Token, column: str | None) -> tuple[str, str, bool, Term]:
        key, value = test["key"], test["value"].rstrip()
        if not column and key in ("$", "#") and not test["colon"] and not value:
            return (key, "head", False, ROOT) if key == "$" else (key, "id", False, NO_VALUE)
        if not test["colon"] or not value:
            where = Span(source, test.start("key"), test.end())
            hint = f"write `{key}:{value.lstrip('= ') or 'VALUE'}`" if value or test["colon"] else "write `{tag:N}`"
            raise error("R001", f"`{where.text.strip()}` is not of the form attribute:value", where, hint)
        negated = test["colon"] == "!:"
        term = self._values.get(value) or self._term(
            Span(source, test.start("value"), test.start("value") + len(value))
        )
        if not column:
            attribute = attribute_named(key, span_of(source, test, "key"))
            if attribute == EMPTY:
                self.empty_nodes = True
                if term.test == Equals("false"):
                    return key, attribute, not negated, self._literals.setdefault("true", _literal("true"))
            return key, attribute, negated, term
        if key != "__" and not key.startswith("/"):
            return f"{column}.{key}", f"{column}.{key}", negated, term
        key_test = self.value(source, test, "key").test
        if key_test is None or term.test is None or term.groups:
            raise error("R007", "a variable needs a definite key", span_of(source, test, "value"), "name the feature")
        return key, column, negated, Term(HasEntry(key_test, term.test))

    def _term(self, where: Span) -> Term:
        text = where.text
        if len(text) > 1 and text[0] == text[-1] == "/":
            term = _regex(where)
        elif self.quoting and '"' in text and _IS_JOINED(text) and (joined := _joined(where)):
            term = joined
        elif self.quoting and len(text) > 2 and text[0] in '"“' and text[-1] in '"”':
            term = self._literals.setdefault(text[1:-1], _literal(text[1:-1]))
        elif self._tables is not None and len(text) > 1 and text[0] == "@":
            rows = self.table(where._replace(start=where.start + 1)).rows
            term = Term(OneOf(frozenset(row[0] for row in rows)))
        else:
            term = _bare(where)
            if isinstance(term.test, Equals):
                term = self._literals.setdefault(text, term)
        self._values[text] = term
        return term


def _skip(text: str, at: int, end: int) -> int:
    separator = _SEPARATOR.match(text, at, end)
    return separator.end() if separator else at


def _entry_column(source: Source, test: Token, outer: str | None) -> str:
    key = span_of(source, test, "key")
    column = None if outer else attribute_named(test["key"], key)
    if column not in ("feats", "misc") or test["colon"] != ":":
        hint = "write `feats:{Number:Sing; Case!:Nom}`"
        raise error("R001", "only `feats:`, `morphofeatures:` and `misc:` take a list in braces", key, hint)
    return column


def _literal(text: str) -> Term:
    return Term(Equals(text), (Text(text),))


def _regex(where: Span) -> Term:
    from sgp_asp.dialects.semgrex.patterns import java_regex

    pattern = java_regex.translate(where.text[1:-1], where)
    return Term(Matches(pattern, span=where), groups=tuple(java_regex.group_names(pattern).items()))


def _joined(where: Span) -> Term | None:
    """Such as `$a.form" "$b.form`. None if there is no variable outside the quotes."""
    pieces: list[Text | Variable] = []
    for at, part in enumerate(_QUOTED.split(where.text)):
        pieces += [Text(part[1:-1])] if at % 2 else _pieces(_VARIABLE.split(part), where)
    return Term(None, tuple(pieces)) if any(isinstance(piece, Variable) for piece in pieces) else None


def _pieces(parts: list[str], where: Span) -> list[Text | Variable]:
    """Text and variables take turns in `parts`."""
    return [_variable(part, where) if at % 2 else Text(part) for at, part in enumerate(parts) if part]


def _bare(where: Span) -> Term:
    text = where.text
    if text.isalnum():
        return _literal(text)
    parts = _VARIABLE.split(text)
    plain = "x".join(parts[::2])
    if _NEXT_TEST.search(plain):
        raise error("R001", "two tests are run together here", where, "separate them with `;`")
    if len(plain.split()) > 1 or (len(plain) > 1 and _MEANT_AS_REGEX.search(plain)):
        hint = f'write /{text}/ for a regex; in a rule file, "{text}" is this very text'
        if len(parts) > 1:
            hint = 'put a space in quotes, as in `${a}" "${b}`; a change of case is `${a.form|upper}`'
        raise error("R001", f"`{text}` cannot stand as a plain value", where, hint)
    if len(parts) > 1:
        return Term(None, tuple(_pieces(parts, where)))
    choices = text.split("|")
    return Term(OneOf(frozenset(choices))) if len(choices) > 1 and all(choices) else _literal(text)


def _variable(text: str, where: Span) -> Variable:
    variable, *cases = text[1:].strip("{}").split("|")
    for case in cases:
        if case not in get_args(Case):
            hint = f"write `${{{variable}|lower}}`, `|upper` or `|capital`"
            raise error("R007", f"`{case}` is no change of case", where, hint)
    name, dot, attribute = variable.partition(".")
    return Variable(name, attribute_named(attribute, where) if dot else None, cast(tuple[Case, ...], tuple(cases)))


def _check_repeats(constraints: list[KeyValue], whole: Span) -> None:
    seen: dict[str, ValueTest] = {}
    for constraint in constraints:
        test = constraint.term.test
        if isinstance(test, Equals) and not constraint.negated and seen.setdefault(constraint.attribute, test) != test:
            where = Span(whole.source, whole.start + constraint.start, whole.start + constraint.end)
            hint = f"for either value write `{constraint.key}:{seen[constraint.attribute]}|{test}`"
            raise error("R005", f"`{constraint.key}` is given two values", where, hint)
