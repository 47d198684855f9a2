"""Which word of a result is which word of the input."""

from sgp_asp.graphs.graph import Graph
from sgp_asp.treebank.sentence import ID, Sentence


def new_ids(before: Graph, after: Graph, sentence: Sentence, result: Sentence) -> dict[str, str]:
    """For the ID in the input of each word and empty node that is left, its ID in the result."""
    was, now = before.snapshot(), after.snapshot()
    ids = {row.id: now[node].id for node, row in was.items() if node in now}
    if all("." not in row.id for row in (*was.values(), *now.values())):
        # The rules do not see the empty nodes, which therefore stay in their order.
        old, new = (
            [line[ID] for line in side.split()[0] if len(line) > 1 and "." in line[ID]] for side in (sentence, result)
        )
        ids |= zip(old, new, strict=False)
    return ids
