"""Syntax errors, in the words of someone who writes rules."""

import re

from sgp_asp.diagnostics import InputError, Source, Span, error, nearest

_WORDS = {
    "BLOCK": "`pattern`, `with`, `without`",
    "SHIFT": "`shift`",
    "MERGE": "`append_feats`",
    "REGEX": "a regex",
    "PCRE": "a regex",
    "STRING": "a text in quotes",
    "NAME": "a name",
    "NUMBER": "a number",
    "LABEL": "a label",
    "OPERATOR": "a comparison such as `=`",
    "SIDE": "`:<`, `:>`",
    "INLINE_LEXICON": "`#BEGIN`",
    "$END": "the end",
}
_BLOCKS = ("pattern", "with", "without")
_NEXT_TOKEN = re.compile(r"[$#]?\w[\w.$']*|[-=<>]+|\S")
_LEX_RULE = re.compile(r'lex_rule\s+([\w-]+)(?:\s*\(\s*feature\s+\$(\w+)[^"]*"([^"\n]*)")?')


def syntax_error(source: Source, at: int, expected: set[str]) -> InputError:
    """The error for text that cannot go on at offset `at`, where one of the `expected` tokens could stand."""
    token = _NEXT_TOKEN.match(source.text, at)
    if token is None:
        hint = "a `{` or `(` is probably still open" if expected & {"`}`", "`)`"} else ""
        return error("G001", f"the text ends where {_listed(expected)} should follow", Span(source, at, at), hint)
    found, span = token[0], Span(source, at, token.end())
    if found == "lex_rule":
        return error("G002", "`lex_rule` is no longer part of Grew", span, _todays_lexical_rule(source.text, at))
    if found.startswith("$") and len(found) > 1:
        hint = f'declare a lexicon, as in `rule NAME (lex from "FILE")`, and write `lex.{found[1:]}`'
        return error("G002", f"`{found}` is a lexical variable of the old `lex_rule` form", span, hint)
    message = f"expected {_listed(expected)}, but found `{found}`"
    return error("G001", message, span, _hint(source.text, at, found, expected))


def _listed(expected: set[str]) -> str:
    *others, last = sorted({word for name in expected for word in _WORDS.get(name, name).split(", ")}) or ["the end"]
    return f"{', '.join(others)} or {last}" if others else last


def _todays_lexical_rule(text: str, at: int) -> str:
    old = _LEX_RULE.match(text, at)
    name, field, file = old.groups() if old else (None, None, None)
    field = field or "lemma"
    return (
        f'write `rule {name or "NAME"} (lex from "{file or "FILE"}") {{ pattern {{ V [lemma=lex.{field}] }} ... }}`,'
        f" and begin the lexicon with a line that names its columns, here `{field}`"
    )


def _hint(text: str, at: int, found: str, expected: set[str]) -> str:
    if found in "“”«»‘’'":
        return 'put a text between straight double quotes: "..."'
    if found == '"' and "STRING" in expected:
        return "this quote is never closed"
    if found == "#BEGIN":
        return "a lexicon goes after the `}` of its rule, with its name after `#BEGIN` and a last line `#END`"
    if text.startswith(("#", "//"), at):
        return "a comment starts with `%`"
    if found == "|" and "`;`" in expected:
        return "alternatives go in a node clause, as in `X [upos=VERB|AUX]`"
    if found == "*" and expected == {"NAME"}:
        return "give this node a name: `*` stands only at one end of an edge that has none, in a pattern"
    if found in ("]", ",") and expected == {"OPERATOR"}:
        return "a part of a label that may have any value is written as in `2=*`"
    if found in (*_BLOCKS, "commands", "rule") and "`}`" in expected:
        return "a `}` is missing before this"
    if "`;`" in expected and (found[0].isalpha() or found in "*!"):
        return "put a `;` between two clauses or commands"
    if "`,`" in expected and (found[0].isalpha() or found == "!"):
        return "put a `,` between two items, and quotes around a value with spaces or punctuation"
    keywords = [name.strip("`") for name in expected if name[1:-1].isalpha() and name[0] == "`"]
    close = nearest(found, [*keywords, *(_BLOCKS if "BLOCK" in expected else ())])
    return f"did you mean `{close}`?" if close else ""
