"""The commands of a rule as actions of the IR."""

import re
from collections.abc import Sequence

from sgp_asp.diagnostics import InputError, Span, error
from sgp_asp.dialects.grew import constraints, measures, terms
from sgp_asp.dialects.grew.requests import Request
from sgp_asp.dialects.grew.syntax import Syntax
from sgp_asp.graphs.multigraph.features import NUMERIC
from sgp_asp.graphs.multigraph.labels import EMPTY, label_of
from sgp_asp.graphs.multigraph.measures import MEASURES
from sgp_asp.ir.actions import Action, SetAttribute
from sgp_asp.ir.actions import graphs as edits
from sgp_asp.ir.descriptions import ANYTHING
from sgp_asp.ir.labels import AsLabel, AsNumber, Slice
from sgp_asp.ir.values import AttributeOf, Derived, Joined, LabelOf, Text, Value


class Commands:
    """Lowers commands in order, and follows which nodes and edges they have made and removed."""

    def __init__(self, request: Request) -> None:
        self._request = request
        self._setting = request.scope.setting
        self._nodes = set(request.scope.nodes)
        self._edges = {name: edge.ends for name, edge in request.scope.edges.items()}
        self._removed: set[str] = set()

    def lower(self, command: Syntax) -> Action:
        parts, span = command.parts, command.span
        match command.kind:
            case "add_edge" | "add_named_edge":
                return self._add_edge(command)
            case "del_edge":
                return self._del_edge(command)
            case "shift":
                keyword, source, labels, target = parts
                directions = keyword.text != "shift_out", keyword.text != "shift_in"
                test = terms.label_test(labels, self._setting)
                return edits.Shift(self._node(source), self._node(target), *directions, test, span=span)
            case "add_node":
                place = self._place(parts)
                self._nodes.add(name := self._new_name(parts[0]))
                return edits.AddNode(name, *place, span=span)
            case "del_node":
                name = self._node(parts[0])
                self._forget(name, *(edge for edge, ends in self._edges.items() if name in ends))
                return edits.RemoveNode(name, span=span)
            case "unorder" | "insert":
                return edits.MoveNode(self._node(parts[0]), *self._place(parts), span=span)
            case "merge":
                return self._merge(command)
        return self._update(parts[0], parts[1:], span)

    def _missing(self, what: str, name: str, span: Span) -> InputError:
        if name in self._removed:
            hint = "move this command before the one that removes it"
            return error("G012", f"`{name}` has been removed by an earlier command", span, hint)
        hint = "commands know the names in `pattern` and those that they add, not those in `with` or `without`"
        return terms.unknown(what, name, span, [*self._nodes, *self._edges, *self._request.scope.lexicons], hint)

    def _node(self, token: Syntax) -> str:
        if token.text not in self._nodes:
            raise self._missing("node", token.text, token.span)
        return token.text

    def _new_name(self, token: Syntax) -> str:
        name = terms.plain_name(token)
        if name in self._nodes or name in self._edges:
            raise error("G009", f"the name `{name}` is already in use", token.span, "choose another name")
        return name

    def _forget(self, *names: str) -> None:
        self._removed.update(names)
        self._nodes.difference_update(names)
        self._edges = {name: ends for name, ends in self._edges.items() if name not in names}

    def _place(self, parts: Sequence[Syntax]) -> tuple[str | None, bool]:
        """What follows the node in `N :< M` and `N :> M`."""
        return (self._node(parts[2]), parts[1].text == ":>") if len(parts) > 1 else (None, False)

    def _one_label(self, labels: Syntax) -> str:
        if labels.kind != "label_list" or len(labels.parts) != 1:
            hint = "give one label, as in `X -[obj]-> Y`, or name the edge, as in `add_edge e: X -> Y` and `del_edge e`"
            raise error("G013", "this command needs one exact label", labels.span, hint)
        return terms.whole_label(self._writable(labels.parts[0]), self._setting)

    def _add_edge(self, command: Syntax) -> Action:
        *named, source, labels, target = command.parts
        ends = self._node(source), self._node(target)
        computed: dict[str, Value] = {}
        if labels.kind == "label_parts":
            values = dict(map(self._label_part, labels.parts))
            computed = {key: value for key, value in values.items() if not isinstance(value, Text)}
            fixed = {key: value.text for key, value in values.items() if isinstance(value, Text)}
            label = label_of(self._setting.scheme, fixed)
        else:
            label = EMPTY if named and labels.kind == "any_label" else self._one_label(labels)
        if in_use := bool(named) and named[0].text in self._edges:
            message = f"the name `{named[0].text}` is already in use, so this rule fails wherever it matches"
            self._setting.warn("G055", message, named[0].span, "give the new edge another name")
        name = (named[0].text if in_use else self._new_name(named[0])) if named else None
        if name:
            self._edges[name] = ends
        return edits.AddEdge(*ends, label, tuple(computed.items()), name, in_use, span=command.span)

    def _label_part(self, part: Syntax) -> tuple[str, Value]:
        if len(part.parts) != 3 or part.parts[1].text != "=" or part.parts[2].text == "*":
            raise error("G013", "a new edge needs one value for each part", part.span, "write, say, `1=obl, 2=e.2`")
        key, token = terms.part_name(part.parts[0], self._setting), part.parts[2]
        if token.kind == "LABEL" and re.fullmatch(r"[^\W\d][^.]*\.[^.]+", token.text):
            token = token._replace(kind="NAME")
        return key, self._value([token], key)

    def _del_edge(self, command: Syntax) -> Action:
        if len(command.parts) > 1:
            source, labels, target = command.parts
            label = self._one_label(labels)
            return edits.RemoveEdgeBetween(self._node(source), self._node(target), label, span=command.span)
        name = command.parts[0].text
        if name not in self._edges:
            raise self._missing("edge", name, command.parts[0].span)
        self._forget(name)
        return edits.RemoveEdge(name, span=command.span)

    def _merge(self, command: Syntax) -> Action:
        keyword, *separator, source, names, target = command.parts
        if names.kind not in ("all_labels", "label_regex"):
            raise error("G013", "features are chosen with a regex", names.span, r'write, say, `re"Number\|Gender"`')
        return edits.MergeAttributes(
            self._node(source),
            self._node(target),
            terms.regex_test(names.parts[0], self._setting) if names.parts else ANYTHING,
            terms.string(self._writable(separator[0])) if separator else "",
            source_first=keyword.text == "prepend_feats",
            span=command.span,
        )

    def _update(self, target: Syntax, pieces: Sequence[Syntax], span: Span) -> Action:
        """`X.f = ...` or, with no pieces, `del_feat X.f`."""
        owner, key = terms.dotted(target)
        value = self._value(pieces, key) if pieces else None
        if owner in self._nodes:
            _refuse_node_measure(target)
            return SetAttribute(owner, key, value, span=span)
        if owner not in self._edges:
            raise self._missing("node or edge", owner, target.span)
        _refuse_measure(target)
        if key != "label" or value is None:
            return edits.SetLabelPart(owner, terms.part_name(target, self._setting, key), value, span=span)
        if isinstance(value, Text):
            value = Text(terms.whole_label(pieces[0], self._setting), span=value.span)
        elif not isinstance(value, LabelOf):
            value = Derived(value, AsLabel(self._setting.scheme), span=value.span)
        return edits.Relabel(owner, value, span=span)

    def _value(self, pieces: Sequence[Syntax], feature: str) -> Value:
        span = pieces[0].span._replace(end=pieces[-1].span.end)
        parts = tuple(self._piece(piece, feature if len(pieces) == 1 else "") for piece in pieces)
        if len(parts) > 1 and feature in NUMERIC and any(map(_is_number, pieces)):
            hint = "there is no arithmetic: write a rule for each number, or look the result up in a lexicon"
            raise error("G006", f"`+` joins texts, and does not add numbers for `{feature}`", span, hint)
        value = parts[0] if len(parts) == 1 else Joined(parts, span=span)
        return Derived(value, AsNumber(), span=span) if feature in NUMERIC and not isinstance(value, Text) else value

    def _piece(self, piece: Syntax, feature: str = "") -> Value:
        span = piece.span
        if piece.kind == "slice":
            bounds = re.sub(r"\s|%.*", "", span._replace(start=piece.parts[0].span.end).text)[1:-1].split(":")
            if any("." in bound or len(bound) > 10 for bound in bounds):
                raise error("G013", "a slice counts whole characters", span, "write, say, `X.form[1:-2]`")
            start, stop = (int(bound) if bound else None for bound in bounds)
            return Derived(self._piece(piece.parts[0]), Slice(start, stop), span=span)
        if not terms.is_dotted(piece):
            return Text(terms.constant(self._writable(piece), feature), span=span)
        owner, key = terms.dotted(piece)
        if owner in self._nodes:
            _refuse_node_measure(piece)
            return AttributeOf(owner, key, span=span)
        if owner in self._edges:
            _refuse_measure(piece)
            return constraints.edge_reading(owner, piece, self._setting)
        if owner not in self._request.scope.lexicons:
            raise self._missing("node, edge or lexicon", owner, span)
        return self._request.cell(owner, key, span)

    @staticmethod
    def _writable(token: Syntax) -> Syntax:
        if re.search(r"[\t\r\n]", token.text):
            message = "a value with a tab or a line break cannot be written to CoNLL-U"
            raise error("G005", message, token.span, "is a closing quote missing?")
        return token


def _is_number(piece: Syntax) -> bool:
    return piece.kind == "NUMBER" or (terms.is_dotted(piece) and terms.dotted(piece)[1] in NUMERIC)


def _refuse_node_measure(token: Syntax) -> None:
    if terms.dotted(token)[1] in MEASURES:
        message = f"`{token.text}` follows from the edges, and a command can neither read nor set it"
        raise error("G013", message, token.span, f"test it in the pattern, as in `{token.text} = 2`")


def _refuse_measure(token: Syntax) -> None:
    """`token` is of the form `edge.key`."""
    if terms.dotted(token)[1] in measures.SPANS:
        message = f"`{token.text}` follows from the word order, and a command can neither read nor set it"
        raise error("G013", message, token.span, f"test it in the pattern, as in `{token.text} > 2`")
