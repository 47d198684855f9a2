"""Running the user's regular expressions, under limits on their size and time."""

import re
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache
from typing import TYPE_CHECKING

from sgp_asp import limits
from sgp_asp.diagnostics import InputError, Span

if TYPE_CHECKING:
    import regex

_TOKEN = re.compile(r"(?s)\\.|\[\^?\]?(?:\\.|[^\]\\])*+\]|\{\s*([0-9]+)[0-9,\s]*\}|.")
_MAY_RUN_AWAY = re.compile(r"\)[*+]|\[:|\{|\(\?(?![:=!]|i\))")
_CHOICE = re.compile(r"(?s)\\.|\[\^?\]?(?:\\.|[^\]\\])*+\]|(?<=[^\\]\()\?|([()|?*+])")
_IGNORE_CASE = re.IGNORECASE.value
_HARMLESS_STEPS = 1_000_000
# What means the same to `re` and to `regex`: no flags, counts, named sets or possessive repeats.
_COMMON_SYNTAX = re.compile(
    r"(?:\\\W|\[\^?(?:[^][\\&|~-]|-(?!-)|\\[nrtxu])++\]|\(\?[:=!]|\((?![?*])|[*+?](?!\+)|[^][\\({*+?])*+"
)


class BadRegex(Exception):
    """`msg` is the reason without the position. The `regex` module is slow to import, and most rules never need it."""

    def __init__(self, msg: str, whole: str = "") -> None:
        super().__init__(whole or msg)
        self.msg = msg


def _written_out_size(pattern: str, most: int) -> int:
    """The `regex` module writes out what a repeat demands, so that `((a{999}){999}){999}` would fill the memory."""
    open_groups, last = [0], 0
    for token in _TOKEN.finditer(pattern):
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


def _harmless_length(pattern: str) -> int:
    """Up to what length a text cannot make the pattern slow. A timeout costs more than a usual match does."""
    if _MAY_RUN_AWAY.search(pattern) or pattern.count("(") > 20:
        return -1
    # At worst, every way through the alternatives is tried with every start and every length of every repeat.
    # For each open group, `finished` counts the ways through its earlier alternatives, and `ways` the present one's.
    repeats, finished, ways = 0, [0], [1]
    for mark in _CHOICE.findall(pattern):
        if mark == "(":
            finished.append(0)
            ways.append(1)
        elif mark == ")" and len(ways) > 1:
            inner = finished.pop() + ways.pop()
            ways[-1] *= inner
        elif mark == "|":
            finished[-1], ways[-1] = finished[-1] + ways[-1], 1
        elif mark == "?":
            ways[-1] *= 2
        elif mark:
            repeats += 1
    return int((_HARMLESS_STEPS // (finished[0] + ways[0])) ** (1 / (repeats + 1))) - 1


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
def _quick(pattern: str) -> tuple[re.Pattern[str] | None, int]:
    """The standard module compiles and runs sooner. It has no timeout, so it gets only texts of a harmless length."""
    is_ascii = pattern.isascii() and "\\x" not in pattern and "\\u" not in pattern
    bare = pattern.removeprefix("(?i)") if is_ascii else pattern
    if _COMMON_SYNTAX.fullmatch(bare) and (harmless := _harmless_length(pattern)) >= 0:
        with suppress(re.error):
            return re.compile(pattern), harmless
    return None, -1


def group_count(pattern: str) -> int:
    """Raises `BadRegex`, as `compiled` does."""
    return (_quick(pattern)[0] or compiled(pattern)).groups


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
    quick, harmless = _quick(pattern)
    # Beyond ASCII the two modules differ on which letters are the same but for case.
    if quick and len(text) <= harmless and (text.isascii() or not quick.flags & _IGNORE_CASE):
        return quick.fullmatch(text) if whole else quick.search(text)
    limit = limits.current()
    expression, harmless = _compiled(pattern, limit.regex_size)
    if len(text) <= harmless:
        return expression.fullmatch(text) if whole else expression.search(text)
    try:
        return (expression.fullmatch if whole else expression.search)(text, timeout=limit.regex_seconds)
    except (TimeoutError, MemoryError):
        raise _runaway(pattern, text, where) from None


def replace(
    pattern: str, replacement: str | Callable[["regex.Match[str]"], str], text: str, where: Span, count: int = 0
) -> str:
    """`text` with the first `count` matches replaced, or all of them."""
    try:
        return compiled(pattern).sub(replacement, text, count, timeout=limits.current().regex_seconds)
    except (TimeoutError, MemoryError):
        raise _runaway(pattern, text, where) from None
