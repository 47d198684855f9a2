"""Advice on a condition that would keep a rule from matching where it has been applied."""

from collections.abc import Iterator
from typing import assert_never

from sgp_asp.graphs.graph import BASIC
from sgp_asp.graphs.multigraph.features import OWN
from sgp_asp.ir.actions import SetAttribute
from sgp_asp.ir.actions import graphs as edits
from sgp_asp.ir.descriptions import Equals, Has, attribute_tests
from sgp_asp.ir.patterns import Edge, Word, conjuncts, node_slots
from sgp_asp.ir.rules import Rule
from sgp_asp.ir.values import AttributeOf, Text, readings


def guard(rule: Rule) -> str:
    """A condition that one of the actions makes false or, failing that, a mark to set and look for."""
    if found := next(filter(None, (_guard_for(action, rule) for action in edits.graph_actions(rule.actions))), None):
        return f"add {found}"
    removed = {action.node for action in rule.actions if isinstance(action, edits.RemoveNode)}
    kept = [name for name in node_slots(rule.pattern) if name not in removed]
    if not kept:
        return "mark a node with a feature, and add a `without` that looks for the mark"
    # Of a head and its dependent, the dependent tells the matches apart.
    node = next((edge.dependent for edge in _edges(rule) if edge.dependent in kept), kept[0])
    return f"add `without {{ {node} [_done] }}`, and the command `{node}._done = yes`, whose mark is not written out"


def _edges(rule: Rule) -> list[Edge]:
    return [part for part in conjuncts(*rule.pattern.conditions) if isinstance(part, Edge) and part.layer == BASIC]


def _tests(rule: Rule, node: str, attribute: str) -> Iterator[Has]:
    for part in conjuncts(*rule.pattern.conditions):
        if isinstance(part, Word) and part.node == node:
            yield from (test for test in attribute_tests(part.description) if test.attribute == attribute)


def _guard_for(action: edits.GraphAction, rule: Rule) -> str | None:
    names = rule.pattern.names
    match action:
        case SetAttribute(node):
            return _feature_guard(action, rule) if node in names else None
        case edits.SetLabelPart(edge, key, None) if edge in names:
            return f"`{edge}.{key} = *` to the pattern"
        case edits.SetLabelPart(edge, key, value):
            is_fixed = edge in names and isinstance(value, Text)
            return f"`without {{ {edge}.{key} = {value.span.text} }}`" if value and is_fixed else None
        case edits.Relabel(edge, value):
            is_fixed = edge in names and isinstance(value, Text)
            return f"`without {{ {edge}.label = {value.span.text} }}`" if is_fixed else None
        case edits.AddEdge(head, dependent):
            return _edge_guard(action, rule) if head in names or dependent in names else None
        case edits.RemoveEdge() | edits.RemoveEdgeBetween() | edits.Shift() | edits.MergeAttributes():
            return None
        case edits.AddNode() | edits.MoveNode() | edits.RemoveNode():
            return None
        case _:
            assert_never(action)


def _feature_guard(action: SetAttribute, rule: Rule) -> str | None:
    """None where the guard would keep the rule from matching at all, or would not stop it."""
    node, attribute, value = action.node, action.attribute, action.value
    writes = [
        it for it in rule.actions if isinstance(it, SetAttribute) and (it.node, it.attribute) == (node, attribute)
    ]
    if action is not writes[-1]:
        return None
    if value is None:
        return f"`{node} [{attribute}]` to the pattern"
    tests, read = list(_tests(rule, node, attribute)), list(readings(value))
    if isinstance(value, Text) and Has(attribute, Equals(value.text)) in tests:
        return None
    if AttributeOf(node, attribute) in read:
        return None
    is_there = bool(tests) or attribute in OWN
    # A value that is copied from another node would be undone by a match with a third.
    if isinstance(value, Text) or (is_there and isinstance(value, AttributeOf) and value.node == node):
        return f"`without {{ {node}.{attribute} = {value.span.text} }}`"
    return None if is_there else f"`without {{ {node} [{attribute}] }}`"


def _edge_guard(action: edits.AddEdge, rule: Rule) -> str | None:
    """None if the pattern itself has such an edge, or if the rule can take the new one away again."""
    ends, names = (action.head, action.dependent), rule.pattern.names
    if any(isinstance(other, edits.RemoveEdge | edits.RemoveEdgeBetween | edits.Shift) for other in rule.actions):
        return None
    label = None if action.parts or action.name else action.label
    for edge in _edges(rule):
        same_ends = all(
            new == old or new not in names for new, old in zip(ends, (edge.head, edge.dependent), strict=True)
        )
        if same_ends and (label is None or edge.label == Equals(label)):
            return None
    head, dependent = (end if end in names else "*" for end in ends)
    return f"`without {{ {head} {f'-[{label}]->' if label else '->'} {dependent} }}`"
