"""The enhanced edges that lead to one word, and the DEPS text that stands for them."""

import re
from functools import lru_cache

EnhancedEdge = tuple[str | None, str | None]
"""Head and label. An edge that rules are still building lacks one of the two."""

Edges = tuple[EnhancedEdge, ...]

HEAD_ID = re.compile(r"[0-9]{1,9}(\.[0-9]{1,9})?")


def head_key(word_id: str) -> str:
    """How an edge spells its head, which rules see in the attribute `edom`: word 7 is `7.0`."""
    return word_id if "." in word_id else f"{word_id}.0"


def head_id(key: str) -> str:
    return key.removesuffix(".0")


@lru_cache(maxsize=16_384)
def parse(deps: str) -> Edges:
    """The edges of a DEPS text, up to the first item that is no `HEAD:LABEL`."""
    edges = []
    for item in deps.split("|"):
        head, colon, label = item.partition(":")
        if not (colon and HEAD_ID.fullmatch(head)):
            break
        edges.append((head_key(head), label))
    return tuple(edges)


@lru_cache(maxsize=16_384)
def spell(edges: Edges) -> str:
    """The DEPS text: one edge from each head, the one with the longest label, in the order of the heads."""
    finished = [(head_id(head), label) for head, label in edges if head is not None and label is not None]
    labels = dict(sorted(finished, key=lambda edge: len(edge[1])))
    heads = sorted(labels, key=lambda head: [int(part) for part in head.split(".")])
    return "|".join(f"{head}:{labels[head]}" for head in heads) or "_"


@lru_cache(maxsize=16_384)
def listing(edges: Edges, attribute: str) -> str:
    """The list attribute `edep` (labels), `ehead` (heads) or `edom` (both)."""
    if attribute == "edep":
        return "".join(f"{label}\t" for _, label in edges if label is not None)
    if attribute == "ehead":
        return "".join(f"{head_id(head)}\t" for head, _ in edges if head is not None)
    return "".join(f"{head}||{label}\t" for head, label in edges if head is not None and label is not None)


def opened(edges: Edges, head: str) -> Edges:
    """With a new edge from `head`, which takes a label that was given ahead of it."""
    if edges and edges[-1][0] is None:
        return (*edges[:-1], (head, edges[-1][1]))
    return (*edges, (head, None))


def waiting(edges: Edges) -> int | None:
    """Which edge is the oldest without a label."""
    for index, edge in enumerate(edges):
        if edge[1] is None:
            return index
    return None


@lru_cache(maxsize=16_384)
def labelled(edges: Edges, label: str) -> Edges:
    """With the oldest waiting edge labelled, or else the newest edge, and no other label from its head."""
    index = waiting(edges)
    if index is None:
        index = len(edges) - 1
    head = edges[index][0]
    edges = (*edges[:index], (head, label), *edges[index + 1 :])
    return tuple(edge for edge in edges if edge[0] != head or edge[1] == label)


def added(edges: Edges, head: str, label: str) -> Edges:
    """With a new edge. One from the same head stays only if either label starts with the other."""
    kept = (
        (other_head, other)
        for other_head, other in edges
        if other_head != head or other is None or other.startswith(label) or label.startswith(other)
    )
    return (*kept, (head, label))
