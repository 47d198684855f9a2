"""DepEdit's names for the attributes of a token."""

from sgp_asp.diagnostics import Span, error, nearest
from sgp_asp.graphs.tokens.graph import COLUMNS, ENHANCED_ATTRIBUTES, STORAGE

ATTRIBUTE_OF_FIELD = {
    **{name: name for name in (*COLUMNS[1:], *STORAGE, *ENHANCED_ATTRIBUTES, "position")},
    "num": "id",
    "text": "form",
    "pos": "upos",
    "upostag": "upos",
    "cpos": "xpos",
    "xpostag": "xpos",
    "morph": "feats",
    "func": "deprel",
    "head2": "deps",
    "func2": "misc",
}
_FALSE_FRIENDS = {"id": "num", "word": "form", "tag": "xpos"}


def attribute_of(field: str, where: Span) -> str:
    if field not in ATTRIBUTE_OF_FIELD:
        close = _FALSE_FRIENDS.get(field) or nearest(field, ATTRIBUTE_OF_FIELD)
        hint = f"did you mean `{close}`?" if close else f"the fields are {', '.join(sorted(ATTRIBUTE_OF_FIELD))}"
        raise error("D004", f"there is no field `{field}`", where, hint)
    return ATTRIBUTE_OF_FIELD[field]


def node_name(written: str) -> str:
    """The variable of a node. `#01` is `#1`."""
    return f"#{int(written[1:])}"
