"""Random patterns over the whole IR, and random graphs to match them in."""

from sgp_asp.graphs.graph import Graph
from sgp_asp.ir.descriptions import ANYTHING, AllOf, AnyOf, Equals, Except, Has, Matches, OneOf, Unlike
from sgp_asp.ir.patterns import (
    And,
    Closer,
    Compare,
    Distance,
    Distinct,
    Edge,
    Lookup,
    Not,
    Or,
    Path,
    Pattern,
    Same,
    Word,
)
from sgp_asp.ir.values import AttributeOf, Cell, Derived, Group, LabelOf, Table, Text

TAGS, LABELS, NUMBERS = ["N", "NP", "V", 'q"\\%'], ["a", "b", "a:b"], ["1", "2", "10", "-3", "2.5", "x"]
TABLE = Table("t", ("tag", "label"), (("N", "a"), ("N", "b"), ("V", "N"), ("Z", "a")))


class Tangle(Graph):
    """A graph with cycles, loops and parallel edges."""

    def __init__(self, rng):
        self.size = size = rng.randint(1, 5)
        self.columns = {
            "tag": [rng.choice([*TAGS, None]) for _ in range(size)],
            "level": [rng.choice([*NUMBERS, None]) for _ in range(size)],
            "place": [rng.choice(["1", "2", "3", None]) for _ in range(size)],
        }
        edges = {(rng.randrange(size), rng.randrange(size), rng.choice(LABELS)) for _ in range(rng.randint(0, 7))}
        self.links = sorted(edges)

    def nodes(self):
        return range(self.size)

    def column(self, attribute):
        return self.columns[attribute]

    def edges(self, layer):
        return self.links

    set = node_id = snapshot = text = coverage = None


def value_test(rng, texts):
    text = rng.choice(texts)
    choices = [Matches("[Na].*"), OneOf(frozenset(rng.sample(texts, 2))), Except(Equals(text))]
    return rng.choice([Equals(text), Equals(text), ANYTHING, ANYTHING, *choices])


def description(rng, depth=1):
    if depth == 0 or rng.random() < 0.6:
        return Has("tag", value_test(rng, TAGS)) if rng.random() < 0.8 else Has("level", value_test(rng, NUMBERS))
    parts = description(rng, depth - 1), description(rng, depth - 1)
    return rng.choice([AllOf(parts), AnyOf(parts), Unlike(parts[0]), AllOf(())])


def atom(rng):
    x, y, z = (rng.choice("abcd") for _ in range(3))
    tag = AttributeOf(x, "tag")
    least = rng.choice([0, 1, 1, 2])
    kinds = [
        *[lambda: Word(x, description(rng))] * 4,
        *[lambda: Edge(x, y, value_test(rng, LABELS))] * 5,
        lambda: Path(x, y, least, rng.choice([None, least, 3]), value_test(rng, LABELS)),
        lambda: Distance(
            x, y, rng.choice([None, -1, 1, 1]), rng.choice([None, 1, 2]), rng.choice([None, None, "place"])
        ),
        lambda: rng.choice([Closer(x, y, z), Same(x, y), Distinct((x, y, z)), Distinct((x, y))]),
        lambda: Compare(
            rng.choice([tag, Derived(tag, Group("(.).*", 1)), Text("N")]),
            rng.choice(["=", "!="]),
            rng.choice([AttributeOf(y, "tag"), Text("N")]),
        ),
        lambda: Compare(
            rng.choice([AttributeOf(x, "level"), Text("2")]),
            rng.choice(["<", "<=", ">", ">="]),
            rng.choice([AttributeOf(y, "level"), Text("2.0")]),
        ),
        lambda: Lookup("row", TABLE, rng.choice([((0, tag),), ((0, tag), (1, Text("a"))), ((1, Text("a")),), ()])),
        lambda: And((Lookup("row", TABLE, ((0, tag),)), Compare(Cell("row", TABLE, 1), "!=", AttributeOf(y, "tag")))),
        lambda: And((Edge(x, y, ANYTHING, "e"), Lookup("row", TABLE, ((1, LabelOf("e")),)))),
        lambda: And((Edge(x, y, ANYTHING, "e"), Edge(y, z, ANYTHING, "f"), Compare(LabelOf("e"), "=", LabelOf("f")))),
    ]
    return rng.choice(kinds)()


def condition(rng, depth):
    roll = rng.random()
    if depth == 0 or roll < 0.65:
        return atom(rng)
    parts = [And(tuple(condition(rng, depth - 1) for _ in range(rng.randint(1, 2)))) for _ in range(2)]
    if roll < 0.8:
        return Not(parts[0])
    return Or(tuple(parts)) if roll < 0.93 else Or((parts[0], Not(parts[0])))


def pattern(rng):
    names = tuple(rng.sample(["a", "b", "c", "d", "e", "row"], rng.randint(0, 4)))
    return Pattern(names, tuple(condition(rng, 2) for _ in range(rng.randint(1, 4))))


def look_alike(rng, model):
    """A pattern of the same shape with other constants."""

    def varied(part):
        if isinstance(part, Word):
            return Word(part.node, description(rng))
        return Edge(part.head, part.dependent, value_test(rng, LABELS), part.name) if isinstance(part, Edge) else part

    return Pattern(model.names, tuple(map(varied, model.conditions)))
