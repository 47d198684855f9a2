"""The actions of a rule, compiled once into functions that edit a graph."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from sys import intern
from typing import assert_never, cast

from sgp_asp.diagnostics import Span
from sgp_asp.engine.rewriting.bindings import Bindings, SlotLayout
from sgp_asp.graphs.multigraph.features import NUMERIC, OWN
from sgp_asp.graphs.multigraph.graph import Multigraph
from sgp_asp.graphs.multigraph.labels import Scheme, with_part
from sgp_asp.ir.actions import SetAttribute
from sgp_asp.ir.actions import graphs as edits
from sgp_asp.ir.labels import AsNumber, LabelPart
from sgp_asp.ir.memo import acceptor
from sgp_asp.ir.values import AttributeOf, Derived, Joined, LabelOf, Text, Value

Edit = Callable[[Multigraph, Bindings], None]

# A value that doubles at every step would fill the memory long before the limit on steps.
_LONGEST_VALUE = 100_000


class ActionFailure(Exception):
    """An action cannot be carried out. The caller knows the rule and the sentence."""

    def __init__(self, message: str, span: Span, hint: str) -> None:
        super().__init__(message)
        self.message, self.span, self.hint = message, span, hint


def compiled(actions: Sequence[edits.GraphAction], layout: SlotLayout) -> list[Edit]:
    """Actions in a row that label one edge become one edit, since each would take the edge out and put it back."""
    made, waiting = [], list(actions)
    while waiting:
        action = waiting.pop(0)
        if isinstance(action, edits.AddEdge) and waiting and (label := _label_given(action, waiting[0])):
            made.append(_add_edge(action, layout, label))
            del waiting[0]
        elif edge := _with_constant_part(action):
            row = [action]
            while waiting and _with_constant_part(waiting[0]) == edge:
                row.append(waiting.pop(0))
            made.append(_set_parts(cast(list[edits.SetLabelPart], row), layout))
        else:
            made.append(_compiled(action, layout))
    return made


def _label_given(action: edits.AddEdge, following: edits.GraphAction) -> LabelOf | None:
    """The `e.label` of `add_edge f: X -> Y; f.label = e.label`."""
    match following:
        case edits.Relabel(action.name, LabelOf(other) as label) if other != action.name:
            return label
    return None


def _with_constant_part(action: edits.GraphAction) -> str | None:
    """The name of the edge, if the action is like `e.1 = obj` or `del_feat e.2`."""
    return action.edge if isinstance(action, edits.SetLabelPart) and isinstance(action.value, Text | None) else None


def _compiled(action: edits.GraphAction, layout: SlotLayout) -> Edit:
    match action:
        case SetAttribute():
            return _set_attribute(action, layout)
        case edits.AddEdge():
            return _add_edge(action, layout)
        case edits.RemoveEdge():
            edge = layout.slots[action.edge]
            return lambda graph, bound: graph.unlink(bound[edge])
        case edits.RemoveEdgeBetween():
            head, dependent = layout.slots[action.head], layout.slots[action.dependent]
            return lambda graph, bound: graph.unlink((bound[head], bound[dependent], action.label))
        case edits.Relabel() | edits.SetLabelPart():
            return _relabel(action, layout)
        case edits.Shift():
            return _shift(action, layout)
        case edits.AddNode() | edits.MoveNode():
            return _place_node(action, layout)
        case edits.RemoveNode():
            return _remove_node(action, layout)
        case edits.MergeAttributes():
            return _merge(action, layout)
        case _:
            assert_never(action)


def _required(value: Value | None, layout: SlotLayout) -> Callable[[Multigraph, Bindings], str | None]:
    """Reads a value, which must exist."""
    if value is None or isinstance(value, Text):
        constant = None if value is None else intern(value.text)
        return lambda graph, bound: constant
    read = layout.reader(value)

    def required(graph: Multigraph, bound: Bindings) -> str:
        text = read(graph, bound)
        if text is None:
            raise _why_missing(value, layout, graph, bound)
        return _bounded(text, value.span) if isinstance(value, Joined) else intern(text)

    return required


def _bounded(text: str, span: Span) -> str:
    if len(text) > _LONGEST_VALUE:
        hint = "the rule probably applies again and again to one node: add a `without` that stops it"
        raise ActionFailure(f"a value has grown to {len(text):,} characters", span, hint)
    return text


def _why_missing(value: Value, layout: SlotLayout, graph: Multigraph, bound: Bindings) -> ActionFailure:
    inner = value.parts if isinstance(value, Joined) else (value.source,) if isinstance(value, Derived) else ()
    for part in inner:
        if layout.reader(part)(graph, bound) is None:
            return _why_missing(part, layout, graph, bound)
    match value:
        case AttributeOf(node, attribute):
            word = graph.describe(bound[layout.slots[node]])
            hint = f"add `{node} [{attribute}]` to the pattern, so that the rule applies only where there is one"
            return ActionFailure(f"{node} is {word}, which has no `{attribute}`", value.span, hint)
        case Derived(LabelOf(edge), LabelPart(_, key)):
            hint = f"add `{edge}.{key} = *` to the pattern, so that the rule applies only where there is one"
            return ActionFailure(
                f"{edge} is `{bound[layout.slots[edge]][2]}`, which has no part `{key}`", value.span, hint
            )
        case Derived(source, AsNumber()):
            message = f"`{layout.reader(source)(graph, bound)}` is written to a feature that takes numbers"
            return ActionFailure(message, value.span, "write it to a feature with another name")
    return ActionFailure(f"`{value.span.text}` has no value", value.span, "")


def _set_attribute(action: SetAttribute, layout: SlotLayout) -> Edit:
    node, attribute, read = layout.slots[action.node], action.attribute, _required(action.value, layout)
    return lambda graph, bound: graph.set(bound[node], attribute, read(graph, bound))


def _add_edge(action: edits.AddEdge, layout: SlotLayout, like: LabelOf | None = None) -> Edit:
    head, dependent = layout.slots[action.head], layout.slots[action.dependent]
    name = layout.slots[action.name] if action.name else None
    parts = [(key, _required(value, layout)) for key, value in action.parts]
    model = layout.slots[like.edge] if like else None

    def add(graph: Multigraph, bound: Bindings) -> None:
        if action.name_in_use:
            raise ActionFailure(
                f"the name `{action.name}` is already in use", action.span, "give the new edge another name"
            )
        label = action.label
        for key, read in parts:
            label = with_part(graph.origin.scheme, label, key, read(graph, bound))
        edge = bound[head], bound[dependent], label
        if model and bound[model][2] != label:
            # An edge that was there with the first label would have been the one to be relabelled.
            graph.unlink(edge)
            edge = bound[head], bound[dependent], bound[model][2]
        graph.link(edge)
        if name:
            bound[name] = edge

    return add


def _relabel(action: edits.Relabel | edits.SetLabelPart, layout: SlotLayout) -> Edit:
    slot = layout.slots[action.edge]
    key, value = (None, action.label) if isinstance(action, edits.Relabel) else (action.key, action.value)
    read = _required(value, layout)

    def relabel(graph: Multigraph, bound: Bindings) -> None:
        head, dependent, old = edge = bound[slot]
        text = read(graph, bound)
        new = with_part(graph.origin.scheme, old, key, text) if key else text or ""
        if new != old:
            graph.unlink(edge)
            edge = bound[slot] = head, dependent, new
            graph.link(edge)

    return relabel


def _set_parts(row: Sequence[edits.SetLabelPart], layout: SlotLayout) -> Edit:
    slot = layout.slots[row[0].edge]

    @lru_cache(maxsize=4096)
    def stages(scheme: Scheme, label: str) -> tuple[list[str], str]:
        """The labels that the edge loses on its way, and the one that it is left with."""
        lost = []
        for action in row:
            new = with_part(scheme, label, action.key, action.value.text if isinstance(action.value, Text) else None)
            if new != label:
                lost.append(label)
            label = new
        return lost, label

    def set_parts(graph: Multigraph, bound: Bindings) -> None:
        head, dependent, old = bound[slot]
        lost, new = stages(graph.origin.scheme, old)
        if lost:
            for label in lost:
                graph.unlink((head, dependent, label))
            edge = bound[slot] = head, dependent, new
            graph.link(edge)

    return set_parts


def _shift(action: edits.Shift, layout: SlotLayout) -> Edit:
    source_slot, target_slot = layout.slots[action.source], layout.slots[action.target]
    accepts = acceptor(action.label)

    def shift(graph: Multigraph, bound: Bindings) -> None:
        source, target = bound[source_slot], bound[target_slot]
        edges = [edge for edge in graph.around(source) if accepts(edge[2])]
        own = [bound[slot] for slot in layout.nodes] if edges else ()
        for edge in edges:
            head, dependent, label = edge
            if action.outgoing and dependent not in own:
                graph.unlink(edge)
                graph.link((target, dependent, label))
            elif action.incoming and head not in own:
                graph.unlink(edge)
                graph.link((head, target, label))

    return shift


def _place_node(action: edits.AddNode | edits.MoveNode, layout: SlotLayout) -> Edit:
    slot = layout.slots[action.node]
    beside_slot = layout.slots[action.beside] if action.beside else None

    def place(graph: Multigraph, bound: Bindings) -> None:
        if isinstance(action, edits.AddNode):
            bound[slot] = graph.add_node()
        node, beside = bound[slot], bound[beside_slot] if beside_slot else None
        if beside is not None and beside >= graph.ordered:
            message = f"{action.beside} is {graph.describe(beside)}, which has no position to put a node next to"
            raise ActionFailure(message, action.span, "give it one with `insert` first")
        if beside is not None and node < graph.ordered:
            message = f"{action.node} is {graph.describe(node)}, which already has a position"
            raise ActionFailure(message, action.span, f"put `unorder {action.node}` before this command")
        if beside is not None or node < graph.ordered:
            _renumber(bound, graph.move_node(node, beside, action.after), layout)

    return place


def _remove_node(action: edits.RemoveNode, layout: SlotLayout) -> Edit:
    slot = layout.slots[action.node]

    def remove(graph: Multigraph, bound: Bindings) -> None:
        node = bound[slot]
        if sum(bound[other] == node for other in layout.nodes) > 1:
            hint = "drop the `$` from its other name, so that the two names are two nodes"
            raise ActionFailure(f"{graph.describe(node)} is removed while it has another name", action.span, hint)
        _renumber(bound, graph.remove_node(node), layout)

    return remove


def _renumber(bound: Bindings, new: dict[int, int], layout: SlotLayout) -> None:
    for slot in layout.nodes:
        bound[slot] = new.get(bound[slot])
    for slot in layout.edges:
        if bound[slot]:
            head, dependent, label = bound[slot]
            bound[slot] = new.get(head), new.get(dependent), label


def _merge(action: edits.MergeAttributes, layout: SlotLayout) -> Edit:
    source, target = layout.slots[action.source], layout.slots[action.target]

    def merge(graph: Multigraph, bound: Bindings) -> None:
        present = graph.features[bound[target]]
        for name, value in graph.features[bound[source]].items():
            if name in OWN or not action.names.accepts(name):
                continue
            if name in present and name in NUMERIC:
                hint = f"remove one of the two first, as in `del_feat {action.source}.{name}`"
                raise ActionFailure(
                    f"both nodes have a number in `{name}`, and numbers cannot be joined", action.span, hint
                )
            if name in present:
                value = action.separator.join((value, present[name]) if action.source_first else (present[name], value))
            graph.set(bound[target], name, _bounded(value, action.span))

    return merge
