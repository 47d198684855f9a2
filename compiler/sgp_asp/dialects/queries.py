"""A search pattern in either of the languages that have them."""

import re
from collections.abc import Sequence
from dataclasses import replace

from sgp_asp.diagnostics import Source, error
from sgp_asp.dialects.dialect import DIALECTS, SEMGREX, Choices, either
from sgp_asp.ir.keys import FirstOf
from sgp_asp.ir.query import Query
from sgp_asp.ir.values import AttributeOf, LabelOf, Value


def lower(
    source: Source,
    dialect: str | None = None,
    config: str | None = None,
    as_rule: bool = False,
    count_by: Sequence[str] = (),
) -> Query:
    """Without a `dialect`, a text that starts like `pattern {` is a Grew request and any other is Semgrex."""
    recognised = (each.name for each in DIALECTS if each.query_start and re.match(each.query_start, source.text))
    name = dialect or next(recognised, SEMGREX.name)
    for each in DIALECTS:
        if each.query and name in (each.name, *each.aliases):
            return each.query(source, Choices(config=config, as_rule=as_rule), count_by)
    hint = f"give --dialect {either([each.name for each in DIALECTS if each.query])}"
    raise error("R060", f"there is no pattern language `{name}`", hint=hint)


def semgrex_query(source: Source, choices: Choices, count_by: Sequence[str]) -> Query:
    if choices.config is not None:
        raise error("R060", "--config is for Grew requests", hint="leave it out with a Semgrex pattern")
    from sgp_asp.dialects.semgrex.patterns.query import query

    found = query(source, choices.as_rule)
    return replace(found, keys=tuple(FirstOf((_value_named(key, found),)) for key in count_by))


def split_keys(text: str) -> list[str]:
    """The keys between commas. A comma in brackets or quotes, as in `delta(X,Y)`, belongs to its key."""
    keys, depth = [""], 0
    for piece in re.findall(r'"(?:\\.|[^"\\])*"|(?<==)\s*/(?:\\.|[^/\\])*/|.', text, re.DOTALL):
        depth += (piece in ("(", "[", "{")) - (piece in (")", "]", "}"))
        if piece == "," and not depth:
            keys.append("")
        else:
            keys[-1] += piece
    return [key.strip() for key in keys]


def _value_named(key: str, query: Query) -> Value:
    """`o.lemma`, or just `lemma` for the first node."""
    name, _, attribute = key.partition(".")
    if name in query.nodes and attribute:
        return AttributeOf(name, query.attribute_named(attribute, None))
    if f"={name}" in query.edges() and attribute == "label":
        return LabelOf(f"={name}")
    if key.startswith("$") or (attribute == "label" and name not in ("feats", "misc", "comment", *query.nodes)):
        hint = "an edge's label is the `deprel` of its dependent; that of `>E:__=A` is `A.label`"
        raise error("R060", f"--count-by {key} is not a node of the pattern with an attribute", hint=hint)
    first = query.nodes or query.pattern.names
    if not first or name in query.nodes or (attribute and name not in ("feats", "misc", "comment")):
        hint = (
            f"write it like `{query.nodes[0]}.lemma`" if query.nodes else "name a node, as in `{}=a`, or give `lemma`"
        )
        raise error("R060", f"--count-by {key} is not a node of the pattern with an attribute", hint=hint)
    return AttributeOf(first[0], query.attribute_named(key, None))
