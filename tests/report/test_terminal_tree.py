"""Trees in the terminal."""

import pytest

from sgp_asp.report.terminal_tree import draw
from sgp_asp.treebank.rows import parse_rows
from support import conllu

MARGINS = {
    "tree": ("a/X/2/p b/X/3/q c/X/0/root", ["  ┌>─", "┌>┴──", "└────"]),
    "crossing": ("a/X/3/p b/X/4/q c/X/0/root d/X/3/r", ["┌>───", "│ ┌>─", "├─│──", "└>┴──"]),
    "forest": ("a/X/0/root b/X/_/_ c/X/4/p d/X/0/root", ["   ", "   ", "┌>─", "└──"]),
    "cycle": ("a/X/2/p b/X/1/q", ["┌─┬>─", "└>┴──"]),
    "two heads": ("a/X/0/root b/X/1|3/p|q c/X/_/_", ["┌────", "└>┬>─", "  └──"]),
    "no such head": ("a/X/9/p b/X/1/q", ["┌──", "└>─"]),
}


@pytest.mark.parametrize(("sentence", "margins"), MARGINS.values(), ids=list(MARGINS))
def test_arcs(sentence, margins):
    assert [line[: len(margins[0])] for line in draw(parse_rows(conllu(sentence)))] == margins


def test_columns_line_up_for_wide_letters_and_marks_show():
    lines = draw(parse_rows(conllu("犬/N/2/nsubj barks/V/0/root")), {"2"})
    assert lines == ["┌>─  1  犬     N  nsubj  2", "└── *2  barks  V  root   0"]


def test_control_characters_are_spelled_out():
    (line,) = draw(parse_rows(conllu("a\x1b[2J/\x07/0/\u202e")))
    assert line.split() == ["1", r"a\x1b[2J", r"\x07", r"\u202e", "0"]


def test_a_very_deep_tree_is_listed_without_arcs():
    lines = draw(parse_rows(conllu(" ".join(f"w/X/{head}/dep" for head in range(900)))))
    assert len(lines) == 900
    assert lines[-1].split() == ["900", "w", "X", "dep", "899"]
