"""`--compat` for simultaneous rules: the original tool's way of carrying out matches, with warnings added."""

from collections.abc import Iterator

from sgp_asp.engine.sentence_run import Work
from sgp_asp.engine.together.commands import (
    DEL_REL,
    INS_REL,
    REN_TAG,
    Command,
    columns,
    listing,
    relation,
    setting,
    token,
)
from sgp_asp.engine.together.conflicts import Dispute
from sgp_asp.engine.together.proposal import Proposal
from sgp_asp.graphs.tree_columns import COLUMNS
from sgp_asp.ir.claims import claims
from sgp_asp.ir.rules import Rule
from sgp_asp.treebank.sentence import DEPREL


def can_run(rule: Rule) -> bool:
    """Whether all that the rule does can be said in the original tool's commands."""
    return all(
        claim.operation in ("attach", "relabel", "demote", "retag", "write")
        and claim.attribute.partition(".")[0] in ("", *COLUMNS)
        for claim in claims(rule.actions)
    )


def _commands(proposal: Proposal) -> Iterator[Command]:
    """A match deletes every edge that it found and inserts every edge that it states."""
    tree = proposal.tree
    heirs = [heir for _, _, heir in proposal.demotions.values()]
    for word in (*proposal.places, *heirs):
        if tree.heads[word] >= 0:
            yield relation(DEL_REL, tree, word, tree.heads[word], tree.rows[word][DEPREL])
    for word, (head, label) in proposal.places.items():
        if head >= 0:
            yield relation(INS_REL, tree, word, head, label)
        else:
            yield setting(tree, word, "deprel", label)
    for word, (head, label, _) in proposal.demotions.items():
        yield relation(INS_REL, tree, word, head, label)
    for word, tag in proposal.tags.items():
        yield Command(REN_TAG, tag, (token(tree, word),))
    for (word, attribute), value in proposal.attributes.items():
        yield setting(tree, word, attribute, value)


def carry_out(work: Work, dispute: Dispute, follow_deps: bool) -> None:
    """Every command of every match is carried out in sort order, so the last one on a place wins."""
    tree = dispute.tree
    each = [list(_commands(proposal)) for proposal in dispute.proposals]
    ordered = sorted({command for own in each for command in own}, key=str)
    winners = set({command.target: command for command in ordered}.values())
    whole = {index for index, own in enumerate(each) if winners.issuperset(own)}
    for index in sorted(set(range(len(each))) - whole):
        work.conflicts += dispute.clashes(index, whole)
    work.commands += listing(ordered)
    lost = columns.carry_out(tree, ordered, True, follow_deps)
    work.warnings += columns.damage(work.sentence, tree, lost)
