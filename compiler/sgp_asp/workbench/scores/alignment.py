"""Walking through two treebanks of the same text, which may split and even spell it differently."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from sgp_asp.diagnostics import Diagnostic, InputError, Place, error
from sgp_asp.workbench.scores.word_pairs import word_pairs
from sgp_asp.workbench.scores.words import TOP, ScoredSentence, ScoredToken, ScoredWord, tokens

_SAME_TEXT = "both files must hold the same text in the same order"
# After a difference, the files are in step again where this many letters agree.
_LETTERS_IN_STEP = 8
# How many tokens ahead to look for that place: first nearby, which is quick and nearly always enough.
_REACHES = 8, 300
# Files that mostly differ are refused at their end, or after this many differing letters.
_PATIENCE = 2000


class AlignedText(NamedTuple):
    """Whole sentences that cover the same text. `partner` maps a system word to the same word in the gold file."""

    gold: list[ScoredToken]
    system: list[ScoredToken]
    partner: dict[ScoredWord, ScoredWord]


class _Side:
    """One file: the tokens `taken` into the current passage, and those that were read ahead."""

    def __init__(self, origins: Iterable[ScoredSentence], warn: Callable[[Diagnostic], None]) -> None:
        self._unread = (token for origin in origins for token in tokens(origin, warn))
        self._ahead: deque[ScoredToken] = deque()
        self.taken: list[ScoredToken] = []

    def peek(self, offset: int = 0) -> ScoredToken | None:
        while len(self._ahead) <= offset:
            if (token := next(self._unread, None)) is None:
                return None
            self._ahead.append(token)
        return self._ahead[offset]

    def take(self, count: int) -> list[ScoredToken]:
        run = [self._ahead.popleft() for _ in range(count)]
        self.taken += run
        return run

    def letters(self, offset: int) -> str:
        text = ""
        while len(text) < _LETTERS_IN_STEP and (token := self.peek(offset)):
            text, offset = text + token.text, offset + 1
        return text[:_LETTERS_IN_STEP]

    def offsets(self, reach: int) -> Iterator[int]:
        """The numbers of tokens that could be skipped."""
        yield 0
        yield from (offset + 1 for offset in range(reach) if self.peek(offset))

    def rest_of_sentence(self) -> int:
        count = 0
        while token := self.peek(count):
            count += 1
            if token.last:
                break
        return count


class Alignment:
    """Yields the shortest passages that end a sentence in both files. Differences of spelling go to `warn`."""

    def __init__(
        self,
        gold: Iterable[ScoredSentence],
        system: Iterable[ScoredSentence],
        name: str,
        warn: Callable[[Diagnostic], None],
    ) -> None:
        self._gold, self._system = _Side(gold, warn), _Side(system, warn)
        self._name, self._warn = name, warn
        self._position = self._same = self._different = 0
        self._first_difference: tuple[list[ScoredToken], list[ScoredToken]] = [], []

    def __iter__(self) -> Iterator[AlignedText]:
        gold, system = self._gold, self._system
        while gold.peek() or system.peek():
            if counts := self._same_spelling():
                self._place(gold.take(counts[0]), system.take(counts[1]))
            else:
                self._pass_difference()
            if self._passage_ends():
                yield AlignedText(gold.taken, system.taken, {TOP: TOP, **dict(word_pairs(gold.taken, system.taken))})
                gold.taken, system.taken = [], []
        if self._different > self._same:
            raise self._other_text(*self._first_difference)

    def _passage_ends(self) -> bool:
        gold, system = self._gold, self._system
        if not (gold.taken and system.taken and gold.taken[-1].last and system.taken[-1].last):
            return False
        # The UD scorer may pair a word that is left over here with one of a multiword token that follows.
        in_step = gold.taken[-1].start == system.taken[-1].start
        return in_step or not any(token and token.multiword for token in (gold.peek(), system.peek()))

    def _same_spelling(self) -> tuple[int, int] | None:
        """The fewest tokens of each file that spell the same."""
        sides, counts, rests = (self._gold, self._system), [0, 0], ["", ""]
        while not all(counts) or any(rests):
            side = 0 if not counts[0] or rests[1] else 1
            if (token := sides[side].peek(counts[side])) is None:
                return None
            counts[side] += 1
            rests[side] += token.text
            shared = min(map(len, rests))
            if rests[0][:shared] != rests[1][:shared]:
                return None
            rests = [rests[0][shared:], rests[1][shared:]]
        return counts[0], counts[1]

    def _place(self, expected: list[ScoredToken], found: list[ScoredToken]) -> None:
        for run in expected, found:
            end = self._position
            for token in run:
                token.start, end = end, end + (len(token.text) or 1)
                token.end = end
        self._same += end - self._position
        self._position = max(expected[-1].end, end)

    def _difference(self) -> tuple[int, int]:
        """The fewest tokens of each file after which the letters agree again, or both sentences end."""
        gold, system = self._gold, self._system
        ways = [(gold.rest_of_sentence(), system.rest_of_sentence())]
        for reach in _REACHES:
            resumes = {system.letters(offset): offset for offset in reversed([*system.offsets(reach)])}
            ways += [(at, resumes[text]) for at in gold.offsets(reach) if (text := gold.letters(at)) in resumes]
            if any(0 < sum(way) <= reach for way in ways):
                break
        if gold.taken and system.taken and gold.taken[-1].last != system.taken[-1].last:
            # One of the two sentences has ended already, so the other may just have more words.
            ways.append((0, ways[0][1]) if gold.taken[-1].last else (ways[0][0], 0))
        return min(filter(any, ways), key=sum)

    def _pass_difference(self) -> None:
        gold, system, counts = self._gold, self._system, self._difference()
        expected, found = gold.take(counts[0]), system.take(counts[1])
        if not (expected and found):
            self._refuse_lone_sentence(expected, found)
        # As many tokens on both sides are paired in order. Others share one place, where words pair by their forms.
        for run in expected, found:
            for offset, token in enumerate(run):
                token.start = self._position + offset * (len(expected) == len(found))
                token.end = token.start + 1
                token.misspelt = len(expected) != len(found)
        self._position += max(counts)
        # Older treebanks write the spaces of a compound as underscores: `à_peu_près` is no misspelling.
        if len({"".join(token.text for token in run).replace("_", "") for run in (expected, found)}) > 1 or not all(
            counts
        ):
            self._report(expected, found)

    def _report(self, expected: list[ScoredToken], found: list[ScoredToken]) -> None:
        alike = {token.text for token in expected} & {token.text for token in found}
        self._same += sum(len(token.text) for token in found if token.text in alike)
        self._different += max(sum(len(t.text) for t in run if t.text not in alike) for run in (expected, found))
        if not any(self._first_difference):
            self._first_difference = expected, found
        if self._different > max(self._same, _PATIENCE):
            raise self._other_text(*self._first_difference)
        message, here, there = self._describe(expected, found)
        hint = "scoring goes on; words that cannot be paired count as wrong"
        self._warn(Diagnostic("B002", message, here, hint, "warning", there))

    def _refuse_lone_sentence(self, expected: list[ScoredToken], found: list[ScoredToken]) -> None:
        run = expected or found
        start = next((index for index, token in enumerate(run) if token.first), len(run))
        if not any(token.last for token in run[start:]):
            return
        token = run[start]
        lacking = self._name if expected else "the gold file"
        what = "lacks" if (self._system if expected else self._gold).peek() else "ends before"
        raise error("B001", f"{token.origin.title}: {lacking} {what} this sentence", token.place, _SAME_TEXT)

    def _describe(self, expected: list[ScoredToken], found: list[ScoredToken]) -> tuple[str, Place, tuple[Place, ...]]:
        said = [f"`{' '.join(t.text for t in run)[:80]}`" if run else "nothing" for run in (expected, found)]
        there, here = (
            run[0] if run else side.taken[-1] if side.taken else side.peek()
            for run, side in ((expected, self._gold), (found, self._system))
        )
        message = f"{here.origin.title if here else 'this file'} has {said[1]} where the gold sentence has {said[0]}"
        return message, here.place if here else Place(self._name), (there.place,) if there else ()

    def _other_text(self, expected: list[ScoredToken], found: list[ScoredToken]) -> InputError:
        message, here, there = self._describe(expected, found)
        return InputError(Diagnostic("B002", f"most of the text differs: {message}", here, _SAME_TEXT, related=there))
