"""Which `forbid` still holds in a later stage or round, because no rule in between can break it."""

from collections.abc import Iterator, Sequence
from typing import assert_never

from sgp_asp.graphs.graph import BASIC
from sgp_asp.ir.access import AttributeRead, EdgeRead, LabelRead, OrderRead, Read, reads
from sgp_asp.ir.claims import Claim, claims
from sgp_asp.ir.descriptions import ValueTest
from sgp_asp.ir.rules import Forbid, Together
from sgp_asp.ir.values import Cell, Text, Value
from sgp_asp.proofs.conflicts.skeletons import Skeleton
from sgp_asp.proofs.corpus import attributes_written

# Editing an edge changes these too, and editing these changes edges or other attributes.
_ENTANGLED = frozenset({"head", "deps", "eroot", "after", "mwt_text", "is_mwt", "is_first_mwt", "comment.text"})


def still_forbidden(earlier: Sequence[Together], stage: Together) -> Iterator[Forbid]:
    """Those that hold in every round of the `stage`."""
    for position, source in enumerate(earlier):
        between = [*earlier[position:], *[stage] * stage.repeat]
        yield from (forbid for forbid in source.forbidden if outlasts(forbid, between))


def outlasts(forbid: Forbid, stages: Sequence[Together]) -> bool:
    """True is a proof that a sentence which obeys the `forbid` still does after any round of these stages."""
    wanted = list(reads(*forbid.pattern.conditions))
    made = ((rule, claim) for stage in stages for rule in stage.rules for claim in claims(rule.actions))
    return not any(
        _may_serve(claim, claim.words[1::-1] in Skeleton(rule.pattern).edges, read)
        for rule, claim in made
        for read in wanted
    )


def _may_serve(claim: Claim, keeps_the_head: bool, read: Read) -> bool:
    """Whether a claim can make a test that the pattern reads come out in its favour."""
    written = attributes_written(claim)
    if not written or not isinstance(claim.words[0], str) or not _ENTANGLED.isdisjoint(written):
        return True
    if claim.operation == "demote" or (claim.operation == "attach" and not keeps_the_head):
        return not isinstance(read, AttributeRead | OrderRead) or _is_about_edges(read)
    match read:
        case AttributeRead(_, attribute, _, test, wanted):
            if attribute in _ENTANGLED or attribute in written:
                return attribute in _ENTANGLED or _may_pass(claim.value, test, wanted)
            return any(attribute.startswith(f"{name}.") or name.startswith(f"{attribute}.") for name in written)
        case EdgeRead(layer, label, _, wanted):
            return "deprel" in written and (layer != BASIC or _may_pass(claim.value, label, wanted))
        case LabelRead():
            return "deprel" in written
        case OrderRead():
            return False
        case _:
            assert_never(read)


def _is_about_edges(read: AttributeRead | OrderRead) -> bool:
    return isinstance(read, AttributeRead) and read.attribute in {"deprel", *_ENTANGLED}


def _may_pass(value: Value | None, test: ValueTest | None, wanted: bool) -> bool:
    if test is None or not wanted:
        return True
    if isinstance(value, Cell):
        return any(test.accepts(row[value.column]) for row in value.table.rows)
    return test.accepts(value.text) if isinstance(value, Text) else value is not None or test.accepts("_")
