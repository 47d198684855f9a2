"""Writing the columns that `expressions` reads."""

from collections.abc import Iterator

from sgp_asp.graphs.multigraph.expressions import FEATURE_COLUMNS, FRSEMCOR, NODE_COLUMNS, PARSEME
from sgp_asp.graphs.multigraph.features import Features
from sgp_asp.graphs.multigraph.labels import parts_of
from sgp_asp.graphs.multigraph.view import GraphView

_Members = list[tuple[int, Features]]
"""The words of an expression, each with the parts of the label of the edge to it."""


def filled_in(text: str, graph: GraphView, ids: list[str]) -> str:
    """`text` is the sentence in the columns of its file. A column that says what it did before is left as it was."""
    columns, start = graph.origin.sentence.columns or (), graph.as_read()
    same_words = graph.identities[: graph.ordered] == start.identities[: start.ordered]
    new: dict[str, dict[int, str]] = {}
    for kind, column in NODE_COLUMNS.items():
        if column in columns and not (same_words and _cells(graph, kind) == _cells(start, kind)):
            new[column] = dict.fromkeys(graph.nodes(), "*") | _cells(graph, kind)
    for name, column in FEATURE_COLUMNS.items():
        if column in columns:
            before = dict(enumerate(start.column(name)))
            values = zip(graph.nodes(), graph.identities, graph.column(name), strict=True)
            new[column] = {node: value or "_" for node, identity, value in values if value != before.get(identity)}
    nodes, lines = {name: node for node, name in enumerate(ids)}, text.split("\n")
    for index, line in enumerate(lines):
        body = line.rstrip("\r")
        fields = body.split("\t")
        if len(fields) >= len(columns) and (node := nodes.get(fields[columns.index("ID")].strip(' "'))) is not None:
            fields[: len(columns)] = [new.get(name, {}).get(node, fields[at]) for at, name in enumerate(columns)]
            lines[index] = "\t".join(fields) + line[len(body) :]
    return "\n".join(lines)


def as_items(graph: GraphView) -> Iterator[tuple[int, str]]:
    """Each word's cells as items such as `PARSEME:MWE=1:VID`, for a reader who is shown ten columns."""
    for kind, column in NODE_COLUMNS.items():
        yield from ((node, f"{column}={cell}") for node, cell in _cells(graph, kind).items())
    for name, column in FEATURE_COLUMNS.items():
        if column in graph.origin.extra_cells:
            yield from ((node, f"{column}={value}") for node, value in enumerate(graph.column(name)) if value)


def losses(graph: GraphView) -> Iterator[tuple[int, str]]:
    """The expressions that their column cannot hold as they are, each with the reason."""
    kinds = graph.expressions()
    for head, dependent, label in graph.links:
        if dependent in kinds or (head in kinds and kinds[head] not in parts_of(graph.origin.scheme, label)):
            yield dependent if dependent in kinds else head, f"has an edge `{label}` that its column has no place for"
    for node, kind in kinds.items():
        words = _members(graph, node, kind)
        if not words:
            yield node, "has no words"
        elif kind == FRSEMCOR and sum(label[kind] == "head" for _, label in words) != 1:
            yield node, "needs exactly one edge `frsemcor=head`"


def _members(graph: GraphView, node: int, kind: str) -> _Members:
    edges = sorted((word, label) for head, word, label in graph.links if head == node and 0 < word < graph.ordered)
    return [(word, dict(parts)) for word, label in edges if kind in (parts := parts_of(graph.origin.scheme, label))]


def _cells(graph: GraphView, kind: str) -> dict[int, str]:
    """What the column says of each word in an expression. Expressions are numbered in the order of their words."""
    found = [(_members(graph, node, kind), node) for node, its in graph.expressions().items() if its == kind]
    entries: dict[int, list[str]] = {}
    number = 0
    for words, node in sorted((each for each in found if each[0]), key=lambda each: [word for word, _ in each[0]]):
        features = graph.features[node]
        if kind == FRSEMCOR and len(words) == 1:
            entries.setdefault(words[0][0], []).append(features[kind])
            continue
        number += 1
        bearer = next((word for word, label in words if kind == FRSEMCOR and label[kind] == "head"), words[0][0])
        description = _description(features) if kind == PARSEME else features[kind]
        for word, label in words:
            part = f"/{label['proj']}" if label.get("proj") in ("1", "2") else ""
            entries.setdefault(word, []).append(f"{number}{part}" + (f":{description}" if word == bearer else ""))
    return {word: ";".join(each) for word, each in entries.items()}


def _description(features: Features) -> str:
    tag, kind, label, criterion = (features.get(name) for name in ("mwepos", PARSEME, "label", "criterion"))
    if (tag, kind, criterion) == ("VERB", "MWE", None) and label:
        return label
    return f"{tag or '_'}|{kind}{f'-{label}' if label else ''}|{criterion or '_'}"
