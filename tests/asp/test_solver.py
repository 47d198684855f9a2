import pytest

from sgp_asp.asp.solver import solve_numbers


@pytest.mark.parametrize("width", [1, 30, 31, 32, 63, 64, 65, 1000])
@pytest.mark.parametrize("atoms", [0, 1, 3])
def test_an_answer_is_read_whole_however_long_its_atoms_are(width, atoms):
    numbers = list(range(1000, 1000 + width))
    program = f"found(N,{','.join(map(str, numbers))}) :- N = 1..{atoms}."
    assert sorted(solve_numbers(program, {}, "found")) == [[n, *numbers] for n in range(1, atoms + 1)]


def test_facts_are_tuples_in_parentheses():
    program = "found(X) :- given(X). #show found/1."
    assert solve_numbers(program, {("given", 1): ["(5)"]}, "found") == [[5]]
    with pytest.raises(ValueError, match="parentheses"):
        solve_numbers(program, {("given", 1): ["5"]}, "found")
