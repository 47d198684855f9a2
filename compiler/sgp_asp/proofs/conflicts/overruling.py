"""In an ordered stage: the conditions under which no match of an earlier rule overrules a match of a later one."""

from collections.abc import Iterator

from sgp_asp.ir import logic
from sgp_asp.ir.patterns import And, Compare, Condition, Edge, Not, Same, mentioned
from sgp_asp.ir.values import Text, Value
from sgp_asp.proofs.conflicts.cases import Case, Write
from sgp_asp.proofs.prover.edge_labels import labels_of


def not_overruled(loser: Case, winner: Case) -> Iterator[Condition]:
    """Conditions on a match of `loser`. Where one fails, a match of `winner` claims another value for one place."""
    if labels_of(winner.pattern) or labels_of(loser.pattern):
        return
    whole = And(winner.pattern.conditions)
    for position, (ours, theirs) in enumerate(_on_one_place(loser, winner)):
        names = {name: f"#{winner.rule.number}.{position}:{name}" for name in mentioned(whole)}
        names[str(theirs.word)] = str(ours.word)
        head = names.get(theirs.head) if isinstance(theirs.head, str) else theirs.head
        theirs = theirs._replace(head=head, value=theirs.value and logic.renamed_value(theirs.value, names))
        for difference in _differences(ours, theirs):
            yield Not(And((logic.renamed(whole, names), *difference)))


def _on_one_place(loser: Case, winner: Case) -> Iterator[tuple[Write, Write]]:
    for ours in _places(loser):
        yield from ((ours, theirs) for theirs in _places(winner) if ours.attribute == theirs.attribute)


def _places(case: Case) -> Iterator[Write]:
    """Its writes on old words, with a demotion and a word's existence as attributes of their own."""
    demoted = {old for _, old in case.successions}
    deleted = {delete.words[0] for delete in case.making("delete")}
    writes = [write for write in case.writes if isinstance(write.word, str) and not write.if_tied]
    for write in writes:
        yield write._replace(attribute="#demotion") if write.head is not None and write.word in demoted else write
    for word in dict.fromkeys([*(write.word for write in writes), *sorted(deleted, key=str)]):
        if not any(merge.words[0] == word for merge in case.making("merge")):
            yield Write(word, "#existence", Text("deleted" if word in deleted else "kept"))


def _differences(ours: Write, theirs: Write) -> Iterator[tuple[Condition, ...]]:
    """Each way in which the two surely differ, as the conditions for it."""
    values: list[Value | None] = [ours.value, theirs.value]
    if all(value is None or isinstance(value, Text) for value in values):
        if ours.value != theirs.value:
            yield ()
            return
    elif ours.value and theirs.value and any(isinstance(value, Text) for value in values):
        yield (Compare(ours.value, "!=", theirs.value),)
    heads = [head for head in (ours.head, theirs.head) if head is not None]
    if len(heads) == 2 and isinstance(ours.head, str) and isinstance(theirs.head, str):
        yield (Not(Same(ours.head, theirs.head)),)
    elif len(heads) == 1 and isinstance(heads[0], str):
        yield (Not(Edge(heads[0], str(ours.word))),)
