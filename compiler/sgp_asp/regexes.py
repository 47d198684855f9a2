"""Running the user's regular expressions, under limits on their size and time."""

import re
from collections.abc import Callable, Set
from contextlib import suppress
from functools import lru_cache
from math import factorial
from typing import TYPE_CHECKING

from sgp_asp import limits
from sgp_asp.diagnostics import InputError, Span

if TYPE_CHECKING:
    import regex

_TOKEN = r"(?s)\\.|\[\^?\]?(?:\\.|[^\]\\])*+\]|\{\s*([0-9]+)[0-9,\s]*\}|."
_MAY_RUN_AWAY = r"\)[*+]|\[:|\{|\(\?(?![:=!]|i\))"
_CHOICE = r"(?s)\\.|\[\^?\]?(?:\\.|[^\]\\])*+\]|(?<=[^\\]\()\?|([()|?*+])"
_IGNORE_CASE = re.IGNORECASE.value
_TURKISH_I = frozenset("\u0130\u0131")
_HARMLESS_STEPS = 1_000_000
_MOST_CHOICES = 8
# What means the same to `re` and to `regex`: no flags, counts, named sets or possessive repeats.
_COMMON_SYNTAX = (
    r"(?:\\\W|\[\^?(?:[^][\\&|~-]|(?!&&|\|\||~~|--)[&|~-]|\\[nrtxu])++\]"
    r"|\(\?[:=!]|\((?![?*])|[*+?](?!\+)|[^][\\({*+?])*+"
)


class BadRegex(Exception):
    """`msg` is the reason without the position. The `regex` module is slow to import, and most rules never need it."""

    def __init__(self, msg: str, whole: str = "") -> None:
        super().__init__(whole or msg)
        self.msg = msg


def _written_out_size(pattern: str, most: int) -> int:
    """The `regex` module writes out what a repeat demands, so that `((a{999}){999}){999}` would fill the memory."""
    open_groups, last = [0], 0
    for token in re.finditer(_TOKEN, pattern):
        if token[0] == "(":
            open_groups.append(0)
        elif token[0] == ")" and len(open_groups) > 1:
            last = open_groups.pop()
            open_groups[-1] += last
        elif token[1]:
            more = last * max(0, int(token[1][:12]) - 1)
            open_groups[-1] += more
            last += more
        elif not token[0].isspace():
            last = 1
            open_groups[-1] += 1
        if open_groups[-1] > most:
            break
    return sum(open_groups)


def _harmless_length(pattern: str, whole: bool = False) -> int:
    """Up to what length a text cannot make the pattern slow. A timeout costs more than a usual match does."""
    if re.search(_MAY_RUN_AWAY, pattern) or pattern.count("(") > 20:
        return -1
    # At worst, every way through the alternatives is tried with every start and every length of its repeats.
    groups = [_Ways()]
    for mark in re.findall(_CHOICE, pattern):
        if mark == "(":
            groups.append(_Ways())
        elif mark == ")" and len(groups) > 1:
            inner = groups.pop().total()
            groups[-1].then(*inner)
        elif mark == "|":
            groups[-1].branch()
        elif mark == "?":
            groups[-1].then(2, 0)
        elif mark:
            groups[-1].then(1, 1)
    ways, repeats = groups[0].total()
    choices, steps = max(repeats + (not whole), 1), _HARMLESS_STEPS // ways
    if "(?=" in pattern or "(?!" in pattern or choices > _MOST_CHOICES:
        return int(steps ** (1 / (repeats + 1))) - 1
    # Where nothing is read twice, the lengths add up to at most n, which leaves (n + choices) choose choices.
    return max(int((steps * factorial(choices)) ** (1 / choices)) - choices, -1)


class _Ways:
    """Counts the ways through one group of a pattern, and the most repeats on one of them."""

    def __init__(self) -> None:
        self._earlier = 0, 0
        self._ways, self._repeats = 1, 0

    def then(self, ways: int, repeats: int) -> None:
        self._ways *= ways
        self._repeats += repeats

    def branch(self) -> None:
        self._earlier, self._ways, self._repeats = self.total(), 1, 0

    def total(self) -> tuple[int, int]:
        return self._earlier[0] + self._ways, max(self._earlier[1], self._repeats)


