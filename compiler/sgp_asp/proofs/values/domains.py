"""Which tests on a value can hold together: a few texts that stand for all that an attribute could be."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice

from sgp_asp.ir.claims import COMMENT
from sgp_asp.ir.descriptions import AnyOf, Anything, Description, Equals, Except, Has, Matches, OneOf, Unlike, ValueTest
from sgp_asp.ir.descriptions import attribute_tests as tests_in
from sgp_asp.ir.descriptions import holds as description_holds
from sgp_asp.proofs.values.automata import Automaton, automaton
from sgp_asp.proofs.values.languages import languages

_LIST_OF_WORDS = re.compile(r"[\w:-]+(?:\|[\w:-]+)*")
_TRIES_FOR_A_DOUBTFUL_TEST = 300

# What a field can hold. `_` is no value, except in a form or after `Key=`. A bar would start another feature.
_ANY_VALUE = "[^_]|..+"
_SPELLINGS = {
    "form": ".+",
    "mwt_text": ".+",
    "id": "[1-9][0-9]*",
    "head": "0|[1-9][0-9]*",
    "after": " ?",
    "empty": "true",
    "eroot": "[^|]*",
    "is_mwt": "false|true",
    "is_first_mwt": "false|true",
}
_FEATURE_VALUE = "[^|]*"
ALWAYS_PRESENT = frozenset(_SPELLINGS) - {"head", "mwt_text", "empty", "eroot"}


def spelling(attribute: str) -> str:
    """A regex for the values that an attribute can have."""
    if attribute.startswith(COMMENT):
        return ".*"
    # A name with `#` is the prover's own, for the label of an enhanced edge.
    return _FEATURE_VALUE if "." in attribute or attribute.startswith("#") else _SPELLINGS.get(attribute, _ANY_VALUE)


def blanks(attribute: str) -> frozenset[str]:
    """The values that a word can have, but that count as none when a rule writes them."""
    if spelling(attribute) in (_FEATURE_VALUE, ".*"):
        return frozenset(["", "_"])
    return frozenset(["_"] if attribute in ("form", "mwt_text") else [])


def labelled(test: ValueTest) -> Description:
    """The test on an edge's label, as one on its dependent. An edge to a word without `deprel` has the label `_`."""
    has = Has("deprel", test)
    return AnyOf((has, Unlike(Has("deprel", Anything())))) if test.accepts("_") else has


def as_written(test: ValueTest) -> str:
    """A regex as the rule spells it, since its translation may have other flags; any other test as it prints."""
    return test.span.text if isinstance(test, Matches) and test.span.text.startswith(("/", 're"')) else str(test)


def core(test: ValueTest) -> ValueTest:
    """The test that this one is, or is the opposite of."""
    while isinstance(test, Except):
        test = test.test
    return test


def listed(test: ValueTest) -> frozenset[str] | None:
    """The texts that a test accepts, if it simply lists them."""
    if isinstance(test, Equals):
        return frozenset([test.text])
    if isinstance(test, Matches) and test.whole and _LIST_OF_WORDS.fullmatch(test.pattern):
        return frozenset(test.pattern.split("|"))
    return test.texts if isinstance(test, OneOf) else None


@dataclass(frozen=True, slots=True)
class Domain:
    """Texts such that any other passes just the tests that one of the `stand_ins` among them passes.

    That is not known of the tests in `doubts`, which map to the reason. Of those, `unsure` has the stand-ins for
    which the texts that they stand for may get either answer.
    """

    values: tuple[str, ...]
    stand_ins: frozenset[str]
    doubts: dict[ValueTest, str]
    unsure: frozenset[tuple[ValueTest, str]]


@lru_cache(maxsize=16384)
def domain(
    tests: frozenset[ValueTest],
    spellings: frozenset[str] = frozenset([_ANY_VALUE]),
    literals: frozenset[str] = frozenset(),
    copies: int = 1,
) -> Domain:
    """Has all `literals`, and `copies` other texts for each way to pass and fail the tests, if there are so many."""
    cores = sorted({core(test) for test in tests if not isinstance(core(test), Anything)}, key=repr)
    lists = [words for test in cores if (words := listed(test)) is not None]
    open_ended = [test for test in cores if listed(test) is None]
    automata = {test: automaton(test.pattern, test.whole) for test in open_ended if isinstance(test, Matches)}
    doubts: dict[ValueTest, str] = {
        test: f"{_regex(test)} has {machine.doubt}" for test, machine in automata.items() if machine.doubt
    }
    doubts |= {test: f"check cannot reason about the test {test}" for test in open_ended if test not in automata}
    fields = tuple(map(automaton, sorted(spellings)))
    if languages((*fields, *automata.values())) is None:
        doubts |= {test: f"{_regex(test)} has too many cases beside the others" for test in automata}
        automata = {}
    for test in _misread(fields, {test: machine for test, machine in automata.items() if test not in doubts}):
        doubts[test] = f"check does not read {_regex(test)} as the matcher does"
        del automata[test]
    named = literals.union(*lists)
    values, stand_ins = _thinned(named, literals, cores, spellings, copies)
    unsure: set[tuple[ValueTest, str]] = set()
    for accepted, texts in _classes(fields, automata.items()):
        possible = [test for test in doubts if test in accepted or test not in automata]
        examples, more = _examples((text for text in texts if text not in named), possible, copies)
        values += examples
        stand_ins += examples if more else []
        unsure.update((test, text) for test in possible for text in examples if more)
    return Domain(tuple(values), frozenset(stand_ins), doubts, frozenset(unsure))


