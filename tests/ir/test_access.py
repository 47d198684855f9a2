"""What a pattern reads, and that renaming reaches every variable."""

import pytest

from sgp_asp.diagnostics import NOWHERE
from sgp_asp.ir import logic
from sgp_asp.ir import patterns as p
from sgp_asp.ir.access import AttributeRead, EdgeRead, LabelRead, OrderRead, reads
from sgp_asp.ir.descriptions import Equals, Has, Unlike
from sgp_asp.ir.values import AttributeOf, Cell, LabelOf, Table

OBJ, NOUN = Equals("obj"), Equals("NOUN")
EDGE = p.Edge("x", "y", OBJ, "e")
TABLE = Table("verbs", ("lemma",), (("go",),))

READS = {
    "a test": (p.Word("x", Has("upos", NOUN)), [AttributeRead("x", "upos", NOWHERE, NOUN, True)]),
    "two negations cancel": (
        p.Not(p.Word("x", Unlike(Has("upos", NOUN)))),
        [AttributeRead("x", "upos", NOWHERE, NOUN, True)],
    ),
    "a denied edge": (p.Not(EDGE), [EdgeRead("basic", OBJ, NOWHERE, False, EDGE)]),
    "a path": (p.Path("x", "y", label=OBJ), [EdgeRead("basic", OBJ, NOWHERE, True, None)]),
    "order": (p.Or((p.Distance("x", "y", scale="slot"), p.Closer("x", "y", "z"))), [OrderRead("slot"), OrderRead()]),
    "identity": (p.And((p.Same("x", "y"), p.Distinct(("x", "z")))), []),
    "a comparison": (
        p.Compare(AttributeOf("x", "lemma"), "=", LabelOf("e")),
        [AttributeRead("x", "lemma", NOWHERE), LabelRead("e")],
    ),
    "a lookup": (
        p.Lookup("row", TABLE, ((0, AttributeOf("x", "lemma")), (0, Cell("other", TABLE, 0)))),
        [AttributeRead("x", "lemma", NOWHERE, key_of=(TABLE, 0))],
    ),
}


@pytest.mark.parametrize(("condition", "expected"), READS.values(), ids=READS)
def test_what_is_read(condition, expected):
    assert list(reads(condition)) == expected


@pytest.mark.parametrize("condition", [condition for condition, _ in READS.values()], ids=READS)
def test_renaming_reaches_every_variable(condition):
    names = {name: name.upper() for name in p.mentioned(condition)}
    assert list(p.mentioned(logic.renamed(condition, names))) == list(names.values())
