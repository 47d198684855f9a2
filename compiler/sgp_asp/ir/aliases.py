"""Second variables for a node's word, which let an action depend on the branch of the pattern that matched."""

from sgp_asp.ir.patterns import Pattern, node_slots

_PREFIX = "#as "


def alias(name: str, role: str) -> str:
    """A variable for the node's word that is bound only in the matches where the word has this role."""
    return f"{_PREFIX}{role} {name}"


def unaliased(name: str) -> str:
    """The node that a variable is an alias of, or else the variable."""
    return name.split(" ", 2)[2] if name.startswith(_PREFIX) else name


def shown_slots(pattern: Pattern) -> dict[str, int]:
    """The `node_slots` that a user is told of: all but the aliases."""
    return {name: slot for name, slot in node_slots(pattern).items() if name == unaliased(name)}
