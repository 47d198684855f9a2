"""Which rule is behind each difference between a sentence and its conversion."""

from collections import Counter
from collections.abc import Hashable, Iterator

from sgp_asp.engine.sentence_run import Change, Matched, Step, Work, changes
from sgp_asp.ir.claims import claims
from sgp_asp.ir.rules import RuleSet, is_simultaneous

ATTACHMENT = frozenset({"head", "deprel"})


def matched_nodes(step: Step, name: str | None = None) -> tuple[Hashable, ...]:
    """The keys of the words that a step of simultaneous rules matched: all of them, or the one with this name."""
    if step.numberings is None:
        return ()
    return tuple(step.numberings[0][word] for own, word in step.matches[0].items() if name in (None, own))


class Trace:
    """A traced sentence before and after. Both map the keys of `Graph.snapshot` to rows."""

    def __init__(self, work: Work, rule_set: RuleSet, compat: bool) -> None:
        assert work.steps is not None
        self.work = work
        self.steps = work.steps
        self.after = work.graph.snapshot()
        self.before = rule_set.model.open(work.sentence, compat).snapshot() if work.steps else self.after
        self._writes: dict[Hashable, list[tuple[str, int]]] = {}
        for (node, field, _, _), rule in self._lasting():
            self._writes.setdefault(node, []).append((field, rule))
        if is_simultaneous(rule_set.strategy):
            self._add_confirmations(rule_set)

    def _add_confirmations(self, rule_set: RuleSet) -> None:
        """A rule that maps `det` to `det` has converted that relation, although nothing changed."""
        same = {node for node in self.after if not self.authors(node, ATTACHMENT)}
        for step in self.steps if same else ():
            for claim in claims(rule_set.rules[step.rule - 1].actions):
                if claim.operation in ("attach", "demote"):
                    for node in same.intersection(matched_nodes(step, str(claim.words[0]))):
                        self._writes.setdefault(node, []).append(("deprel", step.rule))

    def input_id(self, word: Matched) -> str:
        """A word that rules added has none, and goes by `+` and its form."""
        return self.before[word.key].id if word.key in self.before else f"+{word.form}"

    def _lasting(self) -> Iterator[tuple[Change, int]]:
        """The changes that left a mark on the result, in order. Scaffolding that rules put up and take down did not."""
        made = [(change, step.rule) for step in self.steps for change in step.changes]
        if not made or self.steps[0].round == self.steps[-1].round:
            yield from made
            return
        net = {(change.node, change.field) for change in changes(self.before, self.after)}
        built = {(change.node, change.field) for change, _ in made if self._builds(change)}
        for change, rule in made:
            place = change.node, change.field
            if (place in net or (change.node, "node") in net) and (place not in built or self._builds(change)):
                yield change, rule

    def _builds(self, change: Change) -> bool:
        """Whether a change gave a word one of its final heads or labels. On the way it may have several, as `2|3`."""
        if change.field not in ATTACHMENT or change.node not in self.after:
            return False
        gained = Counter(change.after.split("|")) - Counter(change.before.split("|"))
        return not gained.keys().isdisjoint(getattr(self.after[change.node], change.field).split("|"))

    def authors(self, node: Hashable, fields: frozenset[str] | None = None) -> list[int]:
        """The rules that added a node or changed one of these fields of it (None: any), the latest last."""
        rules = [rule for field, rule in self._writes.get(node, ()) if not fields or field == "node" or field in fields]
        return list(dict.fromkeys(reversed(rules)))[::-1]

    def last_writers(self, node: Hashable) -> dict[str, int]:
        """For each field of a node that a rule changed, the last rule that did. The field `node` is its addition."""
        return dict(self._writes.get(node, ()))
