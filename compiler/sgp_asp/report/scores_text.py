"""The result of `eval` for a reader."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from sgp_asp.report.columns import counted, table

_ROWS_SHOWN = 10
_HEADLINE = {
    "uas": ("UAS", "right head"),
    "las": ("LAS", "right head and label"),
    "las_without_subtypes": ("LAS without subtypes", "as the UD scorer counts"),
    "precision": ("Precision", "of the attached words, those with the right head and label"),
    "recall": ("Recall", "of the gold relations, those found"),
    "f1": ("F", ""),
    "exact_match": ("Exact match", "sentences without a wrong relation"),
    "upos": ("UPOS", ""),
    "xpos": ("XPOS", ""),
    "feats": ("Features", ""),
    "lemma": ("Lemmas", ""),
}


def lines(scores: dict[str, Any]) -> Iterator[str]:
    """`scores` is what `eval --format json` prints."""
    left_out = f" ({scores['left_out']:,} left out)" if scores["left_out"] else ""
    words = f"{counted(scores['words'], 'word')}{left_out}"
    yield f"{counted(scores['sentences'], 'sentence')}, {words}, {scores['attached']:,} attached"
    yield ""
    yield from table(("", "%", ""), ((name, scores[key], meaning) for key, (name, meaning) in _HEADLINE.items()))
    columns = ("gold", "system", "correct", "precision", "recall", "f1")
    ud = [(name, *(counts[column] for column in columns)) for name, counts in scores["ud"].items() if counts["gold"]]
    yield from _section("As the UD scorer counts", ("measure", *columns), ud)
    rows = [(label, *(counts[column] for column in columns)) for label, counts in scores["labels"].items()]
    yield from _section("By label", ("label", *columns), rows)
    for title, key in ("Commonest label confusions", "confusions"), ("Commonest tag confusions", "tag_confusions"):
        entries = scores[key][:_ROWS_SHOWN]
        yield from _section(title, tuple(entries[0]) if entries else (), [tuple(entry.values()) for entry in entries])
    if "coverage" in scores:
        yield from _conversion(scores)


def _section(title: str, header: tuple[str, ...], rows: list[tuple[Any, ...]]) -> list[str]:
    return ["", title, *table(header, rows)] if rows else []


def _conversion(scores: dict[str, Any]) -> Iterator[str]:
    yield ""
    converted = f"{scores['converted']:,} of {scores['relations']:,} relations converted"
    yield f"Coverage    {scores['coverage']:6.2f}%  {converted}"
    yield f"Error rate  {scores['error_rate']:6.2f}%  {scores['wrong']:,} of those are wrong"
    erring = [rule for rule in scores["rules"] if rule["examples"]]
    shown = erring[: 2 * _ROWS_SHOWN]
    header = ("rule", "at", "converted", "wrong", "%", "retagged", "wrong", "first error")
    yield from _section("Errors by rule", header, [_rule_row(rule) for rule in shown])
    if len(erring) > len(shown):
        yield f"and {counted(len(erring) - len(shown), 'more rule')}; --format json lists all"


def _rule_row(rule: dict[str, Any]) -> tuple[Any, ...]:
    example = rule["examples"][0]
    return (
        f"{rule['rule']} {rule['name'] or ''}".rstrip(),
        f"{Path(rule['file']).name}:{rule['line']}",
        *(rule[key] for key in ("converted", "wrong", "error_rate", "retagged", "wrong_tags")),
        f"sentence {example['sent_id'] or example['sentence']}, word {example['word']}",
    )
