"""Writing rules in the `.rules` language."""

import re

from sgp_asp.dialects.printing import literal_regex
from sgp_asp.ir.starters import PLACEHOLDER, Configuration


def starter(found: Configuration) -> str:
    """For example, `{upos:VERB}=1 >suj {upos:NOUN}=2 => {}=1 >NEW {}=2`."""

    def value(text: str) -> str:
        return text if re.fullmatch(r"[^\W\d]\w*(:\w+)*", text) else literal_regex(text)

    head, dependent = (f"{{{found.column}:{value(tag)}}}" if tag else "{}" for tag in (found.head, found.dependent))
    relation = "." if found.label is None else f">{value(found.label)}"
    return f"{head}=1 {relation} {dependent}=2 => {{}}=1 >{PLACEHOLDER} {{}}=2"
