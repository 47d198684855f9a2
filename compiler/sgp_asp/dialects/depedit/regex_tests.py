"""What a regex between slashes means in DepEdit, as a test of the IR."""

import re
from typing import NamedTuple

from sgp_asp import regexes
from sgp_asp.diagnostics import Diagnostic, Span, error
from sgp_asp.ir.descriptions import Equals, Matches, OneOf, ValueTest

_FLAGS = re.compile(r"\^?(\(\?[aimsux]+\))")
_PIECE = re.compile(r"\\.|\[\^?\]?(?:\\.|[^\]\\])*\]|.", re.DOTALL)
_PLAIN = r"(?:[^\\.^$*+?{}\[\]|()]|\\[^0-9A-Za-z])*"
_LITERAL = re.compile(_PLAIN)
_LITERALS = re.compile(rf"\((?:\?:)?({_PLAIN}(?:\|{_PLAIN})*)\)")
_SWALLOWED = re.compile(r"/ *[;&]? *(#S:)?[A-Za-z_0-9]+!?=/")

# The engine that runs regexes counts combining marks as word characters. Python's own, and so DepEdit, does not.
_LETTERS = r"\p{L}\p{N}_"
_WORD = f"[{_LETTERS}]"
_AS_IN_PYTHON = {
    r"\w": _WORD,
    r"\W": f"[^{_LETTERS}]",
    r"\b": f"(?:(?<={_WORD})(?!{_WORD})|(?<!{_WORD})(?={_WORD}))",
    r"\B": f"(?:(?<={_WORD})(?={_WORD})|(?<!{_WORD})(?!{_WORD}))",
}


class Regex(NamedTuple):
    """`test` is the plainest test that means the same as `matches`, or None if every text passes."""

    test: ValueTest | None
    matches: Matches
    groups: int


def read(written: str, where: Span, warnings: list[Diagnostic]) -> Regex:
    """DepEdit puts `^` and `$` around the text without grouping it, so they hold only its outer alternatives."""
    if not written:
        raise error("D005", "the regex is empty", where, "write /^$/ for an empty value, or /_/ for an empty column")
    found = _FLAGS.match(written)
    flags, body = (found[1], written[found.end() :]) if found else ("", written)
    pieces = _PIECE.findall(body.removeprefix("^"))
    if pieces[-1:] == ["$"]:
        pieces.pop()
    body, alternatives = "".join(pieces), _alternatives(pieces)
    if swallowed := _SWALLOWED.search(body):
        message = f"`{swallowed[0][1:].strip()}` is read as part of this regex, not as a new condition"
        hint = "put & (same node) or ; (next node) straight after the slash that should end the regex"
        warnings.append(Diagnostic("D011", message, where.place(), hint, "warning"))
    if trap := _anchoring_trap(alternatives, flags, where):
        warnings.append(trap)

    whole = len(alternatives) == 1
    if whole and not flags and (literals := _literals(body, where)):
        return Regex(literals, Matches(body, span=where), int(body[:1] == "(" and body[1:2] != "?"))
    pieces = list(map(_without_named_classes, pieces))
    spelled = "".join(pieces if "a" in flags else map(_as_in_python, pieces))
    matches = Matches(flags + spelled if whole else f"{flags}^{spelled}$", whole, span=where)
    return Regex(None if body in (".*", "(.*)") else matches, matches, _count_groups(matches))


def _alternatives(pieces: list[str]) -> list[str]:
    """The parts between the bars that no brackets enclose."""
    alternatives, depth = [""], 0
    for piece in pieces:
        depth += (piece == "(") - (piece == ")")
        if piece == "|" and not depth:
            alternatives.append("")
        else:
            alternatives[-1] += piece
    return alternatives


def _literals(body: str, where: Span) -> ValueTest | None:
    def plain(text: str) -> str:
        return re.sub(r"\\(.)", r"\1", text)

    if _LITERAL.fullmatch(body):
        return Equals(plain(body), span=where)
    if found := _LITERALS.fullmatch(body):
        return OneOf(frozenset(map(plain, _alternatives(_PIECE.findall(found[1])))), span=where)
    return None


def _without_named_classes(piece: str) -> str:
    """Python has no `[[:alpha:]]`: within a set, `[` stands for itself."""
    if piece[0] != "[":
        return piece
    return "[" + re.sub(r"\\.|\[", lambda found: "\\" + found[0][-1], piece[1:])


def _as_in_python(piece: str) -> str:
    if piece[0] != "[" or len(piece) == 1:
        return _AS_IN_PYTHON.get(piece, piece)
    negated = piece[1] == "^"
    members = re.findall(r"\\.|.", piece[1 + negated : -1])
    rest = "".join(_LETTERS if member == r"\w" else member for member in members if member != r"\W")
    if r"\W" not in members:
        return f"[{'^' * negated}{rest}]"
    others = "[" + ("\\" if rest[0] == "^" else "") + rest + "]" if rest else "(?!)"
    return f"(?:(?!{others}){_WORD})" if negated else f"(?:{others}|[^{_LETTERS}])"


def _count_groups(matches: Matches) -> int:
    try:
        return regexes.group_count(matches.pattern, matches.whole)
    except regexes.BadRegex as problem:
        hint = r"put \ before any of ( ) [ ] ? * + . | that stands for itself"
        raise error("D005", f"this is no regular expression: {problem.msg}", matches.span, hint) from None


def _anchoring_trap(alternatives: list[str], flags: str, where: Span) -> Diagnostic | None:
    """A warning if some alternative is open at one end, although it does not say so."""
    for index, alternative in enumerate(alternatives):
        open_start = index > 0 and not alternative.startswith(("^", ".*", ".+"))
        open_end = index < len(alternatives) - 1 and not alternative.endswith(("$", ".*", ".+"))
        if open_start or open_end:
            how = "contains" if open_start and open_end else "ends with" if open_start else "starts with"
            message = f"the alternatives are not anchored one by one: this matches any value that {how} `{alternative}`"
            grouped = f"/{flags}(?:{'|'.join(alternatives)})/"
            hint = f"to match whole values, write {grouped if len(grouped) < 80 else '/(?:...|...)/'}"
            return Diagnostic("D010", message, where.place(), hint, "warning")
    return None
