"""Solving the constraints on one attribute: some values that meet them all, or the proof that there is none.

Likely values are tried first. Only if none fits are the regexes compared as automata, which costs much more.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import chain, islice, product

from sgp_asp.graphs.multigraph.features import NUMERIC
from sgp_asp.graphs.multigraph.labels import CORE, Scheme, canonical, label_of, parts_of
from sgp_asp.graphs.tokens.graph import ENHANCED_ATTRIBUTES
from sgp_asp.ir.actions import SetAttribute
from sgp_asp.ir.actions.tokens import EditEnhanced, EditPairs
from sgp_asp.ir.descriptions import Anything, Matches, ValueTest
from sgp_asp.ir.labels import HasParts, Spelled
from sgp_asp.ir.list_values import AnyItem
from sgp_asp.ir.rules import Rule
from sgp_asp.ir.values import Text
from sgp_asp.proofs.order.unifier import lists
from sgp_asp.proofs.order.unifier.constraints import LABEL, Constraint, passing
from sgp_asp.proofs.order.unifier.regex_parts import all_texts
from sgp_asp.proofs.values.domains import core, domain, listed

Constraints = frozenset[Constraint]

# Between two rules a field can hold anything, even the empty text.
_ANY_TEXT = frozenset([".*"])
_MOST_CHOICES = 12
_MOST_LABELS = 5_000
_MOST_SPELLINGS = 3_000
_MOST_STOCK = 60


class Values:
    """`scheme` is that of a general graph, whose attributes may be absent; None for tokens, which have them all."""

    def __init__(self, scheme: Scheme | None, rules: Sequence[Rule]) -> None:
        self.scheme = scheme
        self._stock = _stock(rules)
        self.keys: dict[str, set[str]] = {}
        """For each attribute that is edited as a list, the keys that those edits name."""
        for action in (action for rule in rules for action in rule.actions if isinstance(action, EditPairs)):
            self.keys.setdefault(action.attribute, set()).update(lists.items_of(action) or ())
        by_number = (it for rule in rules for it in rule.actions if isinstance(it, EditEnhanced))
        self.first_by_number = next((it for it in by_number if it.operation in ("open", "add")), None)
        """The first action that gives the head of an enhanced edge as a number. No edge has the head `0` before it,
        since those of the input spell it `0.0`."""
        self.possible = lru_cache(maxsize=None)(self._possible)
        self.odd_lists = lru_cache(maxsize=None)(self._odd_lists)
        self.choices = lru_cache(maxsize=None)(self._choices)

    def _possible(self, attribute: str, constraints: Constraints) -> bool:
        """False is a proof that no value meets the constraints."""
        if (texts := _listed(constraints)) is not None:
            return any(True for _ in _meeting(constraints, texts))
        if not self.scheme and attribute in ENHANCED_ATTRIBUTES:
            return self._has_items(constraints)
        plain = frozenset(
            constraint for constraint in constraints if not constraint.via or constraint.via.trust == "plain"
        )
        if any(True for _ in _meeting(plain, self._likely(attribute, plain))):
            return True
        # Trying each spelling of `(?i)they` is much cheaper than comparing it with a long regex.
        regexes = (test for it in plain for test in it.demands if isinstance(test, Matches))
        for test in sorted(regexes, key=lambda test: (len(test.pattern), test.pattern)):
            if (texts := all_texts(test, _MOST_SPELLINGS)) is not None:
                return any(True for _ in _meeting(plain, texts))
        values, complete = self._all_kinds(attribute, plain)
        return not complete or any(True for _ in _meeting(plain, values))

    def _has_items(self, constraints: Constraints) -> bool:
        """Each item that the list must have passes none of the tests that no item may pass."""
        refused = {passing(it.test).opposite for each in constraints for it in each.refusals if isinstance(it, AnyItem)}
        demanded = (passing(it.test) for each in constraints for it in each.demands if isinstance(it, AnyItem))
        return all(self.possible("", frozenset([item, *refused])) for item in demanded)

    def samples(self, constraints: Iterable[Constraint]) -> list[str]:
        """A few texts that pass each test of the constraints; for a test on the items of a list, such items."""
        tests = {core(test.test if isinstance(test, AnyItem) else test) for it in constraints for test in it.tests}
        groups = sorted([text for text in _samples(test) if text][:2] for test in tests)
        return list(dict.fromkeys(chain(*groups)))

    def _odd_lists(self, attribute: str, constraints: Constraints) -> tuple[str, ...]:
        tests = sorted({test for it in constraints for test in it.tests}, key=repr)
        unsorted = (f"{text}|a" for text in self.samples(constraints))
        return tuple(dict.fromkeys([*lists.mixtures(tests, self.keys[attribute]), *unsorted]))

    def _choices(self, attribute: str, constraints: Constraints) -> tuple[str | None, ...]:
        """Some values that meet the constraints, the most natural first."""
        texts = _listed(constraints)
        found = list(
            islice(
                _meeting(constraints, self._likely(attribute, constraints) if texts is None else texts), _MOST_CHOICES
            )
        )
        if texts is None and not any(found) and attribute in self.keys:
            found += islice(_meeting(constraints, self.odd_lists(attribute, constraints)), _MOST_CHOICES)
        if texts is None and (not any(found) or attribute == LABEL):
            found += islice(_meeting(constraints, self._all_kinds(attribute, constraints)[0]), _MOST_CHOICES)
        if attribute == LABEL and self.scheme:
            found = [label for label in found if label and CORE in parts_of(self.scheme, label)] or found
        if any(text and text.isascii() for text in found):
            found = [text for text in found if not text or text.isascii() or text in (texts or ())]
        return tuple(dict.fromkeys(found))

    def _likely(self, attribute: str, constraints: Constraints) -> Iterator[str | None]:
        if attribute == LABEL:
            yield "dep"
        else:
            yield from [None] if self.scheme else ["_", ""]
        yield from self._stock.get(attribute, ())
        if attribute in self.keys:
            tests = sorted({test for constraint in constraints for test in constraint.tests}, key=repr)
            examples = [texts for test in tests if (texts := list(lists.examples(test, self.keys[attribute])))]
            yield from chain(*examples, ["|".join(sorted(texts[0] for texts in examples))] if examples else ())
        samples = sorted(
            {text for constraint in constraints for test in constraint.tests for text in self._samples(test)},
            key=_plainest,
        )
        yield from samples
        yield from ("1", "2") if attribute in NUMERIC else ("a", "b")

    def _samples(self, test: ValueTest) -> Iterable[str]:
        test = core(test)
        if isinstance(test, AnyItem):
            return [f"{text}\t" for text in (*filter(None, self._samples(test.test)), "dep", "1.0||dep")]
        if isinstance(test, Spelled):
            return [canonical(test.scheme, text) for text in _samples(test.test) if text]
        return _samples(test)

    def _all_kinds(self, attribute: str, constraints: Constraints) -> tuple[Iterable[str | None], bool]:
        """Values, and whether every other value passes just the tests that one of them passes."""
        tests = frozenset(core(test) for constraint in constraints for test in constraint.tests)
        if attribute == LABEL and self.scheme:
            return _labels(self.scheme, tests, [test for constraint in constraints for test in constraint.demands])
        found = domain(tests, _ANY_TEXT, copies=3)
        return found.values, not found.unsure


def _stock(rules: Iterable[Rule]) -> dict[str, list[str]]:
    """The values that the rules write, which make more natural witnesses than made-up ones."""
    stock: dict[str, dict[str, None]] = {}
    for action in (action for rule in rules for action in rule.actions):
        if isinstance(action, SetAttribute | EditPairs) and isinstance(action.value, Text):
            stock.setdefault(action.attribute, {}).update(dict.fromkeys(_items(action.value.text)))
    return {
        attribute: sorted(values, key=lambda text: text.count("|"))[:_MOST_STOCK] for attribute, values in stock.items()
    }


def _items(text: str) -> Iterator[str]:
    items = sorted(text.split("|"), key=str.lower)
    yield from items
    yield "|".join(items)


def _listed(constraints: Constraints) -> tuple[str, ...] | None:
    return min(
        (constraint.listed for constraint in constraints if constraint.listed is not None),
        key=lambda it: (len(it), it),
        default=None,
    )


def _meeting(constraints: Constraints, values: Iterable[str | None]) -> Iterator[str | None]:
    return (value for value in values if all(constraint.accepts(value) for constraint in constraints))


def _plainest(text: str) -> tuple[int, str]:
    return len(text), text.swapcase()


@lru_cache(maxsize=8192)
def _samples(test: ValueTest) -> tuple[str, ...]:
    if (texts := listed(test)) is not None:
        return tuple(sorted(texts)[:_MOST_CHOICES])
    if not isinstance(test, Matches):
        return ()
    return tuple(filter(test.accepts, domain(frozenset([test]), _ANY_TEXT, copies=4).values))


def _labels(scheme: Scheme, tests: frozenset[ValueTest], demands: list[ValueTest]) -> tuple[list[str], bool]:
    """Each combination of the parts that the tests tell apart, those with the fewest parts first."""
    part_tests: dict[str, set[ValueTest]] = {CORE: set()}
    named: dict[str, set[str]] = {}
    complete = True
    for test in tests:
        if isinstance(test, HasParts):
            for key, inner in test.tests:
                part_tests.setdefault(key, set()).update([inner] if inner else [])
            continue
        texts = listed(test)
        complete &= texts is not None or isinstance(test, Anything)
        spelled = _samples(test.test) if isinstance(test, Spelled) else ()
        for key, text in chain.from_iterable(parts_of(scheme, label).items() for label in texts or spelled):
            named.setdefault(key, set()).add(text)
            part_tests.setdefault(key, set())
    # One more part makes a label that is in no list.
    spare = [*(key for key, _ in scheme.suffixes), "other"]
    part_tests.setdefault(next((key for key in spare if key not in part_tests), "yet another"), set())
    asked = [pair for test in demands if isinstance(test, HasParts) for pair in test.tests]
    options: dict[str, list[str | None]] = {}
    for key in sorted(part_tests, reverse=True):
        values, sure = _parts(key, frozenset(part_tests[key]), frozenset(named.get(key, ())))
        options[key] = [value for value in values if all(_fits(test, value) for on, test in asked if on == key)]
        complete &= sure
    combinations = list(islice(product(*options.values()), _MOST_LABELS))
    labels = [{key: text for key, text in zip(options, each, strict=True) if text is not None} for each in combinations]
    labels.sort(key=lambda parts: (CORE not in parts, len(parts)))
    return [label_of(scheme, parts) for parts in labels], complete and len(labels) < _MOST_LABELS


def _fits(test: ValueTest | None, part: str | None) -> bool:
    return part is None if test is None else part is not None and test.accepts(part)


@lru_cache(maxsize=4096)
def _parts(key: str, tests: frozenset[ValueTest], named: frozenset[str]) -> tuple[list[str | None], bool]:
    usual = ("1", "2") if key in NUMERIC else ("dep",) if key == CORE else ()
    found = domain(tests, frozenset([".+"]), named | frozenset(usual))
    # A part can be empty, as in `obl:`. That is left out unless the tests tell it from every other value.
    verdicts = {tuple(test.accepts(text) for test in tests) for text in found.values if text not in named}
    empty = [] if tuple(test.accepts("") for test in tests) in verdicts else [""]
    return [None, *dict.fromkeys([*usual, *found.values, *empty])], not found.unsure
