"""Semgrex regexes are Java's. This spells them for Python, with the same meaning."""

import re

import regex

from sgp_asp import regexes
from sgp_asp.diagnostics import Span, error

# Java keeps these classes to ASCII unless the regex says (?U). Ending in a range keeps a `-` after them literal.
_SHORTHANDS = {"d": "0-9", "w": "_a-zA-Z0-9", "s": r" \t-\r"}
_POSIX = {
    "Lower": "a-z",
    "Upper": "A-Z",
    "Alpha": "a-zA-Z",
    "Digit": "0-9",
    "Alnum": "a-zA-Z0-9",
    "Punct": r"!-/:-@\[-`{-~",
    "Graph": "!-~",
    "Print": " -~",
    "Blank": r" \t",
    "XDigit": "0-9a-fA-F",
    "Space": _SHORTHANDS["s"],
}
_JAVA_PROPERTIES = {"javaLowerCase": "Ll", "javaUpperCase": "Lu", "javaLetter": "L", "javaDigit": "Nd"}
_PIECE = re.compile(
    r"\\Q.*?(?:\\E|\Z)|\\[pPx]\{[^}]*\}|\\k<\w+>|\\.|\(\?[a-zA-Z-]+[:)]|\(\?<(?=\w)|\[\^?\]?|&&|.", re.S
)
_ESCAPES = {r"\/": "/", r"\z": r"\Z", r"\e": r"\x1b"}


def translate(java: str, where: Span) -> str:
    """The regex between the slashes, checked."""
    python = _Translation(java).text()
    try:
        regexes.compiled(python)
    except regex.error as problem:
        reason = getattr(problem, "msg", str(problem))
        hint = "put a backslash before a character such as ( [ * + ? that is meant as itself"
        raise error("R004", f"this regex is not valid: {reason}", where, "" if "limit" in reason else hint) from None
    return python


def group_names(python: str) -> dict[str, int]:
    return dict(regexes.compiled(python).groupindex) if "(?P<" in python else {}


class _Translation:
    def __init__(self, java: str) -> None:
        self.java = java
        self.unicode = False
        self.depth = 0
        self.set_operations = False

    def text(self) -> str:
        python = "".join([self.piece(piece) for piece in _PIECE.findall(self.java)])
        return f"(?V1){python}" if self.set_operations else python

    def piece(self, piece: str) -> str:
        if piece[0] == "\\":
            return self.escape(piece)
        if piece[0] == "[":
            self.set_operations |= self.depth > 0
            self.depth += 1
        elif self.depth:
            self.set_operations |= piece == "&&"
            self.depth -= piece == "]"
        elif piece == "(?<":
            return "(?P<"
        elif piece.startswith("(?"):
            return self.flags(piece[2:-1], piece[-1])
        return piece

    def flags(self, letters: str, end: str) -> str:
        self.unicode |= "U" in letters
        kept = re.sub("[uUd]", "", letters).rstrip("-")
        if kept == letters == "i" and not self.java.isascii() and not self.unicode and "\\p" not in self.java.lower():
            kept = "ai"  # Without `u`, Java folds the case of ASCII letters only.
        return f"(?{kept}{end}" if kept or end == ":" else ""

    def escape(self, piece: str) -> str:
        letter, argument = piece[1:2], piece[3:-1]
        if letter == "Q":
            return re.escape(piece[2:].removesuffix("\\E"))
        if letter == "k" and argument:
            return f"(?P={argument})"
        if letter == "x" and argument:
            return f"\\U{argument:0>8}"
        if letter in "pP" and argument in _JAVA_PROPERTIES:
            return f"\\{letter}{{{_JAVA_PROPERTIES[argument]}}}"
        members = _POSIX.get(argument) if letter in "pP" else _SHORTHANDS.get(letter.lower())
        if members is None or self.unicode:
            return _ESCAPES.get(piece, piece)
        if letter.islower():
            return members if self.depth else f"[{members}]"
        self.set_operations |= self.depth > 0
        return f"[^{members}]"
