"""What a starter rule is made from. A report offers one for each kind of edge that no rule converts."""

from collections.abc import Callable
from typing import NamedTuple

PLACEHOLDER = "NEW"
"""The label that a starter rule writes, for the user to replace."""


class Configuration(NamedTuple):
    """An edge by its label and the tags of its ends, which are values of `column`; a tag is None if it is missing.

    A `label` of None stands for an unattached word, and `head` is then the tag of the word before it.
    """

    column: str
    head: str | None
    label: str | None
    dependent: str | None


Starter = Callable[[Configuration], str]
