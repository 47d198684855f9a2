"""A dependency tree as static SVG, for notebooks. They often strip scripts and styles, so it has neither."""

from collections.abc import Collection, Mapping, Sequence
from html import escape
from typing import NamedTuple

from rich.cells import cell_len

from sgp_asp.diagnostics import printable
from sgp_asp.report.terminal_tree import tags
from sgp_asp.treebank.rows import ROOT, Row, attachments

_LETTER, _GAP, _LEVEL, _LINE = 8, 18, 24, 17
_MARKED = "#d9480f"
_PLAIN = "currentColor"
"""The colour of the text around, so that the tree can be read in a dark theme too."""


class _Arc(NamedTuple):
    """`head` and `word` are positions among the rows. A root is its own head."""

    head: int
    word: int
    label: str


def figure(caption: str, *trees: str) -> str:
    """HTML with a line of text above some trees, which scroll sideways if they are wide."""
    return f'<div>{_text(caption)}</div><div style="overflow-x:auto">{"<br>".join(trees)}</div>'


def tree(rows: Sequence[Row], marked: Collection[str] = (), names: Mapping[str, str] | None = None) -> str:
    """The words with `marked` IDs stand out, with the arcs that lead to them. `names` go below words, by ID."""
    names = names or {}
    rows = [row for row in rows if row.id != ROOT]
    arcs = _arcs(rows)
    labels = {arc.word: arc.label for arc in arcs}
    centres, width = [], _GAP
    for index, row in enumerate(rows):
        room = _LETTER * max(map(cell_len, (row.form, tags(row), labels.get(index, ""), names.get(row.id, ""))))
        centres.append(width + room // 2)
        width += room + _GAP
    levels = _levels(arcs, len(rows))
    top = max(levels.values(), default=0) + 1
    base = top * _LEVEL + _LINE
    parts = []
    for arc in arcs:
        colour = _MARKED if rows[arc.word].id in marked else _PLAIN
        parts.append(_arc(arc, centres, base, base - levels.get(arc, top) * _LEVEL, colour))
    for row, x in zip(rows, centres, strict=True):
        colour = _MARKED if row.id in marked else _PLAIN
        parts.append(_label(x, base + _LINE, row.form, colour, 14, ' font-weight="bold"' * (row.id in marked)))
        parts.append(_label(x, base + 2 * _LINE, tags(row), colour, 11, ' opacity="0.7"'))
        parts.append(_label(x, base + 3 * _LINE, names.get(row.id, row.id), colour, 11, ' opacity="0.7"'))
    height = base + 3 * _LINE + 8
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" role="img" style="max-width:none" '
        f'font-family="sans-serif" text-anchor="middle"><title>{_text(" ".join(row.form for row in rows))}</title>'
        f"{''.join(parts)}</svg>"
    )


def _arcs(rows: Sequence[Row]) -> list[_Arc]:
    position = {row.id: index for index, row in enumerate(rows)}
    return [
        _Arc(position.get(head, index), index, label)
        for index, row in enumerate(rows)
        for head, label in attachments(row)
        if head == ROOT or head in position
    ]


def _levels(arcs: list[_Arc], length: int) -> dict[_Arc, int]:
    """Each arc lies above the shorter ones along its way. `taken` is the height between a word and the next."""
    taken, levels = [0] * length, {}
    for arc in sorted(arcs, key=lambda arc: abs(arc.head - arc.word)):
        start, end = sorted((arc.head, arc.word))
        if start < end:
            levels[arc] = max(taken[start:end]) + 1
            taken[start:end] = [levels[arc]] * (end - start)
    return levels


def _arc(arc: _Arc, centres: list[int], base: int, top: int, colour: str) -> str:
    start, end = centres[arc.head], centres[arc.word]
    if start == end:
        path = f"M{end} {top}V{base}"
    else:
        # An arc leaves its head a little to the side, clear of the arrow that comes in there.
        step = 6 if end > start else -6
        start += step
        path = f"M{start} {base}V{top + 6}q0 -6 {step} -6H{end - step}q{step} 0 {step} 6V{base}"
    return (
        f'<path d="{path}" fill="none" stroke="{colour}"/><path d="M{end} {base + 2}l-3 -7h6z" fill="{colour}"/>'
        + _label((start + end) // 2, top - 4, arc.label, colour, 11)
    )


def _label(x: int, y: int, text: str, colour: str, size: int, more: str = "") -> str:
    return f'<text x="{x}" y="{y}" fill="{colour}" font-size="{size}"{more}>{_text(text)}</text>'


def _text(text: str) -> str:
    return escape(printable(text))
