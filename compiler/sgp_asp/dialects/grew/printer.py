"""Writing rules in Grew's language."""

import re

from sgp_asp.ir.starters import PLACEHOLDER, Configuration


def starter(found: Configuration) -> str:
    """For example, a rule with the commands `del_edge e; add_edge H -[NEW]-> D`."""

    def quoted(text: str) -> str:
        return '"' + re.sub(r'["\\]', r"\\\g<0>", text) + '"'

    head, dependent = (f"[{found.column}={quoted(tag)}]" if tag else "[form]" for tag in (found.head, found.dependent))
    name = re.sub(r"[^a-z0-9]+", "_", f"new {found.head} {found.label or 'attach'} {found.dependent}".lower())
    nodes = f"rule {name} {{\n  pattern {{ H {head}; D {dependent};"
    if found.label is None:
        return f"{nodes} H < D }}\n  without {{ * -> D }}\n  commands {{ add_edge H -[{PLACEHOLDER}]-> D }}\n}}"
    label = found.label if re.fullmatch(r"[a-z]\w*([:@]\w+)*", found.label) else quoted(found.label)
    return f"{nodes} e: H -[{label}]-> D }}\n  commands {{ del_edge e; add_edge H -[{PLACEHOLDER}]-> D }}\n}}"
