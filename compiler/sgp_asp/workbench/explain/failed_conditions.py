"""The conditions that a nearest match fails, in a linguist's words."""

import re
from typing import NamedTuple, assert_never

from sgp_asp.diagnostics import Span
from sgp_asp.graphs.graph import BASIC, Graph
from sgp_asp.ir.descriptions import ANYTHING, AllOf, Description, Except, Has, Unlike, ValueTest, attribute_tests
from sgp_asp.ir.located import Located
from sgp_asp.ir.patterns import (
    And,
    Closer,
    Compare,
    Condition,
    Distance,
    Distinct,
    Edge,
    Lookup,
    Not,
    Or,
    Path,
    Pattern,
    Same,
    Word,
    atoms,
)
from sgp_asp.ir.values import AttributeOf, Cell, Derived, Joined, LabelOf, Reading, Text, Value, evaluate
from sgp_asp.workbench.explain.nearest_match import UNBOUND, PartialMatch
from sgp_asp.workbench.explain.relaxation import RelaxedCondition

_WRITTEN_NAME = re.compile(r"!?([\w.]+)\s*(?::|=|!:|!=|<>)")
_LONGEST_QUOTE = 60


class FailedCondition(NamedTuple):
    text: str
    span: Span


def failures(pattern: Pattern, nearest: PartialMatch, graph: Graph) -> list[FailedCondition]:
    """One entry for each distinct reason, with the place in the rule that asks for the opposite."""
    wording = _Wording(pattern, nearest, graph)
    found = {wording.reason(part): _span(part.condition) for part in nearest.failed}
    return [FailedCondition(text, span) for text, span in found.items()]


def _span(condition: Condition) -> Span:
    """The narrowest place that the dialect recorded."""
    inner: Located = condition
    if isinstance(condition, Word):
        inner = condition.description
    elif isinstance(condition, Edge):
        inner = condition.label
    return inner.span if inner.span.text else condition.span


def _short(text: object) -> str:
    flat = " ".join(str(text).split())
    return flat if len(flat) <= _LONGEST_QUOTE else f"{flat[: _LONGEST_QUOTE - 1]}…"


def _instead_of(test: ValueTest) -> str:
    return "which the rule excludes" if isinstance(test, Except) else f"not {_short(test)}"


def _attribute(has: Has) -> str:
    """The attribute as the rule spells it, such as `tag` for XPOS."""
    written = _WRITTEN_NAME.match(has.span.text)
    return written[1] if written else has.attribute


def _steps(least: int | None, most: int | None) -> str:
    if least is None or most is None:
        return f"at most {most}" if least is None else f"at least {least}"
    return str(least) if least == most else f"{least} to {most}"


