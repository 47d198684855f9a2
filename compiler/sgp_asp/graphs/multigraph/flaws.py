"""The values and labels that rules gave a graph and that do not fit their columns."""

from collections.abc import Iterator

from sgp_asp.graphs.multigraph import features
from sgp_asp.graphs.multigraph.labels import as_written
from sgp_asp.graphs.multigraph.view import GraphView
from sgp_asp.treebank.flaws import SPACE_OR_BAR, Flaw, value_flaws


def flaws(graph: GraphView) -> Iterator[Flaw]:
    origin = graph.origin
    for node, (identity, now) in enumerate(zip(graph.identities, graph.features, strict=True)):
        before = origin.features[identity] if identity < len(origin.features) else {}
        if now is before or not identity:
            continue
        for name, value in now.items():
            if value != before.get(name) and features.is_written(name) and SPACE_OR_BAR.search(value):
                attribute = _attribute(name, origin.scheme.feats)
                yield from value_flaws(identity, graph.describe(node), attribute, value)
    if SPACE_OR_BAR.search("".join(graph.labels())) and graph.links != origin.links:
        given = {(dependent, label) for _, dependent, label in origin.links}
        for _, node, label in graph.links:
            identity = graph.identities[node]
            if SPACE_OR_BAR.search(label) and (identity, label) not in given:
                enhanced, spelling = as_written(origin.scheme, label)
                yield from value_flaws(identity, graph.describe(node), "deps" if enhanced else "deprel", spelling)


def _attribute(name: str, listed: features.Listed) -> str:
    """Where a feature is written."""
    if name in features.COLUMNS:
        return name
    if name in (features.TEXTFORM, features.RAW_MISC):
        return "form" if name == features.TEXTFORM else "misc"
    return f"{'feats' if features.belongs_in_feats(name, listed) else 'misc'}.{features.column_key(name)}"
