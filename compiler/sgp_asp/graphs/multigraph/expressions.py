"""Reading the extra columns of CoNLL-U Plus that Grew knows: PARSEME:MWE, FRSEMCOR:NOUN and those of Orféo.

A multiword expression or a noun's sense is a node without a position, with an edge to each of its words. `1:VID` on
one word and `1` on another make a node `[parseme=MWE, mwepos=VERB, label=VID]` with two edges `parseme=MWE`.
"""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from sgp_asp.graphs.multigraph.features import Features
from sgp_asp.treebank.sentence import Sentence

PARSEME, FRSEMCOR = "parseme", "frsemcor"
NODE_COLUMNS = {PARSEME: "PARSEME:MWE", FRSEMCOR: "FRSEMCOR:NOUN"}
"""The feature that marks each kind of node, and the column that holds such nodes."""
FEATURE_COLUMNS = {"_start": "ORFEO:START", "_stop": "ORFEO:STOP", "_speaker": "ORFEO:SPEAKER"}

_MEMBER = re.compile(r"([0-9]{1,9})(?:/([12]))?(?::(.+))?")
_FRENCH = re.compile(r"([^|]+)\|([^|-]+)(?:-([^|]+))?\|([^|]+)")
_EXAMPLES = {
    PARSEME: "write `1:VID` on the first word of an expression, `1` on its other words, and `*` elsewhere",
    FRSEMCOR: "write `Person` on a noun, or `1:Person` on the head of several words and `1` on the others",
}


class Expression(NamedTuple):
    """`members` are the line of each word, and the parts of the label of the edge to it."""

    name: str
    features: Features
    members: list[tuple[int, Features]]


def extra_cells(sentence: Sentence) -> dict[str, dict[int, str]]:
    """For each of these columns that the file has, its cells by the index of their line."""
    columns = sentence.columns or ()
    known = [name for name in (*NODE_COLUMNS.values(), *FEATURE_COLUMNS.values()) if name in columns]
    if not known:
        return {}
    rows = {index: row.split("\t") for index, row in enumerate(sentence.rows()) if row[:1] != "#"}
    return {name: {index: row[columns.index(name)].strip() for index, row in rows.items()} for name in known}


def expressions(sentence: Sentence, kind: str, cells: Mapping[int, str]) -> Iterator[Expression]:
    """The nodes in one column. `cells` are those of the words."""
    described: dict[int, Features] = {}
    members: dict[int, list[tuple[int, str | None, bool]]] = {}
    for index, cell in cells.items():
        for entry in () if cell in ("*", "_", "") else cell.split(";"):
            if found := _MEMBER.fullmatch(entry):
                number, part, description = int(found[1]), found[2], found[3]
            elif kind == FRSEMCOR and entry and ":" not in entry:
                # The sense of a single word has no number in the file.
                number, part, description = -len(members) - 1, None, entry
            else:
                raise sentence.error("G205", f"`{cell}` cannot be read as {NODE_COLUMNS[kind]}", index, _EXAMPLES[kind])
            members.setdefault(number, []).append((index, part, bool(description)))
            if description:
                features = _features(kind, description)
                if features is None or number in described:
                    problem = "is described twice" if features else f"has the malformed description `{description}`"
                    raise sentence.error("G205", f"expression {number} {problem}", index, _EXAMPLES[kind])
                described[number] = features
    for rank, (number, words) in enumerate(members.items(), 1):
        if number not in described:
            raise sentence.error("G205", f"no word says what expression {number} is", words[0][0], _EXAMPLES[kind])
        features = described[number]
        edges = [(index, _label(kind, features, part, is_head)) for index, part, is_head in words]
        yield Expression(f"{kind.upper()}_{number if kind == PARSEME else rank}", features, edges)


def _features(kind: str, description: str) -> Features | None:
    """PARSEME gives a category, such as `VID`. PARSEME-FR gives `tag|kind-label|criterion`, with `_` for none."""
    if kind == FRSEMCOR:
        return {FRSEMCOR: description}
    if "|" not in description:
        return {PARSEME: "MWE", "mwepos": "VERB", "label": description}
    if not (found := _FRENCH.fullmatch(description)):
        return None
    pairs = zip(("mwepos", PARSEME, "label", "criterion"), found.groups(), strict=True)
    return {name: value for name, value in pairs if name == PARSEME or value not in (None, "_")}


def _label(kind: str, features: Features, part: str | None, is_head: bool) -> Features:
    if kind == FRSEMCOR:
        return {FRSEMCOR: "head" if is_head else "yes"}
    return {PARSEME: features[PARSEME]} | ({"proj": part} if part else {})
