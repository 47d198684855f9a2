"""What a text can have been before its case was changed, as far as some regexes can tell."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache, lru_cache

from sgp_asp import regexes
from sgp_asp.ir.values import InCase
from sgp_asp.proofs.values.automata import Automaton, State
from sgp_asp.proofs.values.languages import Signature

_END_OF_CASED_LETTERS = 0x20000
_LONGEST_IMAGE = 3  # `ﬃ` becomes `FFI`


@cache
def _changed_into(change: InCase) -> dict[str, list[str]]:
    """The characters that the change turns into each other text. For `upper`, `S` comes of `s` and `ſ`."""
    sources = defaultdict(list, {"ς": ["Σ"]} if change.case == "lower" else {})
    for character in map(chr, range(_END_OF_CASED_LETTERS)):
        if (image := change.apply(character)) != character:
            sources[image].append(character)
    return dict(sources)


def _sources(change: InCase, text: str, start: int) -> Iterator[tuple[str, int]]:
    """Each character that can have become a piece of `text` at `start`, with the end of that piece."""
    is_left_alone = change.case == "capital" and start > 0
    if is_left_alone or change.apply(text[start]) == text[start]:
        yield text[start], start + 1
    if not is_left_alone:
        for end in range(start + 1, min(start + _LONGEST_IMAGE, len(text)) + 1):
            yield from ((character, end) for character in _changed_into(change).get(text[start:end], ()))


@lru_cache(maxsize=65536)
def _step(automaton: Automaton, state: State, character: str) -> State:
    fitting = frozenset(each for each in automaton.characters if regexes.compiled(each).fullmatch(character))
    return automaton.step(state, fitting)


@lru_cache(maxsize=16384)
def originals(change: InCase, text: str, automata: tuple[Automaton, ...]) -> dict[Signature, str]:
    """Every signature that a text can have if the `change` turns it into `text`, each with an example.

    For `lower`, `is` and the regex `I.`, that is `{(False,): "is", (True,): "Is"}`.
    """
    reached: list[dict[tuple[State, ...], str]] = [{tuple(each.start for each in automata): ""}, *({} for _ in text)]
    for start in range(len(text)):
        for character, end in _sources(change, text, start):
            for states, prefix in reached[start].items():
                after = tuple(_step(each, state, character) for each, state in zip(automata, states, strict=True))
                reached[end].setdefault(after, prefix + character)
    found: dict[Signature, str] = {}
    for states, original in reached[-1].items():
        found.setdefault(tuple(map(Automaton.accepts, automata, states)), original)
    return found
