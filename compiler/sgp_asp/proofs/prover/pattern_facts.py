"""Patterns as the facts that encodings/check/conditions.lp reads.

`{upos:VERB}=v > {}=o` as pattern 1 becomes `tests(0,"upos",0). governs(1).`, which number two conditions, and
`requires(1,0,(0,nil)). requires(1,1,(0,(1,nil))).`, which ask them of variable 0 and of the variables 0 and 1.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple, assert_never

from sgp_asp.graphs import graph
from sgp_asp.ir import logic
from sgp_asp.ir import patterns as ir
from sgp_asp.ir.descriptions import AllOf, AnyOf, Anything, Description, Equals, Except, Has, OneOf, Unlike
from sgp_asp.ir.patterns import conjuncts, mentioned
from sgp_asp.ir.values import AttributeOf, Cell, Joined, Table, Text, Value, readings, variable_of
from sgp_asp.proofs.prover.edge_labels import ENHANCED_LABEL
from sgp_asp.proofs.prover.value_facts import MOST_WORDS, ValueFacts
from sgp_asp.proofs.values.domains import labelled

_UNBOUNDED = 1_000_000
_MIRRORED = {">": "<", ">=": "<="}


class Asked(NamedTuple):
    """A numbered condition, asked about these variables."""

    number: int
    arguments: tuple[str, ...]


def _list(indexes: Iterable[int]) -> str:
    items = [f"({index}," for index in indexes]
    return f"{''.join(items)}nil{')' * len(items)}"


class ConditionFacts:
    """The conditions of any number of patterns. Those that differ only in their variables are stated once."""

    def __init__(self) -> None:
        self.vocabulary = ValueFacts()
        self.facts: list[str] = []
        self.longest = 2
        """Paths of this length and more need not be told apart."""
        self.widest = 0
        """Nor distances of this many words and more; 0 if only the order matters."""
        self.ordered = False
        self.nearest = False
        self.lines = False
        """Whether a condition asks which line follows which, empty nodes included."""
        self.stretch = 0
        """How many unnamed words the bounds on paths and distances may call for."""
        self.widths: set[tuple[int, int]] = set()
        """For each condition, over how many words and how many rows it is asked at once."""
        self._numbers: dict[object, int] = {}

    def number(
        self,
        predicate: str,
        details: Sequence[object] = (),
        parts: Sequence[tuple[int, str]] = (),
        told_apart_by: object = None,
    ) -> int:
        key = predicate, tuple(details), tuple(parts), told_apart_by
        if key not in self._numbers:
            number = self._numbers[key] = len(self._numbers)
            stated = [f"{predicate}({','.join(map(str, (number, *details)))})."]
            self.facts.append(" ".join(stated + [f"part({number},{part},{picks})." for part, picks in parts]))
        return self._numbers[key]


class PatternEncoder:
    """Encodes one pattern without edge names. `read` are the values that its rule goes on to use."""

    def __init__(self, conditions: ConditionFacts, pattern: ir.Pattern, read: Iterable[Value] = ()) -> None:
        self._all = conditions
        self._vocabulary = conditions.vocabulary
        whole = ir.And(pattern.conditions)
        atoms = list(ir.atoms(whole))
        self.tables: dict[str, Table] = {atom.row: atom.table for atom in atoms if isinstance(atom, ir.Lookup)}
        values = [*read, *(value for atom in atoms for value in ir.values_of(atom))]
        self._row_uses = Counter(atom.row for atom in atoms if isinstance(atom, ir.Lookup))
        self._row_uses.update(part.row for value in values for part in readings(value) if isinstance(part, Cell))
        self._local: frozenset[str] = frozenset()
        self._required = self._conjunction(pattern.conditions, frozenset(pattern.names), 0)
        used = dict.fromkeys([*pattern.names, *(name for node in self._required for name in node.arguments)])
        self.words = [name for name in used if name not in self.tables]
        self.rows = [name for name in used if name in self.tables and self._is_needed(name)]
        # Rows count down from -1, so that no row has the index of another pattern's word.
        self.indexes = {name: index for index, name in enumerate(self.words)}
        self.indexes |= {name: -1 - index for index, name in enumerate(self.rows)}

    def _is_needed(self, row: str) -> bool:
        return self._row_uses[row] > 1 or any(row in node.arguments for node in self._required)

    def facts(self, name: str) -> Iterator[str]:
        for node in dict.fromkeys(self._required):
            yield f"requires({name},{node.number},{_list(map(self.indexes.__getitem__, node.arguments))})."
        for row in self.rows:
            yield f"row_variable({name},{self.indexes[row]},{self._vocabulary.table(self.tables[row])})."

    def assumptions(self) -> Iterator[str]:
        """The facts for a pattern without variables, whose conditions hold of the sentence as a whole."""
        return (f"assumed({node.number})." for node in dict.fromkeys(self._required))

    def about(self, word: str, conditions: Sequence[ir.Condition]) -> str:
        """Conditions on any `word` and on the pattern's variables, as their number and the picks of those variables."""
        body = self._combine("all_of", self._conjunction(conditions, frozenset([word, *self.indexes]), 2))
        others = [name for name in body.arguments if name != word]
        picks = _list(map([word, *others].index, body.arguments))
        number = self._all.number("all_of", parts=[(body.number, picks)])
        return f"{number},{_list(map(self.indexes.__getitem__, others))}"

    # `outer` holds the variables that are bound further out, and `depth` counts the negations on the way here.
    # Outside all negations nothing is quantified: those variables become variables of the match.

    def _condition(self, condition: ir.Condition, outer: frozenset[str], depth: int) -> Asked:
        if isinstance(condition, ir.Not):
            return self._not(self._condition(condition.part, outer, depth + 1))
        if isinstance(condition, ir.Or):
            return self._combine("any_of", [self._condition(part, outer, depth) for part in condition.parts])
        return self._combine("all_of", self._conjunction([condition], outer, depth))

    def _conjunction(self, conditions: Iterable[ir.Condition], outer: frozenset[str], depth: int) -> list[Asked]:
        # A variable that only some branches of a choice bind is, in the others, local to a negation that mentions it.
        parts = logic.moved_into_branches(tuple(conjuncts(*conditions)), outer)
        mentions = Counter(name for part in parts for name in mentioned(part))
        direct = {name for part in parts if not isinstance(part, ir.Or) for name in logic.bound(part)}
        positive = logic.bound(ir.And(parts)) - outer
        own = [name for name, count in mentions.items() if name in positive and (count > 1 or name in direct)]
        before = self._local
        self._local = before.union(own) if depth else before
        nodes: list[Asked] = []
        for part in parts:
            if isinstance(part, ir.Or | ir.Not):
                nodes.append(self._condition(part, outer.union(own), depth))
            elif not isinstance(part, ir.And):
                nodes += self._atom(part)
        if depth:
            nodes = self._quantify(own, nodes, hideable=depth % 2 == 0)
        self._local = before
        return nodes

    def _quantify(self, names: list[str], nodes: list[Asked], hideable: bool) -> list[Asked]:
        """Binds each variable over just the parts that mention it, which keeps grounding small."""

        def neighbours(name: str) -> int:
            return len({other for node in nodes if name in node.arguments for other in node.arguments} & self._local)

        pending = names[::-1]
        while pending:
            pending.remove(name := min(pending, key=neighbours))
            inside = [node for node in nodes if name in node.arguments]
            if not inside:
                continue
            body = self._combine("all_of", inside)
            arguments = tuple(other for other in body.arguments if other != name)
            sort = self._vocabulary.table(self.tables[name]) if name in self.tables else "word"
            picks = _list(map((name, *arguments).index, body.arguments))
            number = self._all.number("exists", [sort], [(body.number, picks)])
            if hideable and sort == "word":
                self._all.facts.append(f"hideable({number}).")
                self._vocabulary.doubts.append("a negation stands inside another")
            nodes = [*(node for node in nodes if name not in node.arguments), Asked(number, arguments)]
        return nodes

    def _combine(self, predicate: str, nodes: Sequence[Asked]) -> Asked:
        if len(nodes) == 1 and predicate != "negation":
            return nodes[0]
        arguments = tuple(dict.fromkeys(name for node in nodes for name in node.arguments))
        local, rows = self._local.intersection(arguments), 1
        for row in local & self.tables.keys():
            rows *= len(self.tables[row].rows)
        self._all.widths.add((len(local - self.tables.keys()), rows))
        parts = [(node.number, _list(map(arguments.index, node.arguments))) for node in nodes]
        return Asked(self._all.number(predicate, parts=parts), arguments)

    def _not(self, node: Asked) -> Asked:
        return self._combine("negation", [node])

    def _leaf(self, predicate: str, arguments: Iterable[str], *details: object) -> Asked:
        return Asked(self._all.number(predicate, details), tuple(arguments))

    def _undecidable(self, atom: ir.Atom, reason: str) -> Asked:
        self._vocabulary.doubts.insert(0, reason)
        names = tuple(dict.fromkeys(ir.variables(atom)))
        shape = logic.renamed(atom, {name: str(index) for index, name in enumerate(names)})
        return Asked(self._all.number("undecidable", told_apart_by=shape), names)

    def _atom(self, atom: ir.Atom) -> list[Asked]:
        match atom:
            case ir.Edge() if atom.layer.startswith(ENHANCED_LABEL):
                return [self._leaf("enhances_as", ir.variables(atom), self._vocabulary.attribute(atom.layer))]
            case ir.Edge(layer=graph.ENHANCED):
                return [self._leaf("enhances_with", ir.variables(atom), self._vocabulary.enhanced_test(atom.label))]
            case ir.Edge() | ir.Path() if atom.layer not in (graph.BASIC, graph.ENHANCED):
                return [self._undecidable(atom, f"a condition is about {atom.layer} edges")]
            case ir.Word():
                parts = atom.description.parts if isinstance(atom.description, AllOf) else [atom.description]
                return [self._description(atom.node, part) for part in parts]
            case ir.Edge():
                edge = self._leaf("governs", (atom.head, atom.dependent))
                if isinstance(atom.label, Anything):
                    return [edge]
                return [edge, self._description(atom.dependent, labelled(atom.label))]
            case ir.Path():
                return [self._path(atom)]
            case ir.Distance():
                return [self._distance(atom)]
            case ir.Closer():
                self._all.ordered = self._all.nearest = True
                return [self._leaf("is_closer", ir.variables(atom))]
            case ir.Same():
                return [self._leaf("identical", ir.variables(atom))]
            case ir.Distinct():
                return [self._not(self._leaf("identical", pair)) for pair in combinations(atom.nodes, 2)]
            case ir.Compare():
                return [self._comparison(atom)]
            case ir.Lookup():
                return self._lookup(atom)
            case _:
                assert_never(atom)

    def _description(self, word: str, description: Description) -> Asked:
        match description:
            case Unlike(part):
                return self._not(self._description(word, part))
            case AllOf(parts):
                return self._combine("all_of", [self._description(word, part) for part in parts])
            case AnyOf(parts):
                return self._combine("any_of", [self._description(word, part) for part in parts])
            case Has():
                return self._has(word, description)
            case _:
                assert_never(description)

    def _has(self, word: str, description: Has) -> Asked:
        attribute, test = description.attribute, description.test
        if (attribute, test) == ("head", Equals("0")):
            return self._leaf("is_root", [word])
        if isinstance(test, Except):
            return self._description(word, AllOf((Has(attribute, Anything()), Unlike(Has(attribute, test.test)))))
        name = self._vocabulary.attribute(attribute)
        if isinstance(test, Anything):
            return self._leaf("has_value", [word], name)
        return self._leaf("tests", [word], name, self._vocabulary.test(attribute, test))

    def _path(self, path: ir.Path) -> Asked:
        longest = max(path.least, 0 if path.most is None else path.most + 1)
        if longest > MOST_WORDS:
            return self._undecidable(path, f"a path is bounded at more than {MOST_WORDS} steps")
        self._all.longest = max(self._all.longest, longest)
        self._all.stretch = max(self._all.stretch, longest - 1)
        most = _UNBOUNDED if path.most is None else path.most
        if path.layer != graph.BASIC:
            test = self._vocabulary.enhanced_test(path.label)
            walk = self._leaf("leads", (path.top, path.bottom), test, path.least, most)
            self._all.facts.append(f"hideable({walk.number}).")
            return walk
        anything = isinstance(path.label, Anything)
        label = "any" if anything else self._description(path.bottom, labelled(path.label)).number
        return self._leaf("dominates", (path.top, path.bottom), label, path.least, most)

    def _distance(self, atom: ir.Distance) -> Asked:
        if atom.scale == "line" and {atom.least, atom.most} in ({1}, {-1}):
            self._all.ordered = self._all.lines = True
            self._all.widest = max(self._all.widest, 2)
            return self._leaf("next_line", (atom.left, atom.right)[:: atom.least])
        is_order = (atom.least, atom.most) in ((1, None), (None, -1))
        if atom.scale not in (None, "id") and not (atom.scale == "line" and is_order):
            return self._undecidable(atom, f"a distance is measured in {atom.scale}")
        least = -_UNBOUNDED if atom.least is None else atom.least
        most = _UNBOUNDED if atom.most is None else atom.most
        if any(MOST_WORDS < abs(bound) != _UNBOUNDED for bound in (least, most)):
            return self._undecidable(atom, f"a distance is bounded at more than {MOST_WORDS} words")
        self._all.ordered = True
        ways = [((atom.left, atom.right), max(1, least), most), ((atom.right, atom.left), max(1, -most), -least)]
        nodes = [self._ahead(*way) for way in ways if way[1] <= way[2]]
        if least <= 0 <= most:
            nodes.append(self._leaf("identical", (atom.left, atom.right)))
        return self._combine("any_of", nodes)

    def _ahead(self, words: tuple[str, str], least: int, most: int) -> Asked:
        if (least, most) == (1, _UNBOUNDED):
            return self._leaf("precedes", words)
        widest = least if most == _UNBOUNDED else most + 1
        self._all.widest = max(self._all.widest, widest)
        self._all.stretch = max(self._all.stretch, widest - 1)
        return self._leaf("spans", words, least, most)

    def _comparison(self, atom: ir.Compare) -> Asked:
        left, operator, right = atom.left, str(atom.operator), atom.right
        if isinstance(left, Joined) or isinstance(right, Joined):
            return self._undecidable(atom, "a joined value is compared")
        if isinstance(left, AttributeOf) and isinstance(right, Text) and operator in ("=", "!="):
            test = Equals(right.text) if operator == "=" else Except(Equals(right.text))
            return self._description(left.node, Has(left.attribute, test))
        if operator in _MIRRORED:
            left, operator, right = right, _MIRRORED[operator], left
        match left, operator, right:
            case AttributeOf(first, "id"), "<" | "<=", AttributeOf(second, "id"):
                return self._distance(ir.Distance(first, second, int(operator == "<")))
        names = tuple(dict.fromkeys(variable_of(part) for value in (left, right) for part in readings(value)))
        indexes, against = {name: index for index, name in enumerate(names)}, object()
        terms = [self._vocabulary.term(value, indexes, against) for value in (left, right)]
        if operator.startswith("<"):
            self._vocabulary.compare_as_numbers(against)
        return self._leaf("compares", names, terms[0], f'"{operator}"', terms[1])

    def _lookup(self, atom: ir.Lookup) -> list[Asked]:
        if not atom.table.rows:
            return [self._combine("any_of", [])]
        if self._row_uses[atom.row] == 1 and len(atom.keys) == 1 and isinstance(key := atom.keys[0][1], AttributeOf):
            # A mere word list is a test, for which a few of its words can stand.
            texts = frozenset(row[atom.keys[0][0]] for row in atom.table.rows)
            return [self._description(key.node, Has(key.attribute, OneOf(texts)))]
        cells = ((Cell(atom.row, atom.table, column), value) for column, value in atom.keys)
        return [self._comparison(ir.Compare(cell, "=", value)) for cell, value in cells]
