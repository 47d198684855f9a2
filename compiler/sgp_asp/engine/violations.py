"""A place where a sentence has what a `forbid` line forbids."""

from sgp_asp.diagnostics import printable
from sgp_asp.records import dataclass, field


@dataclass(frozen=True, kw_only=True, slots=True)
class ForbiddenMatch:
    """`line` is that of the first named word. `nodes` has the ID for each name, as text if it is an empty node."""

    name: str
    message: str
    file: str
    line: int
    sentence: int
    sent_id: str | None
    nodes: dict[str, int | str] = field(hash=False)
    forms: dict[str, str] = field(hash=False)
    conllu: str = field(repr=False)
    """The sentence as the stage of the `forbid` received it."""

    @property
    def words(self) -> str:
        """Such as: head 3 `is`, dependent 1 `he`."""
        return ", ".join(f"{name} {node} `{self.forms[name]}`" for name, node in self.nodes.items())

    def __str__(self) -> str:
        details = "; ".join(filter(None, (self.words, self.sent_id and f"in {self.sent_id}")))
        return printable(f"{self.file}:{self.line}: {self.name}: {self.message}" + f" ({details})" * bool(details))
