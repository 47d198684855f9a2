"""Writing rules in DepEdit's language."""

from sgp_asp.dialects.printing import literal_regex
from sgp_asp.ir.starters import PLACEHOLDER, Configuration


def starter(found: Configuration) -> str:
    """For example, `upos=/VERB/;upos=/NOUN/&func=/suj/  #1>#2  #2:func=NEW`, with tabs between the columns."""
    head, dependent = (
        f"{found.column}={literal_regex(tag)}" if tag else "form=/.*/" for tag in (found.head, found.dependent)
    )
    if found.label is None:
        return f"{head};{dependent}&func=/_/\t#1.#2\t#1>#2;#2:func={PLACEHOLDER}"
    return f"{head};{dependent}&func={literal_regex(found.label)}\t#1>#2\t#2:func={PLACEHOLDER}"