@lru_cache(maxsize=8192)
def _compiled(pattern: str, most: int) -> tuple["regex.Pattern[str]", int]:
    import regex

    # A long list of plain alternatives costs no more than its length, and is a fair thing to write.
    if "{" in pattern and _written_out_size(pattern, most + len(pattern)) > most + len(pattern):
        raise BadRegex(f"its repeats are too long (the limit is {most:,}; raise it with --max-regex-size)")
    try:
        return regex.compile(pattern, cache_pattern=False), _harmless_length(pattern)
    except regex.error as problem:
        raise BadRegex(getattr(problem, "msg", str(problem)), str(problem)) from None
    except RecursionError:
        raise BadRegex("its brackets are nested too deeply") from None
    except Exception as problem:  # Some malformed flags and fuzzy costs escape the module's own checks.
        raise BadRegex(f"it cannot be compiled ({problem})") from None


@lru_cache(maxsize=8192)
def _quick(pattern: str, whole: bool = False) -> tuple[re.Pattern[str] | None, int]:
    """The standard module compiles and runs sooner. It has no timeout, so it gets only texts of a harmless length."""
    is_ascii = pattern.isascii() and "\\x" not in pattern and "\\u" not in pattern
    bare = pattern.removeprefix("(?i)") if is_ascii else pattern
    if re.fullmatch(_COMMON_SYNTAX, bare) and (harmless := _harmless_length(pattern, whole)) >= 0:
        with suppress(re.error):
            return re.compile(pattern), harmless
    return None, -1


def _agrees(quick: re.Pattern[str], text: str) -> bool:
    """Whether the two modules read the text alike. They differ on the cases of the Turkish i's."""
    return not quick.flags & _IGNORE_CASE or _TURKISH_I.isdisjoint(text)


def group_count(pattern: str, whole: bool = True) -> int:
    """Raises `BadRegex`, as `compiled` does. `whole` is as it will be for `find`."""
    return (_quick(pattern, whole)[0] or compiled(pattern)).groups


def compiled(pattern: str) -> "regex.Pattern[str]":
    """Raises `BadRegex`, which a dialect turns into a located message. Run it with `find` or `replace`."""
    return _compiled(pattern, limits.current().regex_size)[0]


def _runaway(pattern: str, text: str, where: Span) -> InputError:
    written = where.text[1:-1] if where.text[:1] == where.text[-1:] == "/" else pattern
    shown = [part if len(part) <= 60 else f"{part[:60]}…" for part in (written, text)]
    what = f"the regular expression /{shown[0]}/ takes too many seconds on `{shown[1]}`"
    return limits.exceeded("regex_seconds", what, where, "avoid a repeat inside a repeat, as in (a+)+ or (a|aa)*")


def find(pattern: str, text: str, whole: bool, where: Span) -> "re.Match[str] | regex.Match[str] | None":
    """Match all of `text`, or search in it."""
    quick, harmless = _quick(pattern, whole)
    if quick and len(text) <= harmless and (text.isascii() or _agrees(quick, text)):
        return quick.fullmatch(text) if whole else quick.search(text)
    limit = limits.current()
    expression, harmless = _compiled(pattern, limit.regex_size)
    if len(text) <= harmless:
        return expression.fullmatch(text) if whole else expression.search(text)
    try:
        return (expression.fullmatch if whole else expression.search)(text, timeout=limit.regex_seconds)
    except (TimeoutError, MemoryError):
        raise _runaway(pattern, text, where) from None


def matching(pattern: str, texts: Set[str], whole: bool, where: Span) -> list[str]:
    """The texts in which `find` finds something."""
    quick, harmless = _quick(pattern, whole)
    others = sorted([text for text in texts if len(text) > harmless or not text.isascii()])
    found = [text for text in others if find(pattern, text, whole, where)]
    if quick:
        found += filter(quick.fullmatch if whole else quick.search, texts - set(others) if others else texts)
    return found


def replace(
    pattern: str, replacement: str | Callable[["regex.Match[str]"], str], text: str, where: Span, count: int = 0
) -> str:
    """`text` with the first `count` matches replaced, or all of them."""
    try:
        return compiled(pattern).sub(replacement, text, count, timeout=limits.current().regex_seconds)
    except (TimeoutError, MemoryError):
        raise _runaway(pattern, text, where) from None
