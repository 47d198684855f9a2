"""The actions of a simultaneous rule as clauses for the input predicates of `encodings/choose.lp`."""

from collections.abc import Callable, Collection, Iterator, Sequence
from typing import NamedTuple, assert_never

from sgp_asp.asp.readable.patterns import SENTENCE, UNBOUND, Translation, atom, clause
from sgp_asp.asp.text import quote
from sgp_asp.ir.actions import Action
from sgp_asp.ir.claims import claims
from sgp_asp.ir.values import Derived, Joined, Text, Value


class Frame(NamedTuple):
    """How the clauses reach a match: its term, the literals that bind it, and the term for a constant text.

    An attachment of a variable that is `optional` writes nothing in the matches that leave it unbound.
    """

    match: str
    literals: Sequence[str]
    constant: Callable[[str], str]
    optional: Collection[str]


def write_clauses(actions: Sequence[Action], translation: Translation, frame: Frame) -> Iterator[str]:
    yield clause(atom("match", SENTENCE, frame.match), frame.literals)
    variable = translation.variable
    # Values are numbered by their action. A `TakePlace` makes no claim of its own, and stands after those that do.
    for number, (operation, names, written, attribute) in enumerate(claims(actions), 1):
        context, value = list(frame.literals), written or Text("")
        predicate, before, after, absent = str(operation), list(map(variable, names)), [], quote("_")
        if operation in ("attach", "demote") and names[0] in frame.optional:
            context.append(f"{before[0]} != {UNBOUND}")
        match operation:
            case "attach":
                pass
            case "demote":
                after = [before.pop()]
            case "relabel":
                translation.glossary.attribute("deprel")
                predicate, before = "attach", [*before, "Head"]
                context.append(atom("attached", SENTENCE, *before, "_"))
            case "retag":
                absent = "none"
            case "assign":
                before.append(translation.glossary.attribute(attribute))
                absent = absent if attribute == "form" else "none"
            case _:
                assert_never(operation)

        def write(term: str) -> str:
            return atom(predicate, SENTENCE, frame.match, *before, term, *after)  # noqa: B023

        if isinstance(value, Text):
            yield clause(write(absent if value.text in ("", "_") else frame.constant(value.text)), context)
            continue
        literals = list(frame.literals)
        term = _term(value, translation, literals)
        yield clause(atom("value", SENTENCE, frame.match, number, term), [*literals, f'{term} != "", {term} != "_"'])
        yield clause(write("Value"), [*context, atom("value", SENTENCE, frame.match, number, "Value")])
        yield clause(write(absent), [*context, f"not {atom('value', SENTENCE, frame.match, number, '_')}"])


def _term(value: Value, translation: Translation, literals: list[str]) -> str:
    if not any(joins(value)):
        return translation.value(value, literals)
    if isinstance(value, Derived):
        key = [translation.glossary.function(value.function), _term(value.source, translation, literals)]
    else:
        assert isinstance(value, Joined)
        key = [tuple_term([_term(part, translation, literals) for part in value.parts])]
    term = translation.fresh("Value")
    literals.append(atom("derived" if isinstance(value, Derived) else "joined", *key, term))
    return term


def joins(value: Value) -> Iterator[Joined]:
    """The places where a value joins texts. Their results are tabulated as `joined((Part, ...), Whole)`."""
    if isinstance(value, Derived):
        yield from joins(value.source)
    elif isinstance(value, Joined):
        yield value
        for part in value.parts:
            yield from joins(part)


def tuple_term(terms: Sequence[str]) -> str:
    return f"({', '.join(terms)}{',' * (len(terms) == 1)})"
