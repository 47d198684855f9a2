"""Reading a Java regex character by character: quoting, comments, escapes and classes."""

import re
import unicodedata
from string import hexdigits, octdigits

from sgp_asp.dialects.semgrex.patterns import java_characters as characters
from sgp_asp.dialects.semgrex.patterns.java_characters import Characters

AS_ITSELF = "put a backslash before a character such as ( [ { * + ? that is meant as itself"
_QUOTED = re.compile(r"\\Q(.*?)(?:\\E|\Z)|\\.", re.S)
_COMMENTS = re.compile(r"(?:[ \t-\r]|#[^\n\r\x85\u2028\u2029]*)*")
_CONTROLS = {"a": "\a", "e": "\x1b", "f": "\f", "n": "\n", "r": "\r", "t": "\t"}
_LOW_SURROGATE = r"\\u([dD][c-fC-F][0-9a-fA-F]{2})"


class Refused(Exception):
    """The regex is not Java's, or has no faithful translation. The arguments are the reason and a hint."""


def _unquoted(piece: re.Match[str]) -> str:
    return piece[0] if piece[1] is None else "".join(f"\\x{{{ord(character):x}}}" for character in piece[1])


class Scanner:
    """A position in a regex, and the flags that hold there."""

    def __init__(self, java: str) -> None:
        self.text = _QUOTED.sub(_unquoted, java)
        self.position = 0
        self.flags: frozenset[str] = frozenset()

    def peek(self) -> str:
        """The next character, or "" at the end. Under (?x), Java skips spaces and comments even inside a class."""
        if "x" in self.flags and (skipped := _COMMENTS.match(self.text, self.position)):
            self.position = skipped.end()
        return self.text[self.position : self.position + 1]

    def take(self) -> str:
        character = self.peek()
        self.position += len(character)
        return character

    def take_if(self, wanted: str) -> str:
        """The next character if it is one of `wanted`, or else ""."""
        return self.take() if self.peek() in wanted else ""

    def take_match(self, pattern: str) -> re.Match[str] | None:
        self.peek()
        found = re.compile(pattern, re.S).match(self.text, self.position)
        self.position = found.end() if found else self.position
        return found

    def escape(self) -> str | Characters:
        """The character or the set that the escape at this position stands for."""
        letter = self.text[self.position + 1 : self.position + 2]
        self.position += 2
        if not letter:
            raise Refused("it ends in a backslash", AS_ITSELF)
        if not (letter.isascii() and letter.isalnum()):
            return letter
        if letter in "dDwWsShHvV":
            return characters.shorthand(letter, self.flags)
        if letter in "pP":
            return self._property() if letter == "p" else self._property().complement()
        try:
            return _CONTROLS.get(letter) or self._coded(letter)
        except (ValueError, KeyError, TypeError, OverflowError):
            hint = r"a character is written as itself, or as \xe9, \u00e9 or \x{1F600}"
            raise Refused(f"Java cannot read the escape \\{letter} here", hint) from None

    def _coded(self, letter: str) -> str:
        if letter == "0":
            digits = self.take_if(octdigits) + self.take_if(octdigits)
            return chr(int(digits + (self.take_if(octdigits) if digits < "4" else ""), 8))
        if letter == "c":
            return chr(ord(self.take()) ^ 64)
        if letter == "N" and (name := self.take_match(r"\{([^}]*)\}")):
            return chr(ord(unicodedata.lookup(name[1].strip())))
        if letter == "x":
            braced = self.take_match(r"\{([0-9a-fA-F]+)\}")
            return chr(int(braced[1], 16) if braced else self._hexadecimal(2))
        if letter == "u":
            code = self._hexadecimal(4)
            if 0xD800 <= code < 0xDC00 and (low := self.take_match(_LOW_SURROGATE)):
                code = 0x10000 + (code - 0xD800) * 0x400 + int(low[1], 16) - 0xDC00
            return chr(code)
        raise ValueError(letter)

    def _hexadecimal(self, length: int) -> int:
        return int("".join(self.take_if(hexdigits) or "?" for _ in range(length)), 16)

    def _property(self) -> Characters:
        braced = self.take_match(r"\{([^}]*)\}")
        name = braced[1] if braced else self.take()
        if found := characters.named(name, self.flags):
            return found
        known = (each for each in (f"Is{name}", f"In{name}", name.title()) if characters.named(each, self.flags))
        hint = rf"write \p{{{next(known, 'Lu')}}}, or another such as \p{{L}}, \p{{IsLatin}} or \p{{InGreek}}"
        raise Refused(f"Java 17 has no character property `{name}`", hint)

    def character_class(self) -> Characters:
        """The class that opens at this position, such as `[a-z[0-9]&&[^x]]`."""
        negated = self.text.startswith("[^", self.position)
        self.position += 1 + negated
        operands: list[list[Characters]] = [[]]
        while not (operands[-1] and self.take_if("]")):
            if not self.peek():
                raise Refused("a [ is never closed", AS_ITSELF)
            if self.peek() == "&" and self._intersects(operands):
                operands.append([])
            else:
                operands[-1].append(self.character_class() if self.peek() == "[" else self._range())
        found = characters.intersection([characters.union(operand) for operand in operands])
        return found.complement() if negated else found

    def _intersects(self, operands: list[list[Characters]]) -> bool:
        """Takes `&&`. What Java makes of a missing side, or of a further `&`, is an accident of its parser."""
        doubled = bool(self.take_match("&&"))
        stray = len(operands) > 1 or "x" in self.flags
        if (not operands[-1] or self.peek() in "]&") if doubled else stray:
            raise Refused("a class has an unclear &", r"write \& for the character, and a set on each side of &&")
        return doubled

    def _range(self) -> Characters:
        # At either end of a range, \v is the vertical tab alone.
        first = "\v" if self.take_match(r"\\v(?=-)") else self._member()
        if isinstance(first, Characters):
            return first
        if not self.take_match(r"-(?![\[\]])"):
            return characters.single(first, self.flags)
        last = "\v" if self.take_match(r"\\v") else self._member()
        if isinstance(last, Characters) or last < first:
            raise Refused("a range in a class does not run from a character to a later one", r"write \- for a hyphen")
        return characters.between(first, last, self.flags)

    def _member(self) -> str | Characters:
        return self.escape() if self.peek() == "\\" else self.take()
