"""Which rule is behind each difference between a sentence and its conversion."""

from collections.abc import Hashable

from sgp_asp.engine.work import Work
from sgp_asp.ir.rules import RuleSet
from sgp_asp.treebank.graph import Row

ATTACHMENT = frozenset({"head", "deprel"})


class Trace:
    """A traced sentence before and after. Both map the keys of `Graph.snapshot` to rows."""

    def __init__(self, work: Work, rule_set: RuleSet, compat: bool) -> None:
        assert work.steps is not None
        self.work = work
        self.steps = work.steps
        self.after = work.graph.snapshot()
        self.before = rule_set.model.open(work.sentence, compat).snapshot() if work.steps else self.after
        self._writes: dict[Hashable, list[tuple[str, int]]] = {}
        for step in work.steps:
            for change in step.changes:
                self._writes.setdefault(change.node, []).append((change.field, step.rule))

    def authors(self, node: Hashable, fields: frozenset[str] | None = None) -> list[int]:
        """The rules that added a node or changed one of these fields of it (None: any), the latest last."""
        rules = [rule for field, rule in self._writes.get(node, ()) if not fields or field == "node" or field in fields]
        return list(dict.fromkeys(reversed(rules)))[::-1]

    def last_writers(self, node: Hashable) -> dict[str, int]:
        """For each field of a node that a rule changed, the last rule that did. The field `node` is its addition."""
        return dict(self._writes.get(node, ()))

    def by_id(self) -> dict[str, tuple[Hashable, Row]]:
        """The key and row of each node of the result."""
        return {row.id: (node, row) for node, row in self.after.items()}
