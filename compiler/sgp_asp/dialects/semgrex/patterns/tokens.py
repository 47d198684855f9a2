"""The terminals of grammar.lark. A token is a regex match whose `lastgroup` names its terminal."""

import re

from sgp_asp.diagnostics import Source, Span

Token = re.Match[str]

QUOTES = '"“”„'
REGEX = r"/(?:[^/\\\n]|\\.)*+/"
QUOTED = r'"[^"{}\n]*+"'
NAME = r"[^\s()\[\]{}/|@!#%&=?<>~.,$:;+\-\"“”„]++"
VARIABLE = r"\$\{[^{}\s]*+\}|\$\w++(?:\.\w++(?:\[\w+\])?)*+"

_INSIDE = rf'[^{{}}/"\n]++|{REGEX}|{QUOTED}|"|\n'
_DESCRIPTION = rf"\{{[\w:;]*+\}}|\{{(?:{_INSIDE}|\{{(?:{_INSIDE})*+\}})*+\}}"
_LABEL_PIECE = rf"{NAME}|{VARIABLE}"
_SUFFIX = r"@enhanced(?![\w:.@+|-])"
_LABEL = rf'[a-zA-Z]++(?=[= ])|{REGEX}|"[^"\s{{}}]++"|@?(?:{_LABEL_PIECE})(?:{_LABEL_PIECE}|(?!{_SUFFIX})[-:.@+|])*+'
_OPERATOR = r">>|<<|<>|[<>](?:\+\+|--)?|==|\.\.?|--?|\$(?:\+\+?|--?)|@|(?:first|last)\b"
_SKIPPED = rf"[\s{QUOTES}]*+(?:\#[^\n]*+[\s{QUOTES}]*+)*+"

_PATTERN_TOKEN = re.compile(
    rf"""{_SKIPPED}(?:
      (?P<NODE>     (?P<description>{_DESCRIPTION}) (?:\ *=(?![=>])\ *(?P<node>{NAME}))? )
    | (?P<RELATION> (?:(?P<least>[0-9]+)\ *(?:,\ *(?P<most>[0-9]+)\ *)?)? (?P<operator>{_OPERATOR})
                    (?:\ *(?P<prefix>E:)?(?P<label>{_LABEL})(?P<suffix>{_SUFFIX})?)?
                    (?:\ *~\ *(?P<label_name>{NAME}))? (?:\ *=\ *(?P<edge>{NAME}))? )
    | (?P<_OPEN>\() | (?P<_CLOSE>\)) | (?P<_OPEN_GROUP>\[) | (?P<_CLOSE_GROUP>\])
    | (?P<NOT>!) | (?P<OPTIONAL>\?) | (?P<_OR>\|) | (?P<_AND>&)
    | (?P<UNIQ>::\s*uniq\b(?P<unique>(?:\s+{NAME})*)) | (?P<_COLON>:)
    | (?P<ARROW>=>) | (?P<NAME>=\ *(?P<choice>{NAME}))
    | (?P<NEAREST>(?:nearest|farthest|highest)\b) | (?P<UNORDERED>unordered\b) | (?P<_WHERE>where\b)
    | (?P<NEW>\+(?=\{{)) | (?P<EDIT>(?:delete|token|split|merge)\b) | (?P<TAKES>takes\b) | (?P<_FROM>from\b)
    | (?P<AT>at\ +(?P<separator>{REGEX}|"[^"\n]++"))
    | (?P<STRAY>\w+|.) | \Z)""",
    re.VERBOSE,
)
_CONDITION_TOKEN = re.compile(
    rf"""(?:\s++|\#[^\n]*+)*+(?:
      (?P<COMPARISON>[!<>]?=|[<>]) | (?P<_OPEN>\() | (?P<_CLOSE>\)) | (?P<_COMMA>,) | (?P<NOT>!)
    | (?P<VALUE>{QUOTED}|(?:{VARIABLE}|[^\s(),!<>="\#{{}}/])++)
    | (?P<STRAY>.) | \Z)""",
    re.VERBOSE,
)


def scan(text: str, start: int, end: int) -> list[Token]:
    """The tokens of a stretch of text. What belongs to no terminal is a STRAY, which the parser refuses."""
    if text.find("where", start, end) < 0:
        return [token for token in _PATTERN_TOKEN.finditer(text, start, end) if token.lastindex]
    tokens = []
    for token in _PATTERN_TOKEN.finditer(text, start, end):
        kind = token.lastgroup
        if kind:
            tokens.append(token)
            if kind == "_WHERE":
                return tokens + [rest for rest in _CONDITION_TOKEN.finditer(text, token.end(), end) if rest.lastgroup]
    return tokens


def split_conditions(tokens: list[Token]) -> tuple[list[Token], list[Token]]:
    """The tokens before `where`, and those from it on."""
    if tokens and (tokens[-1].re is _CONDITION_TOKEN or tokens[-1].lastgroup == "_WHERE"):
        at = [token.lastgroup for token in tokens].index("_WHERE")
        return tokens[:at], tokens[at:]
    return tokens, []


def is_enhanced(relation: Token) -> bool:
    """`>E:obj` and `>obj@enhanced` are enhanced edges. Any other `@` is part of a label, as in SUD's `comp:obj@x`."""
    return bool(relation["prefix"] or relation["suffix"])


def span_of(source: Source, token: Token, group: str | None = None) -> Span:
    """Where a token, or one named part of it, stands."""
    return Span(source, *token.span(group or token.lastgroup or 0))
