"""A dependency tree for the terminal: a line a word, with the arcs in the left margin.

    ┌>──  1  The    DET   det    2
  ┌>┴───  2  dog    NOUN  nsubj  3
  └─────  3  barks  VERB  root   0

The arcs come first so that wide and right-to-left letters cannot bend them.
"""

from collections.abc import Collection, Iterator, Sequence

from rich.cells import cell_len

from sgp_asp.diagnostics import printable
from sgp_asp.treebank.rows import ABSENT, Row, attachments

# Past this many nested arcs the margin would fill the screen, and the head column has to do.
_MOST_LANES = 30
# A long word pushes its own line aside instead of widening the column for all.
_WIDEST_COLUMN = 24
# By whether the lane goes on upward and downward, and whether a line comes from the left.
_JOINTS = {
    (False, False, False): "─",
    (False, False, True): "─",
    (False, True, False): "┌",
    (False, True, True): "┬",
    (True, False, False): "└",
    (True, False, True): "┴",
    (True, True, False): "├",
    (True, True, True): "┼",
}


def draw(rows: Sequence[Row], marked: Collection[str] = ()) -> list[str]:
    """One line for each row: arcs, a `*` if its ID is `marked`, then ID, form, tags, label and head."""
    table = [[printable(cell) for cell in (row.form, tags(row), row.deprel, row.head)] for row in rows]
    widths = [min(max(map(cell_len, column)), _WIDEST_COLUMN) for column in zip(*table, strict=True)]
    id_width = max((len(row.id) for row in rows), default=0)
    lines = []
    for row, margin, cells in zip(rows, _margins(rows), table, strict=True):
        padded = "  ".join(cell + " " * (width - cell_len(cell)) for cell, width in zip(cells, widths, strict=True))
        flag = "*" if row.id in marked else " "
        lines.append(f"{margin} {flag}{printable(row.id):>{id_width}}  {padded}".rstrip())
    return lines


def draw_difference(expected: Sequence[Row], actual: Sequence[Row], marked: Collection[str]) -> list[str]:
    """The tree that was expected above the one that came out, or only the latter if they are equal."""
    trees = {"got:": actual} if expected == actual else {"expected:": expected, "got:": actual}
    return [line for title, rows in trees.items() for line in (title, *(f"  {each}" for each in draw(rows, marked)))]


def tags(row: Row) -> str:
    """UPOS and XPOS, without one that is missing or repeats the other."""
    return "/".join(dict.fromkeys(tag for tag in (row.upos, row.xpos) if tag != ABSENT)) or ABSENT


def _margins(rows: Sequence[Row]) -> list[str]:
    position = {row.id: index for index, row in enumerate(rows)}
    dependents: dict[int, list[int]] = {}
    for index, row in enumerate(rows):
        for head_id, _ in attachments(row):
            if head_id in position:
                dependents.setdefault(position[head_id], []).append(index)
    lanes = _lanes(dependents, len(rows))
    count = max(lanes.values(), default=0)
    if count > _MOST_LANES:
        return [""] * len(rows)
    grid = [[" "] * (2 * count + 1 if count else 0) for _ in rows]
    for head in sorted(lanes, key=lambda head: -lanes[head]):
        _draw_lane(grid, 2 * (count - lanes[head]), head, dependents[head])
    return ["".join(cells) for cells in grid]


def _lanes(dependents: dict[int, list[int]], length: int) -> dict[int, int]:
    """All arcs of a head share a lane, which lies outside those already taken along its way."""
    taken = [0] * length
    lanes = {}
    for head in _bottom_up(dependents):
        start, end = min(head, *dependents[head]), max(head, *dependents[head]) + 1
        lanes[head] = max(taken[start:end]) + 1
        taken[start:end] = [lanes[head]] * (end - start)
    return lanes


def _bottom_up(dependents: dict[int, list[int]]) -> Iterator[int]:
    """Each head once, after the heads below it as far as cycles allow."""
    seen = set()
    stack = [(head, False) for head in dependents]
    while stack:
        head, finished = stack.pop()
        if finished:
            yield head
        elif head in dependents and head not in seen:
            seen.add(head)
            stack += [(head, True), *((below, False) for below in dependents[head])]


def _draw_lane(grid: list[list[str]], column: int, head: int, dependents: list[int]) -> None:
    ends = {head, *dependents}
    first, last = min(ends), max(ends)
    for index in range(first, last + 1):
        cells = grid[index]
        if index not in ends:
            cells[column] = "│"
            continue
        joint = _JOINTS[index > first, index < last, cells[column] != " "]
        cells[column:] = [joint, ">" if index in dependents else "─", *"─" * (len(cells) - column - 2)]