def _regex(test: Matches) -> str:
    return f"the regex {as_written(test).removeprefix('containing ')}"


def _misread(fields: tuple[Automaton, ...], automata: dict[Matches, Automaton]) -> list[Matches]:
    """The regexes that give a sample text another verdict than their automata do. No proof may rest on these."""
    samples = [(accepted, next(texts)) for accepted, texts in _classes(fields, automata.items())] if automata else []
    return [test for test in automata if any(test.accepts(text) != (test in accepted) for accepted, text in samples)]


def _classes(
    fields: tuple[Automaton, ...], automata: Iterable[tuple[ValueTest, Automaton]]
) -> Iterator[tuple[set[ValueTest], Iterator[str]]]:
    """For each set of tests whose automata accept the same valid text, that set and all such texts."""
    by_test = dict(automata)
    product = languages((*fields, *by_test.values()))
    assert product is not None
    for signature in product.signatures:
        if any(signature[: len(fields)]):
            verdicts = zip(by_test, signature[len(fields) :], strict=True)
            yield {test for test, accepted in verdicts if accepted}, product.texts(signature)


def _examples(texts: Iterator[str], doubtful: list[ValueTest], copies: int) -> tuple[list[str], bool]:
    """Some texts of one class, with each answer to the doubtful tests that turns up, and whether there are more."""
    tried = list(islice(texts, copies + (_TRIES_FOR_A_DOUBTFUL_TEST if doubtful else 1)))
    seen: Counter[tuple[bool, ...]] = Counter()
    kept = []
    for text in tried:
        answers = tuple(test.accepts(text) for test in doubtful)
        seen[answers] += 1
        if seen[answers] <= copies:
            kept.append(text)
    return kept, len(kept) < len(tried) or next(texts, None) is not None


def _thinned(
    named: frozenset[str], literals: frozenset[str], tests: list[ValueTest], spellings: frozenset[str], copies: int
) -> tuple[list[str], list[str]]:
    """The named texts and the stand-ins among them. Of a long word list, a few words stand for the rest."""
    alike: dict[tuple[bool, ...], list[str]] = {}
    for text in sorted(named - literals):
        valid = [re.fullmatch(pattern, text) is not None for pattern in spellings]
        if any(valid):
            alike.setdefault((*valid, *(test.accepts(text) for test in tests)), []).append(text)
    values = [*sorted(literals), *(text for texts in alike.values() for text in texts[:copies])]
    return values, [text for texts in alike.values() if len(texts) > copies for text in texts[:copies]]


@dataclass(frozen=True, slots=True)
class Examples:
    """Values that fit, with None for no value. If there is a `doubt`, an empty list proves nothing."""

    values: tuple[str | None, ...]
    doubt: str = ""

    @property
    def possible(self) -> bool:
        return bool(self.values or self.doubt)


def fits(descriptions: Iterable[Description], value: str | None) -> bool:
    """Whether a value fits descriptions that all speak of one attribute."""
    return all(
        description_holds(description, lambda has: value is not None and has.test.accepts(value))
        for description in descriptions
    )


@lru_cache(maxsize=65536)
def examples(attribute: str, descriptions: frozenset[Description]) -> Examples:
    """Values that fit all these descriptions of one attribute: at least two, if there are two. Blanks come last."""
    tests = frozenset(has.test for description in descriptions for has in tests_in(description))
    odd = blanks(attribute)
    found = domain(tests, frozenset([spelling(attribute)]), odd, copies=2)
    texts = sorted(found.values, key=odd.__contains__)
    candidates = [*texts] if attribute in ALWAYS_PRESENT else [None, *texts]
    values = tuple(value for value in candidates if fits(descriptions, value))
    return Examples(values, next((found.doubts[test] for test, _ in sorted(found.unsure, key=repr)), ""))
