"""What can be read off one regex without comparing it to others: all its texts, and what its groups can capture."""

import re
from functools import lru_cache
from itertools import islice

from sgp_asp.ir.descriptions import Matches
from sgp_asp.ir.list_values import LongestItem
from sgp_asp.ir.values import Group, TextFunction
from sgp_asp.proofs.values.automata import automaton
from sgp_asp.proofs.values.languages import languages

_TOKEN = re.compile(r"\\.|\[\^?\]?(?:\\.|[^\]\\])*\]|\(\?:|.", re.DOTALL)
_OPEN_ENDED = re.compile(r"[*+{.]|\[\^.*|\\[A-Za-z0-9]")
_HAS_FLAGS_OR_ASSERTIONS = re.compile(r"\(\?[^:]|\(\*|\[:")
_DEPENDS_ON_CONTEXT = re.compile(r"[$^]|\\[^wWdDsS\W]")
_LONGEST_LISTED = 80


@lru_cache(maxsize=4096)
def all_texts(test: Matches, most: int) -> tuple[str, ...] | None:
    """Every text that a short regex such as `(?i)an?` accepts; None if there are more than `most`."""
    if not test.whole or len(test.pattern) > _LONGEST_LISTED:
        return None
    if any(map(_OPEN_ENDED.fullmatch, _TOKEN.findall(test.pattern))):
        return None
    machine = automaton(test.pattern)
    language = None if machine.doubt else languages((machine,))
    if language is None or (True,) not in language.signatures:
        return None
    texts = tuple(islice(language.texts((True,)), most + 1))
    return texts if len(texts) <= most and all(map(test.accepts, texts)) else None


@lru_cache(maxsize=4096)
def result_pattern(function: TextFunction) -> str:
    """A regex for all that the function can give: `.subj` for group 1 of `(.subj).*`, and `.*` if nothing is known."""
    if isinstance(function, LongestItem) and isinstance(test := function.test, Matches) and test.whole:
        function = Group(f"({test.pattern})", 1)
    if not isinstance(function, Group) or _HAS_FLAGS_OR_ASSERTIONS.search(function.pattern):
        return ".*"
    tokens: list[str] = _TOKEN.findall(function.pattern)
    depths = [0]
    for token in tokens:
        depths.append(depths[-1] + token.startswith("(") - (token == ")"))
    starts = [at for at, token in enumerate(tokens) if token == "("]
    if not 1 <= function.index <= len(starts):
        return ".*"
    start = starts[function.index - 1]
    end = depths.index(depths[start], start + 1)
    body = tokens[start + 1 : end - 1]
    if any(map(_DEPENDS_ON_CONTEXT.fullmatch, body)):
        return ".*"
    # A group that a match can leave out captures the empty text.
    has_branches = any(token == "|" and not depth for token, depth in zip(tokens, depths, strict=False))
    is_optional = depths[start] or has_branches or tokens[end : end + 1] in (["?"], ["*"], ["{"])
    return "".join(body) + "|" * bool(is_optional)


def results(function: TextFunction) -> tuple[str, ...] | None:
    """All that the function can give, if that is a few texts: `obl` and `nmod` for the group of `(obl|nmod)`."""
    return all_texts(Matches(result_pattern(function)), 12)
