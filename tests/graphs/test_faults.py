import pytest

from sgp_asp.graphs.faults import UNATTACHED, cycles, is_forest

CYCLES = {
    "a tree": ([2, 0, 2], []),
    "an unattached word": ([UNATTACHED, 1], []),
    "its own head": ([0, 2], [[2]]),
    "entered from outside": ([3, 3, 2], [[2, 3]]),
    "two": ([2, 1, 5, 3, 4], [[1, 2], [3, 5, 4]]),
}
FORESTS = {
    "two trees": ([("0", "1"), ("1", "1.1"), ("3", "2")], True),
    "two heads": ([("0", "1"), ("2", "1")], False),
    "a cycle": ([("1", "2"), ("2", "1")], False),
}


@pytest.mark.parametrize(("heads", "expected"), CYCLES.values(), ids=CYCLES)
def test_cycles(heads, expected):
    assert cycles([UNATTACHED, *heads]) == expected


@pytest.mark.parametrize(("edges", "expected"), FORESTS.values(), ids=FORESTS)
def test_is_forest(edges, expected):
    assert is_forest(edges) is expected
