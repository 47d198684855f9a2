"""The encodings, which no type checker reads, know every operation."""

import pytest

from sgp_asp import resources
from sgp_asp.asp.operations import OPERATIONS


@pytest.mark.parametrize("name", OPERATIONS)
def test_an_operation_is_unpacked_and_used(name):
    assert f"does(Sentence, Match, {name}(" in resources.encoding("proposals")
    assert f" {name}(Sentence, Match, " in "".join(map(resources.encoding, ("choose", "words", "operations")))
