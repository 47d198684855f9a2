"""Columns 1 and 2 of a rule, as a pattern."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from sgp_asp.diagnostics import Diagnostic, Span, error
from sgp_asp.dialects.depedit import regex_tests
from sgp_asp.dialects.depedit.fields import attribute_of, node_name
from sgp_asp.dialects.depedit.grammar import Lexeme
from sgp_asp.dialects.depedit.problems import Problems
from sgp_asp.dialects.depedit.syntax import Column
from sgp_asp.graphs.tokens.graph import ANNOTATION, ENHANCED, ENHANCED_ATTRIBUTES
from sgp_asp.ir.descriptions import ANYTHING, AllOf, AnyOf, Description, Equals, Has, Unlike
from sgp_asp.ir.list_values import AnyItem, LongestItem
from sgp_asp.ir.patterns import And, Compare, Condition, Distance, Edge, Not, Pattern, Word
from sgp_asp.ir.values import AttributeOf, Derived, Group, Value

_FARTHEST = 1000
"""How far `.*` reaches."""
_NO_WORD = AnyOf(())


class NodeDefinition(NamedTuple):
    """`of_sentence` is a `#S:` node, which stands on the first token that fits it."""

    name: str
    tests: tuple[Description, ...]
    groups: tuple[Value, ...]
    of_sentence: bool
    span: Span


class NodeRelation(NamedTuple):
    """`operator` is as written, or `==` with an attribute."""

    left: str
    operator: str
    right: str
    span: Span
    attribute: str = ""


def read_nodes(column: Column, problems: Problems) -> dict[str, NodeDefinition]:
    nodes = {}
    for number, part in enumerate(column.parts, 1):
        name, tests, groups = f"#{number}", list[Description](), list[Value]()
        conditions = [part.tokens[at : at + 3] for at in range(0, len(part.tokens), 3)]
        for condition in conditions:
            with problems:
                test, captured = _condition(name, condition, column, problems.warnings)
                tests += [test] if test else []
                groups += captured
        span = column.span(conditions[0][0], conditions[-1][-1])
        nodes[name] = NodeDefinition(name, tuple(tests), tuple(groups), conditions[0][0].type == "ANNOTATION", span)
    return nodes


def _condition(
    node: str, parts: list[Lexeme], column: Column, warnings: list[Diagnostic]
) -> tuple[Description | None, list[Value]]:
    """The test of one condition, unless every token passes it, and the groups that it captures."""
    field, operator, written = parts
    span, is_annotation = column.span(field, written), field.type == "ANNOTATION"
    attribute = ANNOTATION + field[3:].strip() if is_annotation else attribute_of(field, column.span(field))
    test, matches, group_count = regex_tests.read(written[1:-1], column.span(written), warnings)
    if attribute == "position" and test and not any(map(test.accepts, ("first", "mid", "last"))):
        raise error("D006", "a position is first, mid or last", column.span(written), "for a word's number, use `num`")
    source: Value = AttributeOf(node, attribute, span=span)
    if attribute in ENHANCED_ATTRIBUTES and (test or group_count or operator == "!="):
        source = Derived(source, LongestItem(test or ANYTHING), span=span)
        test = AnyItem(test or ANYTHING, span=span)
    if operator == "!=":
        return Unlike(Has(attribute, test or ANYTHING, span=span), span=span), []
    groups: list[Value] = [
        Derived(source, Group(matches.pattern, index, matches.whole, span=matches.span), span=span)
        for index in range(1, group_count + 1)
    ]
    return Has(attribute, test, span=span) if test else None, [source] if matches.pattern == "(.*)" else groups


def read_relations(column: Column) -> list[NodeRelation]:
    relations = []
    for part in column.parts:
        found = part.tokens
        if part.kind == "equality":
            left, field, right = found
            attribute = attribute_of(field, column.span(field))
            relations.append(NodeRelation(node_name(left), "==", node_name(right), column.span(left, right), attribute))
        else:
            for operator, (left, right) in zip(found[1::2], pairwise(found[::2]), strict=True):
                relations.append(
                    NodeRelation(node_name(left), str(operator), node_name(right), column.span(left, right))
                )
    return relations


def pattern(nodes: dict[str, NodeDefinition], relations: list[NodeRelation], span: Span, problems: Problems) -> Pattern:
    """Matches rank by the two ends of the last relation, then by those of the one before it, and so on."""
    if not relations and len(nodes) > 1:
        hint = "say how the nodes are related, as in #1>#2, or join conditions on one token with &"
        raise error("D007", f"`none` is for a rule with one node, and this one has {len(nodes)}", span, hint)
    conditions = [condition for node in nodes.values() for condition in _word(node)]
    if flaw := _why_never(nodes, relations):
        problems.warnings.append(flaw)
        return Pattern(tuple(nodes), (*conditions, Word("#1", _NO_WORD, span=span)), span=span)
    # A sentence stands in every relation to its tokens.
    stated = (it for it in relations if it.operator == "==" or not nodes[it.left].of_sentence)
    conditions += dict.fromkeys(map(_relation, stated))
    names = dict.fromkeys(name for relation in reversed(relations) for name in (relation.left, relation.right))
    return Pattern(tuple(names or nodes), tuple(conditions), span=span)


def _word(node: NodeDefinition) -> Iterator[Condition]:
    tests = node.tests
    if node.of_sentence and all(map(_is_of_sentence, tests)):
        tests += (Has("id", Equals("1"), span=node.span),)
    elif node.of_sentence:
        earlier = f"before {node.name}"
        rival = Word(earlier, AllOf(tests), span=node.span), Distance(earlier, node.name, span=node.span)
        yield Not(And(rival), span=node.span)
    yield Word(node.name, tests[0] if len(tests) == 1 else AllOf(tests, span=node.span), span=node.span)


def _is_of_sentence(test: Description) -> bool:
    tested = test.part if isinstance(test, Unlike) else test
    return isinstance(tested, Has) and tested.attribute.startswith(ANNOTATION)


def _relation(relation: NodeRelation) -> Condition:
    left, operator, right, span, attribute = relation
    if operator == "==":
        return Compare(
            AttributeOf(left, attribute, span=span), "=", AttributeOf(right, attribute, span=span), span=span
        )
    if operator == ">":
        return Edge(left, right, span=span)
    if operator == "~":
        return Edge(left, right, layer=ENHANCED, span=span)
    least, _, most = (f"1,{_FARTHEST}" if operator == ".*" else operator[1:] or "1").partition(",")
    return Distance(left, right, max(1, int(least)), int(most or least), "slot", span=span)


def _why_never(nodes: dict[str, NodeDefinition], relations: list[NodeRelation]) -> Diagnostic | None:
    """DepEdit loads such a rule and finds no match for it. Files in use have them, so they are no errors."""
    for relation in relations:
        for name in {relation.left, relation.right} - nodes.keys():
            message = f"this rule never matches: column 1 has no node {name}"
            return Diagnostic("D012", message, relation.span.place(), "add the node, or mend the number", "warning")
    reached, size = {"#1"}, 0
    while size < len(reached):
        size = len(reached)
        reached.update(*({it.left, it.right} for it in relations if it.left in reached or it.right in reached))
    for node in nodes.values():
        if node.name not in reached:
            message = f"this rule never matches: no relation ties {node.name} to #1"
            hint = f"add a relation such as #1>{node.name} or #1.*{node.name}"
            return Diagnostic("D012", message, node.span.place(), hint, "warning")
    return None
