"""What to tell the author of a pattern that the grammar refuses."""

import re
from collections.abc import Collection, Sequence

from sgp_asp.diagnostics import InputError, Span, error
from sgp_asp.dialects.semgrex.patterns.tokens import Token, span_of

_CLOSER_OF = {"_OPEN": ")", "_OPEN_GROUP": "]"}
_NAME_OF_NODE = re.compile(r"\}=(\w+)")
_STRAYS = {
    "{": ("this `{` is never closed", "end the description with `}`; a regex in it needs a `/` at both ends"),
    "}": ("this `}` closes nothing", "a description is written `{tag:N}`"),
    "/": ("a regex cannot stand here, or lacks its closing `/`", "write `{tag:/N.*/}` or `>/nsubj.*/`"),
    "=": ("a name must follow `=`", "write `{}=1` for a node and `>obj=A` for an edge"),
    "$": ("`$` alone is no relation", "siblings are `$+`, `$-`, `$++` and `$--`; the root is `{$}`"),
    "%": ("`%` is no label", "leave the label out to accept any"),
    "+": ("`+` marks a new word, and stands directly before its `{`", "write `+{form:le}`"),
    "at": ("`at` needs a separator", 'write `at "_"` or `at /[-_]/`'),
    "→": ("`→` does not separate the sides of a rule", "write `=>`"),
}
_MEANT = {
    word: hint
    for words, hint in {
        "delete remove del drop del_node": "a word is deleted with `delete {}=x`",
        "add insert new add_node": "a new word is drawn with `+`, as in `{}=n - (+{form:le} <det {}=n)`",
        "move before after": "a word is moved by drawing its place: `{}=a . {}=b` puts b directly after a",
        "merge join": "neighbours are made one word with `merge {}=a . {}=b`",
        "token mwt": "a multiword token is made with `token {}=a . {}=b`",
        "split on by": 'a word is cut with `split {}=w at "_" >fixed {}`',
        "takes take shift all": "dependents are handed over with `{}=n takes {} from {}=p`",
        "leftmost rightmost": "the ends of a's phrase are `{}=a first {}=b` and `{}=a last {}=b`",
        ",": "pieces are separated by `:`, as in `delete {}=a : delete {}=b`",
    }.items()
    for word in words.split()
}
"""Hints for words that are not of the language, or not in this spelling, but say what is wanted."""


def syntax_error(tokens: Sequence[Token], at: int, expected: Collection[str], whole: Span) -> InputError:
    """The parser could not take `tokens[at]`, which is one past the last if the text ended too early."""
    source = whole.source
    if not tokens:
        return error("R001", "there is no pattern here", whole, "a pattern starts with a node, such as `{tag:N}=1`")
    if at == len(tokens):
        return _ends_early(tokens, expected, whole)
    token = tokens[at]
    where = span_of(source, token)
    if token.lastgroup == "STRAY" and where.text in _STRAYS:
        message, hint = _STRAYS[where.text]
        return error("R001", message, where, hint)
    if token.lastgroup in ("_CLOSE", "_CLOSE_GROUP") and ("$END" in expected or "RELATION" in expected):
        return error("R001", f"this `{where.text}` has no partner", where, "check that the brackets pair up")
    if token.lastgroup == "ARROW":
        return error("R001", "`=>` belongs between the two sides of a rule", where, "`search` takes only the left side")
    if token.lastgroup == "_WHERE":
        return error("R001", "`where` comes last", where, "write `SEARCH => REWRITE where CONDITIONS`")
    wanted, hint = _wanted(expected, tokens[:at])
    if token.lastgroup == "STRAY":
        hint = _MEANT.get(where.text.lower(), hint)
        if "NODE" in expected and where.text in _NAME_OF_NODE.findall(whole.text):
            hint = f"a named node is written `{{}}={where.text}`"
    if at and tokens[at - 1].lastgroup == "RELATION" and tokens[at - 1]["operator"] == "-" and where.text == ">":
        hint = "the arrow between the sides of a rule is `=>`"
    return error("R001", f"expected {wanted}, not `{where.text}`", where, hint)


def _ends_early(tokens: Sequence[Token], expected: Collection[str], whole: Span) -> InputError:
    if "_CLOSE" in expected or "_CLOSE_GROUP" in expected:
        opened = []
        for token in tokens:
            if token.lastgroup in _CLOSER_OF:
                opened.append(token)
            elif token.lastgroup in ("_CLOSE", "_CLOSE_GROUP"):
                opened.pop()
        where = span_of(whole.source, opened[-1])
        closer = _CLOSER_OF[str(opened[-1].lastgroup)]
        return error("R001", f"this `{where.text}` is never closed", where, f"add the `{closer}`")
    where = span_of(whole.source, tokens[-1])
    wanted, hint = _wanted(expected, tokens)
    return error("R001", f"{wanted} must follow `{where.text}`", where, hint)


def _wanted(expected: Collection[str], before: Sequence[Token]) -> tuple[str, str]:
    # The parser offers `from` after every node, so it counts only where a `takes` still lacks it.
    kinds = [token.lastgroup for token in before]
    if "_FROM" in expected and kinds.count("TAKES") > kinds.count("_FROM"):
        return "`from`", "write it as in `{}=n takes {} from {}=p`"
    if "NODE" in expected and "RELATION" not in expected:
        return "a node", "a node is `{}` for any word, or a description such as `{lemma:be}`"
    if "RELATION" in expected:
        return "a relation", "join two nodes with a relation, as in `{}=1 >obj {}=2`"
    hint = "conditions look like `where labels($old, $new), $a != $b`"
    if "VALUE" in expected:
        return "a value", hint
    if "_COMMA" in expected:
        return "a comma", hint
    if "COMPARISON" in expected:
        return "`(` or a comparison", hint
    return "the end of the pattern", "`:: uniq` and its names come last"
