"""Choosing the values and the enhanced edges of a drafted sentence of tokens, so that a critical pair happens in it.

The unifier gives each cell a value that is right before the actor runs. That is not enough where the effect hangs on
several values together, as in `#2:edep=$1:$2`, or on a word with two enhanced edges. So the actions of one match are
simulated, and one choice at a time is changed at random as long as no fewer goals are met (hill climbing).
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import chain
from random import Random

from sgp_asp.graphs.graph import BASIC
from sgp_asp.graphs.tokens import enhanced
from sgp_asp.graphs.tokens.enhanced import Edges
from sgp_asp.graphs.tokens.graph import COLUMNS, ENHANCED_ATTRIBUTES
from sgp_asp.proofs.order.critical_pairs import CriticalPair
from sgp_asp.proofs.order.rule_summary import RuleSummary
from sgp_asp.proofs.order.unifier.constraints import Cell, Constraint, SymbolicValue
from sgp_asp.proofs.order.unifier.unify import Unifier

_MOST_CHANGES = 60
_PLAIN_LABEL = "dep"
_FIXED = ("id", "position", "head", "deps", *ENHANCED_ATTRIBUTES)

Choice = Cell | tuple[str, int]
"""A cell, or the label of the enhanced edge to a word from the head with that number. With None there is no edge."""
Choices = dict[Choice, str | None]


class _State:
    """The sentence as the choices have it or, given an `earlier` state, after one match of `rule` in that."""

    def __init__(
        self, search: "ValueSearch", choices: Choices, earlier: "_State | None" = None, rule: RuleSummary | None = None
    ) -> None:
        self._search, self._choices, self._earlier, self._rule = search, choices, earlier, rule
        self._edges: dict[str, Edges] = {}

    def after(self, rule: RuleSummary) -> "_State":
        return _State(self._search, self._choices, self, rule)

    def read(self, cell: Cell) -> str | None:
        place = self._search.unifier.place
        cell = place(cell)
        if cell[1] in ENHANCED_ATTRIBUTES:
            return enhanced.listing(self.edges(cell[0]), cell[1])
        if not (self._earlier and self._rule):
            return self._choices.get(cell, "_" if cell[1] in COLUMNS else "")
        for put in reversed(self._rule.puts):
            if put.cell[1] == cell[1] and place(put.cell) == cell:
                return put.outcome.compute(self._earlier.read)
        return self._earlier.read(cell)

    def edges(self, word: str) -> Edges:
        if word not in self._edges:
            self._edges[word] = self._given(word) if not self._earlier else self._edited(word, self._earlier)
        return self._edges[word]

    def _given(self, word: str) -> Edges:
        labels = ((head, self._choices[word, head]) for head in self._search.heads.get(word, ()))
        return tuple((f"{head}.0", label) for head, label in labels if label)

    def _edited(self, word: str, earlier: "_State") -> Edges:
        edges, find = earlier.edges(word), self._search.unifier.find
        for edit in self._rule.enhanced_edits if self._rule else ():
            if find(edit.node) != word:
                continue
            text = edit.value.compute(earlier.read) or ""
            if edit.head:
                head = find(edit.head)
                edges = edges if head == word else enhanced.opened(edges, f"{self._search.numbers.get(head)}.0")
            elif edit.operation == "open":
                edges = (*edges, (text, None))
            elif edit.operation == "add":
                head, bars, label = text.partition("||")
                edges = enhanced.added(edges, head, label) if bars else edges
            else:
                edges = () if not text else enhanced.labelled(edges, text) if edges else ((None, text),)
        return edges


class ValueSearch:
    """`numbers` are the positions of the words, and `values` what the unifier has chosen for their cells."""

    def __init__(
        self,
        critical: CriticalPair,
        target: RuleSummary,
        unifier: Unifier,
        numbers: Mapping[str, int],
        values: Mapping[Cell, str | None],
    ) -> None:
        self.unifier, self.numbers = unifier, numbers
        self._critical, self._target = critical, target
        put, place = critical.put, unifier.place
        self._focus = place(put.cell) if put else None
        self._of_edges = bool(put and put.cell[1] in ENHANCED_ATTRIBUTES)
        self._before = [
            (cell, constraint)
            for cell, constraints in unifier.constraints.items()
            if cell[1] in ENHANCED_ATTRIBUTES
            for constraint in constraints
        ]
        written = {place(it.cell) for it in critical.actor.puts if it.cell[1] not in ("head", "deps")}
        asked = [item for conjunction in critical.after for item in conjunction.constraints.items()]
        asked += [(put.cell, constraint) for _, constraint in critical.new if put]
        self._after = [(place(cell), constraint) for cell, constraint in asked if place(cell) in written]
        self._copies = [it for it in target.values if critical.captures and self._reads_focus(it)]
        self._start: Choices = {cell: value for cell, value in values.items()}  # noqa: C416
        self.heads: dict[str, list[int]] = {}
        """For each word whose enhanced edges matter, the heads from which it may have one."""
        self._linked = {
            (link.dependent, numbers[link.head]) for link in unifier.conjunction.links if link.layer != BASIC
        }
        self._offer_edges()

    def _reads_focus(self, value: SymbolicValue) -> bool:
        return any(self.unifier.place(cell) == self._focus for cell in value.sources)

    def _sources(self) -> list[Cell]:
        """The cells on which the goals depend."""
        actor, place = self._critical.actor, self.unifier.place
        cells = {self._focus, *(cell for cell, _ in self._after)}
        computed = [*self._copies, *(put.outcome for put in actor.puts if place(put.cell) in cells)]
        if any(cell and cell[1] in ENHANCED_ATTRIBUTES for cell in cells):
            rules = (actor, self._target) if self._critical.rival else (actor,)
            computed += [edit.value for rule in rules for edit in rule.enhanced_edits]
        return sorted({place(cell) for value in computed for cell in value.sources})

    def _offer_edges(self) -> None:
        cells = [*(cell for cell, _ in (*self._before, *self._after)), *filter(None, [self._focus])]
        words = {owner for owner, attribute in cells if attribute in ENHANCED_ATTRIBUTES}
        words |= {word for word, _ in self._linked}
        edits = [*self._critical.actor.enhanced_edits, *self._target.enhanced_edits] if words else []
        opened = {self.numbers.get(self.unifier.find(edit.head), 0) for edit in edits if edit.head}
        for word in sorted(words & self.numbers.keys()):
            linked = {head for dependent, head in self._linked if dependent == word}
            named = self.unifier.values.samples(it for cell, it in self._before if cell == (word, "ehead"))
            heads = {0, *linked, *opened, *(int(it) for it in named if it.isdecimal())}
            spare = sorted({*self.numbers.values()} - heads - {self.numbers[word]})[:1]
            self.heads[word] = sorted([*heads, *spare])
            for head in self.heads[word]:
                self._start[word, head] = _PLAIN_LABEL if head in linked else None

    def _missed(self, choices: Choices) -> int:
        """How many goals these choices do not meet."""
        critical, before = self._critical, _State(self, choices)
        after = before.after(critical.actor)
        missed = sum(not constraint.accepts(before.read(cell)) for cell, constraint in self._before)
        missed += sum(not constraint.accepts(after.read(cell)) for cell, constraint in self._after)
        if self._copies:
            missed += all(it.compute(before.read) == it.compute(after.read) for it in self._copies)
        if self._focus and self._of_edges:
            word = self._focus[0]
            if critical.made:
                head = f"{self.numbers.get(self.unifier.find(critical.made.head))}.0"
                missed += any(edge[0] == head for edge in before.edges(word))
            if critical.rival and critical.after and (new := {*after.edges(word)}):
                missed += new.difference(before.edges(word)).issubset(after.after(self._target).edges(word))
        return missed

    def run(self, seed: int, allows: Callable[[Cell, str], bool]) -> tuple[dict[Cell, str | None], dict[str, str]]:
        """The values of the cells, and the DEPS of the words. `allows` says whether a cell may take a value."""
        best, missed = self._start, self._missed(self._start)
        if missed and (options := self._options(allows)):
            best = self._climb(missed, options, Random(seed))
        values = {(owner, it): text for (owner, it), text in best.items() if isinstance(it, str)}
        state = _State(self, best)
        return values, {word: enhanced.spell(state.edges(word)) for word in self.heads}

    def _climb(self, missed: int, options: list[tuple[Choice, list[str | None]]], chance: Random) -> Choices:
        best = self._start
        seen: set[tuple[Choice, str | None]] = set()
        for _ in range(_MOST_CHANGES):
            choice, texts = chance.choice(options)
            text = chance.choice(texts)
            if text == best.get(choice) or (choice, text) in seen:
                continue
            seen.add((choice, text))
            if (now := self._missed(tried := best | {choice: text})) <= missed:
                seen.clear()
                best, missed = tried, now
                if not missed:
                    return self._simplified(best)
        return best

    def _simplified(self, choices: Choices) -> Choices:
        """Takes back the changes that the goals do not need."""
        for choice, plain in self._start.items():
            if choices[choice] != plain and not self._missed(choices | {choice: plain}):
                choices = choices | {choice: plain}
        return choices

    def _options(self, allows: Callable[[Cell, str], bool]) -> list[tuple[Choice, list[str | None]]]:
        values, sources = self.unifier.values, self._sources()
        tested = [*self._before, *self._after]
        samples = values.samples(it for cell, it in tested if cell[1] in ENHANCED_ATTRIBUTES)
        labels = [*filter(_is_label, dict.fromkeys(text.rpartition("||")[2] for text in samples)), _PLAIN_LABEL]
        options: list[tuple[Choice, list[str | None]]] = []
        for word, heads in self.heads.items():
            is_copied = any((word, attribute) in sources for attribute in ENHANCED_ATTRIBUTES)
            texts = [*labels, *labels, *_longer(labels), *(_joined(labels) if is_copied else ())]
            for head in heads:
                absent = [] if (word, head) in self._linked else [None] * (len(texts) // 3)
                options.append(((word, head), [*texts, *absent]))
        goals = [constraint for _, constraint in self._after]
        for cell in sources:
            if cell[1] not in _FIXED and (found := [it for it in self._texts(cell, goals) if allows(cell, it)]):
                options.append((cell, [*found]))
        return options

    def _texts(self, cell: Cell, goals: list[Constraint]) -> Iterable[str]:
        """Values of a source that may make a computed value meet the goals."""
        values, own = self.unifier.values, self.unifier.constraints.get(cell, frozenset())
        usual = [text for text in values.choices(cell[1], own) if text]
        if cell[1] in values.keys:
            return dict.fromkeys([*usual, *values.odd_lists(cell[1], own.union(goals))])
        samples = values.samples(goals)
        parts = [part for text in samples for part in (text, text.rpartition("||")[2], text.rpartition(":")[2])]
        return dict.fromkeys(chain(usual[:3], parts, (text + part for text in usual[:1] for part in parts)))


def _is_label(text: str) -> bool:
    return bool(text) and text.isprintable() and not {*" |"}.intersection(text)


def _longer(labels: list[str]) -> Iterator[str]:
    """Of several labels that fit a regex, a group captures from the longest."""
    return (text for label in labels[:-1] for text in (f"{label}:a", f"a{label}"))


def _joined(labels: list[str]) -> Iterator[str]:
    """A label that is copied may have to fit two regexes."""
    return (first + second for first in labels[:-1:2] for second in labels[:-1:2] if first != second)
