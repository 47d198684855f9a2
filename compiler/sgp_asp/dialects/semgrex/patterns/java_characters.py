"""The sets of characters that a Java 17 regex can name, spelled for the `regex` module without any flag."""

import re
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from sgp_asp import regexes


class Characters(NamedTuple):
    """`pattern` matches one character. If it is a plain class, `members` is what stands between its brackets."""

    pattern: str
    members: str = ""

    def complement(self) -> "Characters":
        return Characters(f"[^{self.members}]" if self.members else f"(?:(?!{self.pattern}).)")


def of(members: str) -> Characters:
    return Characters(f"[{members}]", members)


def union(sets: list[Characters]) -> Characters:
    members = "".join(each.members for each in sets)
    parts = [of(members)] * bool(members) + [each for each in sets if not each.members]
    if len(parts) == 1:
        return parts[0]
    # Alternatives that overlap would backtrack exponentially under a repeat. A look-ahead is tried only once.
    return intersection([part.complement() for part in parts]).complement()


def intersection(sets: list[Characters]) -> Characters:
    *others, last = sets
    return Characters(f"(?:{''.join(f'(?={each.pattern})' for each in others)}{last.pattern})") if others else last


def spelled(character: str, special: str = r"\[]^-&|~:") -> str:
    """The character as itself, by default inside a class."""
    if character.isprintable():
        return "\\" * (character in special) + character
    return f"\\u{ord(character):04x}" if ord(character) <= 0xFFFF else f"\\U{ord(character):08x}"


def _listed(characters: Iterable[str]) -> str:
    return "".join(map(spelled, characters))


class _Cases(NamedTuple):
    upper: str
    folded: str


def _cases(character: str) -> _Cases:
    """Java maps one character to one: the capital of ß is ß, and İ folds to i."""
    upper = next(each for each in (character.upper(), character.title(), character) if len(each) == 1)
    return _Cases(upper, upper.lower()[0])


@cache
def _cased(unicode: bool) -> dict[str, _Cases]:
    """Every character that has another case. None lies beyond U+1FFFF."""
    characters = map(chr, range(0x20000 if unicode else 0x80))
    return {each: _cases(each) for each in characters if each.upper() != each or each.lower() != each}


@cache
def _by_folded(unicode: bool) -> dict[str, str]:
    alike: dict[str, str] = {}
    for character, cases in _cased(unicode).items():
        alike[cases.folded] = alike.get(cases.folded, "") + character
    return alike


def single(character: str, flags: frozenset[str], in_run: bool = False) -> Characters:
    """One character in each case that the flags allow. Java lets ß match ẞ only `in_run` with other literals."""
    cases = _cased("u" in flags).get(character) if "i" in flags else None
    alike = _by_folded("u" in flags)[cases.folded] if cases and (in_run or cases.upper != cases.folded) else character
    if len(alike) > 1:
        return of(_listed(alike))
    return Characters(spelled(character, r"\.[]{}()*+?^$|"), spelled(character))


def between(first: str, last: str, flags: frozenset[str]) -> Characters:
    cased = _cased("u" in flags) if "i" in flags else {}
    alike = (
        character
        for character, cases in cased.items()
        if not first <= character <= last and any(first <= case <= last for case in cases)
    )
    return of(f"{spelled(first)}-{spelled(last)}{_listed(alike)}")


