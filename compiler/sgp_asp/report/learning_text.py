"""What `learn` says about the rules that it wrote."""

from collections.abc import Iterator, Sequence

from sgp_asp.diagnostics import Place, printable
from sgp_asp.learning.results import Learnt, Picked
from sgp_asp.report.columns import counted, indented, table

_SHOWN = 10


def picked(result: Picked) -> str:
    return f"picked {counted(len(result.numbers), 'sentence')} with {counted(result.words, 'word')}"


def lines(learnt: Learnt) -> Iterator[str]:
    sample = f"{counted(learnt.sentences, 'sentence')} ({counted(learnt.words, 'word')})"
    yield f"learnt {counted(learnt.rules, 'rule')} from {sample}"
    yield f"LAS on these sentences: {learnt.las_before:.1f} before, {learnt.las:.1f} after"
    if learnt.cross_validated_las is not None:
        yield f"LAS to expect on others: {learnt.cross_validated_las:.1f} (cross-validated)"
    if learnt.unaligned_words:
        yield f"gold words that the source splits or spells differently: {learnt.unaligned_words:,}"
    if learnt.unpaired:
        yield f"\n{counted(len(learnt.unpaired), 'gold sentence')} could not be used:"
        yield from _first([f"{_at(each.place)}: {each.title}: {each.reason}" for each in learnt.unpaired])
    if learnt.errors:
        yield "\nThe commonest errors that are left:"
        rows = (
            (each.words, each.gold_label, each.given_label, "wrong" if each.wrong_head else "right", _at(each.place))
            for each in learnt.errors[:_SHOWN]
        )
        yield from indented(table(("words", "gold", "given", "head", "first at"), rows))
    if learnt.contradictions:
        yield "\nGold words that go against a rule, and may be slips:"
        yield from _first(
            [
                f"{_at(each.place)}: `{each.form}` has {each.attribute} {each.gold}, "
                f"but {each.rule} gives {each.given} (support {each.support:,})"
                for each in learnt.contradictions
            ]
        )


def _at(place: Place) -> str:
    return f"{place.file}:{place.line}"


def _first(items: Sequence[str]) -> list[str]:
    more = [f"and {len(items) - _SHOWN:,} more"] if len(items) > _SHOWN else []
    return indented([*map(printable, items[:_SHOWN]), *more])
