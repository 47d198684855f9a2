"""All texts, sorted by which of some regexes match them."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

from sgp_asp.proofs.values.alphabet import alphabet
from sgp_asp.proofs.values.automata import Automaton, State

MOST_STATES = 4_000

Signature = tuple[bool, ...]


class TooIntricate(Exception):
    """The regexes together have more than `MOST_STATES` states."""


class Languages:
    """The product of some automata. A text's signature says which of them accept it."""

    def __init__(self, automata: Sequence[Automaton]) -> None:
        self._alphabet = alphabet(frozenset().union(*(automaton.characters for automaton in automata)))
        self._moves: list[list[int]] = []
        states = [tuple(automaton.start for automaton in automata)]
        numbers = {states[0]: 0}
        steps: dict[tuple[Automaton, State], list[State]] = {}
        for state in states:
            parts = list(zip(automata, state, strict=True))
            for automaton, part in parts:
                if (automaton, part) not in steps:
                    steps[automaton, part] = [automaton.step(part, letters.fitting) for letters in self._alphabet]
            following = list(zip(*(steps[part] for part in parts), strict=True))
            for after in following:
                if numbers.setdefault(after, len(states)) == len(states):
                    states.append(after)
            if len(states) > MOST_STATES:
                raise TooIntricate
            self._moves.append([numbers[after] for after in following])
        self._sources: list[set[int]] = [set() for _ in states]
        self._endings: dict[Signature, set[int]] = {}
        for number, state in enumerate(states):
            self._endings.setdefault(tuple(map(Automaton.accepts, automata, state)), set()).add(number)
            for target in self._moves[number]:
                self._sources[target].add(number)

    @property
    def signatures(self) -> list[Signature]:
        return list(self._endings)

    def texts(self, signature: Signature) -> Iterator[str]:
        """Every text with this signature, the shortest first."""
        # within[n] holds the states from which exactly n more characters can end in the signature.
        within = [self._endings[signature]]
        while within[-1]:
            if 0 in within[-1]:
                yield from self._spell(within)
            within.append(set().union(*(self._sources[state] for state in within[-1])))

    def _spell(self, within: list[set[int]]) -> Iterator[str]:
        branches = [iter([("", 0)])]
        while branches:
            text, state = next(branches[-1], ("", -1))
            if state < 0:
                branches.pop()
            elif len(text) == len(within) - 1:
                yield text
            else:
                branches.append(self._extend(text, state, within[-2 - len(text)]))

    def _extend(self, text: str, state: int, allowed: set[int]) -> Iterator[tuple[str, int]]:
        for letters, after in zip(self._alphabet, self._moves[state], strict=True):
            if after in allowed:
                yield from ((text + letter, after) for letter in letters.members())


@lru_cache(maxsize=2048)
def languages(automata: tuple[Automaton, ...]) -> Languages | None:
    """The product of at least one automaton; None if it is too large."""
    try:
        return Languages(automata)
    except TooIntricate:
        return None
