"""The actions of a simultaneous rule as clauses for the input predicates of `encodings/choose.lp`."""

from collections.abc import Iterator
from functools import partial
from typing import assert_never

from sgp_asp.asp.readable.patterns import SENTENCE, UNBOUND, Translation, atom, clause
from sgp_asp.asp.text import quote
from sgp_asp.ir.claims import ABSENT, Beside, Party, WholeSentence, claims, signature
from sgp_asp.ir.logic import surely_bound
from sgp_asp.ir.patterns import And
from sgp_asp.ir.rules import Rule
from sgp_asp.ir.values import Derived, Joined, Text, Value


def write_clauses(rule: Rule, translation: Translation, match: str, found: str) -> Iterator[str]:
    """`match` is the term for a match of the rule, and `found` the literal that binds its variables."""
    optional = set(rule.pattern.names) - surely_bound(And(rule.pattern.conditions))
    for claim in claims(rule.actions):
        has_attribute, has_value = signature(claim.operation)
        arguments = [_party(party, translation) for party in claim.words]
        # An operation on a node that the match left unbound writes nothing.
        context = [found, *(f"{_party(word, translation)} != {UNBOUND}" for word in claim.words if word in optional)]
        if claim.for_each:
            known = len(translation.clauses)
            context = translation.body(claim.for_each, [str(claim.words[0])], rule.pattern.names, found)[0]
            yield from translation.clauses[known:]
            del translation.clauses[known:]
        if has_attribute:
            named = translation.glossary.attribute if claim.operation == "write" else quote
            arguments.append(named(claim.attribute))
        operation = partial(atom, claim.operation, SENTENCE, match, *arguments)
        if not has_value:
            yield clause(operation(), context)
        elif isinstance(claim.written, Text):
            yield clause(operation(quote(claim.written.text)), context)
        else:
            literals = [found]
            term = translation.value(claim.written, literals)
            # A text that is empty, or lacks something that it needs, is written as an absent value.
            name = translation.names.predicate(
                f"{claim.attribute or ('tag' if claim.operation == 'retag' else 'label')}_to_write"
            )
            value = partial(atom, name, SENTENCE, match)
            yield clause(value(term), [*literals, f'{term} != ""'])
            yield clause(operation("Value"), [*context, value("Value")])
            yield clause(operation(quote(ABSENT)), [*context, f"not {value('_')}"])


def _party(party: Party, translation: Translation) -> str:
    match party:
        case str():
            return translation.variable(party)
        case Beside(anchor, offset):
            return atom("beside", translation.variable(anchor), offset)
        case WholeSentence():
            return "0"
        case _:
            assert_never(party)


def joins(value: Value) -> Iterator[Joined]:
    """The places where a value joins texts. Their results are tabulated as `joined((Part, ...), Whole)`."""
    if isinstance(value, Derived):
        yield from joins(value.source)
    elif isinstance(value, Joined):
        yield value
        for part in value.parts:
            yield from joins(part)