class _Wording:
    def __init__(self, pattern: Pattern, nearest: PartialMatch, graph: Graph) -> None:
        self._nearest = nearest
        self._binding = nearest.binding
        self._graph = graph
        self._layers = {atom.name: atom.layer for atom in atoms(And(pattern.conditions)) if isinstance(atom, Edge)}

    def reason(self, part: RelaxedCondition) -> str:
        """Why a part that does not hold fails."""
        word = self._word
        match condition := part.condition:
            case Word(node, description):
                return f"{word(node)} {self._misfit(self._binding[node], description)}"
            case Edge():
                return self._edge(condition)
            case Path(top, bottom, least, most, label):
                how_far = "" if (least, most) in ((0, None), (1, None)) else f" {_steps(least, most)} edges"
                how = "" if label == ANYTHING else f" by way of {_short(label)}"
                return f"{word(bottom)} is not{how_far} below {word(top)}{how}"
            case Distance():
                return self._distance(condition)
            case Closer(anchor, near, far):
                return f"{word(near)} is not nearer to {word(anchor)} than {word(far)} is"
            case Same(left, right):
                return f"{word(left)} and {word(right)} are not the same word"
            case Distinct(nodes):
                return f"{word(nodes[0])} would have to play two parts"
            case Compare(left, operator, right):
                return f"the rule needs {self._value(left)} {operator} {self._value(right)}"
            case Lookup(_, table, keys):
                wanted = " and ".join(f"{table.columns[column]} = {self._value(value)}" for column, value in keys)
                return f"the table {table.name} has no fitting row" + (f" with {wanted}" if wanted else "")
            case And() | Or():
                failed = (self.reason(inner) for inner in part.parts if inner.number not in self._nearest.met)
                if isinstance(condition, And):
                    return " and ".join(dict.fromkeys(failed))
                return f"no alternative holds: {'; '.join(dict.fromkeys(failed))}"
            case Not():
                return self._excluded(part, condition)
            case _:
                assert_never(condition)

    def _word(self, name: str) -> str:
        return self._node(self._binding[name])

    def _node(self, node: int) -> str:
        return f"word {self._graph.node_id(node)}"

    def _misfit(self, node: int, description: Description) -> str:
        while isinstance(description, AllOf) and len(description.parts) == 1:
            (description,) = description.parts
        values = {_attribute(has): self._graph.column(has.attribute)[node] for has in attribute_tests(description)}
        found = " and ".join(f"no {name}" if value is None else f"{name} {value}" for name, value in values.items())
        if isinstance(description, Has):
            if None not in values.values():
                return f"has {found}, {_instead_of(description.test)}"
            return f"has {found}" + (
                "" if description.test == ANYTHING else f" (the rule asks for {_short(description.test)})"
            )
        if not found:
            return "does not fit the rule"
        return f"has {found}, which the rule {'excludes' if isinstance(description, Unlike) else 'does not allow'}"

    def _edge(self, edge: Edge) -> str:
        head, dependent = self._binding[edge.head], self._binding[edge.dependent]
        incoming = [(top, label) for top, bottom, label in self._graph.edges(edge.layer) if bottom == dependent]
        kind = "edge" if edge.layer == BASIC else f"{edge.layer} edge"
        between = f"{kind} from {self._node(head)} to {self._node(dependent)}"
        if labels := [label for top, label in incoming if top == head]:
            if any(map(edge.label.accepts, labels)):
                return f"the {between} is not the one that the rest of the rule needs"
            return f"the {between} has label {' and '.join(labels)}, {_instead_of(edge.label)}"
        heads = " and ".join(dict.fromkeys(self._node(top) for top, _ in incoming))
        return f"there is no {between}, " + (f"which depends on {heads}" if heads else "which depends on no word")

    def _distance(self, distance: Distance) -> str:
        left, right, least, most = self._word(distance.left), self._word(distance.right), distance.least, distance.most
        if least == 1 and most in (1, None):
            return f"{left} does not come {'right ' if most else ''}before {right}"
        if most == -1 and least in (-1, None):
            return f"{left} does not come {'right ' if least else ''}after {right}"
        return f"the distance from {left} to {right} is not {_steps(least, most)}"

    def _excluded(self, part: RelaxedCondition, negation: Not) -> str:
        if isinstance(negation.part, Word) and not part.words:
            node, description = negation.part.node, negation.part.description
            return f"{self._word(node)} {self._misfit(self._binding[node], Unlike(description))}"
        words = " and ".join(dict.fromkeys(map(self._node, self._nearest.witnesses.get(part.number, ()))))
        written = f" `{_short(negation.span.text)}`" if negation.span.text else ""
        return f"the negative condition{written} blocks the match" + (f", because of {words}" if words else "")

    def _value(self, value: Value) -> str:
        """What a value is and where it comes from."""
        if isinstance(value, Text):
            return value.text
        text = evaluate(value, self._read)
        return f"{self._origin(value)} ({'missing' if text is None else text})"

    def _origin(self, value: Value) -> str:
        match value:
            case AttributeOf(node, attribute):
                return f"the {attribute} of {self._word(node)}"
            case LabelOf(edge):
                return f"the label of edge {edge}"
            case Cell(_, table, column):
                return f"{table.name}.{table.columns[column]}"
            case Derived(source, function):
                return f"{function} in {self._origin(source)}"
            case Text() | Joined():
                return "the text"
            case _:
                assert_never(value)

    def _read(self, reading: Reading) -> str | None:
        if isinstance(reading, AttributeOf):
            return self._graph.column(reading.attribute)[self._binding[reading.node]]
        if isinstance(reading, LabelOf):
            edge = self._binding[reading.edge]
            return None if edge == UNBOUND else list(self._graph.edges(self._layers[reading.edge]))[edge][2]
        row = self._binding[reading.row]
        return None if row == UNBOUND else reading.table.rows[row][reading.column]
