"""Finding a smallest sentence on which patterns match, or proving that there is none."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from sgp_asp import limits, resources
from sgp_asp.asp import solver
from sgp_asp.diagnostics import error
from sgp_asp.ir import logic
from sgp_asp.ir import patterns as ir
from sgp_asp.ir.values import Value
from sgp_asp.proofs.prover.edge_labels import without_names
from sgp_asp.proofs.prover.pattern_facts import ConditionFacts, PatternEncoder
from sgp_asp.proofs.prover.value_facts import MOST_WORDS
from sgp_asp.proofs.prover.witness import Sketch

ENCODINGS = ("check/words", "check/sentence", "check/conditions")
SPARE_WORDS = 3
_MOST_INSTANCES = 150_000
_MOST_VARIABLES = 20
_MOST_ROWS = 1_500
_MOST_VARIABLES_TO_SHRINK = 7  # with more, showing that no witness is shorter takes longer than all the rest
# How many dead ends the solver may meet. Counting them gives the same verdicts on every machine.
# A proof about one or two matches gets the full budget; a witness or a question about three, the small one.
_FULL_BUDGET, _SMALL_BUDGET = 20_000, 6_000
_BUDGET_IN_A_HURRY = 1_200
_BUDGET_TO_SHRINK = 800  # the smallest view is only a help in finding a short witness
_WORDS_AT_FULL_BUDGET = 8  # with more, each dead end takes longer, so fewer are allowed

Binding = dict[str, int]
"""The word number or table row of each variable."""


class Unknown(Exception):
    """The question could not be decided. `str` gives the reason."""


@dataclass(frozen=True, slots=True)
class Solution:
    """A sentence, and a match of each pattern in it."""

    sketch: Sketch
    bindings: tuple[Binding, ...]


class Problem:
    """Patterns that must all match in one sentence, each with its own variables: the first is side 1, and so on."""

    def __init__(
        self, patterns: Sequence[ir.Pattern], read: Sequence[Value] = (), forbidden: Sequence[ir.Pattern] = ()
    ) -> None:
        """A pattern must bind all its names, as those from `logic.branches` do.

        `read` are the values that the caller is going to encode, beside those in the patterns. The `forbidden` patterns
        must match nowhere in the sentence.
        """
        self.conditions = ConditionFacts()
        self._suspect = limits.Suspect(
            "the proof for this rule", patterns[0].span, advice="make its patterns or tables smaller"
        )
        plain = [without_names(pattern, side) for side, pattern in enumerate(patterns, 1)]
        spelled = prepared(plain, forbidden)
        self.sides = [PatternEncoder(self.conditions, pattern, read) for pattern in plain]
        # Naming the ends of paths proves more, but the further variables make each search much slower.
        self._spelled = [PatternEncoder(self.conditions, pattern, read) for pattern in spelled if spelled != plain]
        self.program: list[str] = assumptions(self.conditions, forbidden)
        """Facts and rules that say more about the matches."""
        self.hurried = False
        """Set this to give each search only a small part of its budget."""
        self.ran_out = False
        """Whether a search reached its bound."""
        self._vocabulary_facts: list[str] | None = None

    @property
    def doubt(self) -> str:
        """The likeliest reason why a sentence that seems possible cannot be found."""
        return next(iter(self.conditions.vocabulary.doubts), "")

    def possible(self, goal: str = "") -> bool:
        """False is a proof that no sentence of any length meets the constraints in `goal`."""
        return not self._refutes(self.sides, goal) and not self._refutes(self._spelled, goal)

    def _refutes(self, sides: Sequence[PatternEncoder], goal: str) -> bool:
        try:
            return bool(sides) and self._solve(sides, f"partial. {goal} #show.", smallest=False) is None
        except Unknown:
            return False

    def smallest(self, goal: str = "") -> Solution | None:
        """A smallest tree or, if no tree was found, forest. None proves that there is neither; raises `Unknown`."""
        return next(self.sentences(goal), None)

    def sentences(self, goal: str = "") -> Iterator[Solution]:
        """Sentences with ever more words, from the smallest on. If there is none, that is a proof."""
        try:
            view = self._solve(self.sides, f"partial. {goal}")
        except Unknown:
            view = self._solve(self.sides, f"partial. {goal} #show first/1. #show merged/2.", smallest=False)
        if view is None:
            return
        least = sum(atom.name == "first" for atom in view)
        spare = max(0, min(SPARE_WORDS + self.conditions.stretch, MOST_WORDS - _variables(self.sides)))
        for kind in ("one_tree.", ""):
            # Most often the words can be shared just as in the view, and saying so spares the solver many ways.
            found = self._sentence(f"{kind} {goal} {_shared_as_in(view)}", 0) if kind else None
            found = found or self._sentence(f"{kind} {goal}", 0)
            if kind and found is None and self._refutes(self._spelled, goal):
                return
            # No sentence has fewer than `least` words, and most need no spare word to have just so many.
            if found is None:
                found = self._sentence(f"{kind} {goal}", spare)
            elif (size := len(found.sketch.words)) > least and _variables(self.sides) <= _MOST_VARIABLES_TO_SHRINK:
                with suppress(Unknown):
                    found = self._sentence(f"{kind} {goal} {_at_most(size - 1)}", min(spare, size - 2)) or found
            if found is not None:
                break
        else:
            raise Unknown(self.doubt or f"no witness has up to {spare} words beside those of the matches")
        while found is not None:
            yield found
            longer = f":- #count {{ X : first(X) }} <= {len(found.sketch.words)}."
            found = self._sentence(f"{kind} {goal} {longer}", spare)

    def _sentence(self, goal: str, spare: int) -> Solution | None:
        atoms = self._solve(self.sides, goal, spare, whole=True)
        return None if atoms is None else self._read(atoms)

    def _solve(
        self, sides: Sequence[PatternEncoder], goal: str, spare: int = 0, whole: bool = False, smallest: bool = True
    ) -> list[solver.Atom] | None:
        words = _variables(sides) + spare
        instances = max((words**count * rows for count, rows in self.conditions.widths), default=0)
        if _variables(sides) > _MOST_VARIABLES or instances > _MOST_INSTANCES:
            raise Unknown("the patterns are too large to search")
        if self.conditions.vocabulary.row_count() > _MOST_ROWS:
            raise Unknown(f"their tables have over {_MOST_ROWS:,} rows, which is too many to search")
        if self._vocabulary_facts is None:
            most = _variables(self._spelled or self.sides) + SPARE_WORDS
            self._vocabulary_facts = self.conditions.vocabulary.facts(most)
        encodings = map(resources.encoding, (*ENCODINGS, "check/smallest") if smallest else ENCODINGS)
        facts = [*self.conditions.facts, *self._vocabulary_facts, *settings(self.conditions, words if whole else 0)]
        for side, encoder in enumerate(sides, 1):
            facts += [*encoder.facts(str(side)), f"candidate({side},{side}). plays({side},{side})."]
            facts.append(f"variable(({side},0..{_variables([encoder]) - 1})).")
        program = "\n".join([*encodings, *facts, *self.program, f"variable((spare,1..{spare})).", goal])
        to_shrink = smallest and not whole
        budget = _BUDGET_TO_SHRINK if to_shrink else self._budget(words, whole)
        try:
            with limits.watched(lambda: self._suspect):
                atoms = solver.solve(program, options=(f"--solve-limit={budget}", "--opt-strategy=usc"))
        except solver.BoundReached:
            self.ran_out |= not to_shrink
            raise Unknown("the search reached its bound") from None
        if atoms is None and not _has_a_word("\n".join(filter(_is_about_one_word, self._vocabulary_facts))):
            message = "internal error: check finds even a word without conditions impossible, so nothing was proved"
            raise error("C005", message, hint="the fault is not in the rules: please report it with the rule file")
        return atoms

    def _budget(self, words: int, whole: bool) -> int:
        budget = _SMALL_BUDGET if whole or len(self.sides) > 2 else _FULL_BUDGET
        budget = budget * _WORDS_AT_FULL_BUDGET**2 // max(words, _WORDS_AT_FULL_BUDGET) ** 2
        return min(budget, _BUDGET_IN_A_HURRY) if self.hurried else budget

    def _read(self, atoms: Sequence[solver.Atom]) -> Solution:
        shown: dict[str, list[Any]] = {}
        for atom in atoms:
            shown.setdefault(atom.name, []).append(atom.arguments)
        earlier = Counter(later for _, later in shown.get("word_before", ()))
        firsts = sorted((first for (first,) in shown["first"]), key=earlier.__getitem__)
        numbers = {first: number for number, first in enumerate(firsts, 1)}
        words: dict[object, dict[str, str]] = {first: {} for first in firsts}
        for word, attribute, value in shown.get("word_value", ()):
            if not attribute.startswith("#"):
                words[word][attribute] = value
        for word, head in shown.get("word_head", ()):
            words[word]["head"] = str(numbers[head])
        for (word,) in shown.get("word_root", ()):
            words[word]["head"] = "0"
        for values in words.values() if self.conditions.vocabulary.uses("deprel") else ():
            values.setdefault("deprel", "_")
        numbers |= {other: numbers[first] for first, other in shown.get("merged", ()) if first in words}
        numbers |= {variable: row[2] for variable, row in shown.get("row_taken", ())}
        bindings = tuple(
            {name: numbers[side, index] for name, index in encoder.indexes.items()}
            for side, encoder in enumerate(self.sides, 1)
        )
        edges = tuple((numbers[head], numbers[word], label) for head, word, label in shown.get("word_enhanced", ()))
        return Solution(Sketch(tuple(words.values()), edges), bindings)


def _is_about_one_word(fact: str) -> bool:
    return fact.startswith(("option(", "required(", "stand_in(", "keyed(", "item_of("))


@lru_cache(maxsize=1024)
def _has_a_word(facts: str) -> bool:
    """Whether these values allow any word at all. If not, every question would come out as impossible."""
    encodings = map(resources.encoding, ("check/words", "check/sentence"))
    return solver.solve("\n".join([*encodings, facts, "partial. longest(2). variable((1,0)). #show."])) is not None


def _variables(sides: Sequence[PatternEncoder]) -> int:
    return sum(max(1, len(side.words)) for side in sides)


def _shared_as_in(view: Sequence[solver.Atom]) -> str:
    pairs = (atom.arguments for atom in view if atom.name == "merged")
    return " ".join(f"merged({one},{other})." for one, other in pairs)


def _at_most(words: int) -> str:
    return f":- #count {{ X : first(X) }} > {words}."


def prepared(patterns: Sequence[ir.Pattern], forbidden: Sequence[ir.Pattern] = ()) -> list[ir.Pattern]:
    """Patterns without edge names that may meet in one question, with the ends of paths named if that proves more."""
    if forbidden or any(logic.denies_edges(ir.And(pattern.conditions)) for pattern in patterns):
        return list(map(logic.with_path_ends, patterns))
    return list(patterns)


def assumptions(conditions: ConditionFacts, forbidden: Sequence[ir.Pattern]) -> list[str]:
    """The facts which say that these patterns match nowhere."""
    plain = (without_names(pattern, f"forbidden {number}") for number, pattern in enumerate(forbidden))
    denials = (ir.Pattern((), (ir.Not(ir.And(pattern.conditions)),)) for pattern in plain)
    return [fact for denial in denials for fact in PatternEncoder(conditions, denial).assumptions()]


def settings(conditions: ConditionFacts, words: int) -> list[str]:
    """What the encodings need to count. `words` is the most that a whole sentence can have; 0 for a partial view."""
    has_tokens = conditions.vocabulary.uses("is_mwt")
    widest = max(conditions.widest, words or 2 if conditions.nearest else 0, 2 * has_tokens)
    facts = [f"longest({conditions.longest})."]
    facts += [f"widest({widest})."] if widest else []
    facts += ["nearest."] if conditions.nearest else []
    facts += ["lines."] if conditions.lines else []
    return facts + (["ordered."] if conditions.ordered or has_tokens or conditions.vocabulary.uses("id") else [])