_CATEGORY = re.compile("L[ultmoC]?|M[nec]?|N[dlo]?|Z[slp]?|C[cfosn]?|P[dsecoif]?|S[mcko]?")
_CASED = r"\p{Lowercase}\p{Uppercase}\p{Lt}"
_IGNORABLE = r"\x00-\x08\x0e-\x1b\x7f-\x9f\p{Cf}"
# Names that are written exactly so, as in \p{Alpha}.
_EXACT = {
    "ASCII": r"\x00-\x7f",
    "Alnum": "a-zA-Z0-9",
    "Alpha": "a-zA-Z",
    "Blank": r" \t",
    "Cntrl": r"\x00-\x1f\x7f",
    "Digit": "0-9",
    "Graph": "!-~",
    "Lower": "a-z",
    "Print": " -~",
    "Punct": r"!-/:-@\[-`{-~",
    "Space": r" \t-\r",
    "Upper": "A-Z",
    "XDigit": "0-9a-fA-F",
    "L1": r"\x00-\xff",
    "LD": r"\p{L}\p{Nd}",
    "all": r"\x00-\U0010ffff",
    "javaAlphabetic": r"\p{Alphabetic}",
    "javaDefined": r"\P{Cn}",
    "javaDigit": r"\p{Nd}",
    "javaISOControl": r"\p{Cc}",
    "javaIdentifierIgnorable": _IGNORABLE,
    "javaIdeographic": r"\p{Ideographic}",
    "javaJavaIdentifierPart": r"\p{L}\p{Nl}\p{Sc}\p{Pc}\p{Nd}\p{Mc}\p{Mn}" + _IGNORABLE,
    "javaJavaIdentifierStart": r"\p{L}\p{Nl}\p{Sc}\p{Pc}",
    "javaLetter": r"\p{L}",
    "javaLetterOrDigit": r"\p{L}\p{Nd}",
    "javaLowerCase": r"\p{Lowercase}",
    "javaMirrored": r"\p{Bidi_Mirrored}",
    "javaSpaceChar": r"\p{Z}",
    "javaTitleCase": r"\p{Lt}",
    "javaUnicodeIdentifierPart": r"\p{ID_Continue}\u2e2f" + _IGNORABLE,
    "javaUnicodeIdentifierStart": r"\p{ID_Start}\u2e2f",
    "javaUpperCase": r"\p{Uppercase}",
    "javaWhitespace": r"\t-\r\x1c-\x20\u1680\u2000-\u2006\u2008-\u200a\u2028\u2029\u205f\u3000",
}
_EXACT_IN_ANY_CASE = {
    **dict.fromkeys(("Lu", "Ll", "Lt"), r"\p{Lu}\p{Ll}\p{Lt}"),
    **dict.fromkeys(("Lower", "Upper"), "a-zA-Z"),
    **dict.fromkeys(("javaLowerCase", "javaUpperCase", "javaTitleCase"), _CASED),
}
# The POSIX names as they are meant after `Is` or under (?U).
_POSIX = {
    "ALNUM": r"\p{Alphabetic}\p{Nd}",
    "ALPHA": r"\p{Alphabetic}",
    "BLANK": r"\t\p{Zs}",
    "CNTRL": r"\p{Cc}",
    "DIGIT": r"\p{Nd}",
    "GRAPH": r"\p{L}\p{M}\p{N}\p{P}\p{S}\p{Cf}\p{Co}",
    "LOWER": r"\p{Lowercase}",
    "PRINT": r"\p{L}\p{M}\p{N}\p{P}\p{S}\p{Cf}\p{Co}\p{Zs}",
    "PUNCT": r"\p{P}",
    "SPACE": r"\p{White_Space}",
    "UPPER": r"\p{Uppercase}",
    "XDIGIT": r"\p{Nd}\p{Hex_Digit}",
}
WORD = r"\p{Alphabetic}\p{M}\p{Nd}\p{Pc}\u200c\u200d"
# Names that follow `Is`, as in \p{IsLetter}.
_BINARY = {
    **_POSIX,
    "ALPHABETIC": _POSIX["ALPHA"],
    "ASSIGNED": r"\P{Cn}",
    "CONTROL": _POSIX["CNTRL"],
    "IDEOGRAPHIC": r"\p{Ideographic}",
    "LETTER": r"\p{L}",
    "LOWERCASE": _POSIX["LOWER"],
    "PUNCTUATION": _POSIX["PUNCT"],
    "TITLECASE": r"\p{Lt}",
    "UPPERCASE": _POSIX["UPPER"],
    "WORD": WORD,
    **dict.fromkeys(("HEXDIGIT", "HEX_DIGIT"), _POSIX["XDIGIT"]),
    **dict.fromkeys(("JOINCONTROL", "JOIN_CONTROL"), r"\u200c\u200d"),
    **dict.fromkeys(("NONCHARACTERCODEPOINT", "NONCHARACTER_CODE_POINT"), r"\p{Noncharacter_Code_Point}"),
    **dict.fromkeys(("WHITESPACE", "WHITE_SPACE"), _POSIX["SPACE"]),
}
_BINARY_CASES = frozenset({"LOWER", "UPPER", "LOWERCASE", "UPPERCASE", "TITLECASE"})
_SHORTHANDS = {
    "d": "0-9",
    "w": "_a-zA-Z0-9",
    "s": _EXACT["Space"],
    "h": r" \t\xa0\u1680\u180e\u2000-\u200a\u202f\u205f\u3000",
    "v": r"\n-\r\x85\u2028\u2029",
}
_UNICODE_SHORTHANDS = {**_SHORTHANDS, "d": _POSIX["DIGIT"], "w": WORD, "s": _POSIX["SPACE"]}


def shorthand(letter: str, flags: frozenset[str]) -> Characters:
    """The set of `\\d`, `\\W` and the like."""
    found = of((_UNICODE_SHORTHANDS if "U" in flags else _SHORTHANDS)[letter.lower()])
    return found if letter.islower() else found.complement()


def named(name: str, flags: frozenset[str]) -> Characters | None:
    """The set of `\\p{name}`, if Java has one."""
    key, equals, value = name.partition("=")
    if equals and key.lower() in ("gc", "general_category"):
        members = _exact(value, flags)
    elif equals:
        members = _script_or_block(key, value) if key.lower() in ("sc", "script", "blk", "block") else None
    elif name.startswith("In"):
        members = _script_or_block("block", name[2:])
    elif name.startswith("Is"):
        members = _binary(name[2:], flags) or _exact(name[2:], flags) or _script_or_block("script", name[2:])
    else:
        members = _binary(name, flags) if "U" in flags and name.upper() in _POSIX else _exact(name, flags)
    return of(members) if members else None


def _exact(name: str, flags: frozenset[str]) -> str | None:
    if "i" in flags and name in _EXACT_IN_ANY_CASE:
        return _EXACT_IN_ANY_CASE[name]
    return f"\\p{{gc={name}}}" if _CATEGORY.fullmatch(name) else _EXACT.get(name)


def _binary(name: str, flags: frozenset[str]) -> str | None:
    return _CASED if "i" in flags and name.upper() in _BINARY_CASES else _BINARY.get(name.upper())


def _script_or_block(kind: str, name: str) -> str | None:
    members = f"\\p{{{kind}={re.sub('[ _-]', '', name)}}}"
    try:
        return members if re.fullmatch("[A-Za-z][A-Za-z0-9 _-]*", name) and regexes.compiled(members) else None
    except regexes.BadRegex:
        return None
