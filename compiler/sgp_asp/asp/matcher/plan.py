"""A pattern as a sequence of joins, each of which extends or filters the partial matches of those before.

Join order decides grounding time, and the grounder's own guess is often a cross product. So we choose the
order: climb to heads before fanning out to dependents, and test everything as soon as its variables are bound.
"""

from collections.abc import Collection, Iterable, Sequence
from typing import assert_never

from sgp_asp.asp import comparisons
from sgp_asp.asp.matcher.nearest import Nearest, nearest_of
from sgp_asp.asp.matcher.relevance import Needs, Uses, link_of
from sgp_asp.asp.matcher.steps import UNBOUND, Branch, Join, Plan, Scan, Step, Test, Walk
from sgp_asp.asp.matcher.symbols import Vocabulary, WantedFacts
from sgp_asp.asp.matcher.value_joins import ValueJoins
from sgp_asp.ir.descriptions import necessary_test
from sgp_asp.ir.logic import Scope, next_choice, scope_of
from sgp_asp.ir.patterns import (
    Atom,
    Closer,
    Compare,
    Condition,
    Distance,
    Distinct,
    Edge,
    Lookup,
    Path,
    Pattern,
    Same,
    Word,
    mentioned,
    variables,
)

_LEXICAL = ("form", "lemma")

_Filter = Distinct | Same | Closer | Distance | Compare
"""An atom that binds no variable, and only tests those that others have bound."""


def plan(pattern: Pattern, vocabulary: Vocabulary) -> tuple[Plan, Needs]:
    needs = Needs()
    return _Planner(Uses(vocabulary, needs), {}, 0).plan(pattern.conditions, pattern.names), needs


def _unequal(terms: Iterable[str]) -> str:
    return " != ".join(sorted(terms))


class _Planner:
    """Plans one conjunction. ASP variables are numbered as they are bound, so equal shapes give equal steps."""

    def __init__(self, uses: Uses, bound: dict[str, str], count: int, apart: Iterable[str] = ()) -> None:
        self.vocabulary = uses.vocabulary
        self.uses = uses
        self.bound = bound
        self.count = count
        self.apart = set(apart)
        """The inequalities between words that earlier steps have made sure of."""
        self.steps: list[Step] = []
        self.fits: dict[str, int] = {}
        self.filters: list[tuple[_Filter, tuple[str, ...]]] = []
        self.joins = ValueJoins(uses.vocabulary)
        self.terms: dict[tuple[str, int], str] = {}
        self.kinds: dict[int, int] = {}
        self.joined: set[str] = set()
        self.carried: set[str] = set()
        """The words whose values came with the link that leads to them."""
        self.nearest: list[Nearest] = []
        """The negations that can still be planned as scans, and in `scanned` the identities of those that were."""
        self.scanned: set[int] = set()

    def plan(self, conditions: Iterable[Condition], results: Sequence[str]) -> Plan:
        scope = scope_of(conditions)
        if scope.negations:
            found = (nearest_of(negation, scope, list(self.bound)) for negation in scope.negations)
            self.nearest = [each for each in found if each and each.end not in self.bound]
        self._plan_atoms(scope.atoms)
        scope.negations[:] = [negation for negation in scope.negations if id(negation) not in self.scanned]
        self._plan_choices(scope, results)
        return Plan(tuple(self.steps), tuple(self.bound.get(name, str(UNBOUND)) for name in results))

    def _plan_atoms(self, atoms: list[Atom]) -> None:
        links = self._sort(atoms)
        edges = [edge for edge in links if isinstance(edge, Edge)]
        self.kinds = {id(edge): link_of(edge, self.vocabulary, self.fits.get(edge.dependent, 0)) for edge in edges}
        for edge in edges:
            self.fits.pop(edge.dependent, None)
        names = dict.fromkeys(name for atom in atoms for name in variables(atom))
        for name in names:
            if name in self.bound:
                self._arrive(name)
        self._test()
        while True:
            if self.nearest and self._towards_a_scan(names, links):
                continue
            link = self._connected(links)
            if link is None:
                start = self._start(names, links)
                if isinstance(start, str):
                    self._enumerate(start)
                    continue
                link = start
            if link is None:
                break
            links.remove(link)
            self._follow(link, links)
            self._test()
        wanted = {name: WantedFacts(number) for name, number in self.fits.items()}
        for name in self.joins.views:
            if name not in self.joins.tables and name not in self.carried:
                wanted[name] = WantedFacts(self.fits.get(name), self.joins.record(name))
        self.uses.note(atoms, [(edge, self.kinds[id(edge)]) for edge in edges], wanted)

    def _sort(self, atoms: list[Atom]) -> list[Edge | Path | Lookup]:
        """File the atoms as descriptions, filters and links, and give back the links."""
        links: list[Edge | Path | Lookup] = []
        for atom in atoms:
            match atom:
                case Word():
                    if number := self.vocabulary.descriptions(atom.description):
                        self.fits[atom.node] = self.vocabulary.both(self.fits.get(atom.node, 0), number)
                        self.uses.learn(atom.node, number)
                case Edge() | Path():
                    links.append(atom)
                case Lookup():
                    self.joins.add(atom)
                    links.append(atom)
                    for node, number in self.joins.implied(atom):
                        self.uses.learn(node, number)
                case Distinct(nodes):
                    pairs = ((first, second) for index, second in enumerate(nodes) for first in nodes[:index])
                    self.filters += [(atom, pair) for pair in pairs]
                case Same() | Closer():
                    self.filters.append((atom, variables(atom)))
                case Distance() | Compare():
                    self.joins.add(atom)
                    self.filters.append((atom, variables(atom)))
                case _:
                    assert_never(atom)
        return links

    def _towards_a_scan(self, names: Iterable[str], links: list[Edge | Path | Lookup]) -> bool:
        """Take a step that binds what a scan starts from and leaves its end unbound, or else scan. False if neither."""
        self.nearest = [each for each in self.nearest if each.end not in self.bound]
        for each in self.nearest:
            if self.joined.issuperset((each.start, *each.keys)):
                self._scan(each)
                return True
        ends = {each.end for each in self.nearest}
        others = [link for link in links if ends.isdisjoint(variables(link))]
        step: Edge | Path | Lookup | str | None = self._connected(others)
        if step is None and ends and not self.bound:
            step = self._start([name for name in names if name not in ends], others)
        if isinstance(step, str):
            self._enumerate(step)
        elif step is not None:
            links.remove(step)
            self._follow(step, links)
            self._test()
        return step is not None

    def _scan(self, nearest: Nearest) -> None:
        inner = self._inner().plan(nearest.conditions, [nearest.candidate])
        keys, start = tuple(self.bound[key] for key in nearest.keys), self.bound[nearest.start]
        self.steps.append(Scan(inner, keys, start, self._variable(nearest.end), nearest.rightwards))
        self.scanned.add(id(nearest.negation))
        self._arrive(nearest.end)
        self._test()

    def _connected(self, links: list[Edge | Path | Lookup]) -> Edge | Path | Lookup | None:
        """The cheapest link that hangs on what is bound."""
        bound, best, best_cost = self.bound, None, 9
        for link in links:
            if isinstance(link, Lookup):
                cost = 2 if all(name in self.joined for name in variables(link)[:-1]) else 9
            elif isinstance(link, Edge):
                cost = (0 if link.head in bound else 1) if link.dependent in bound else 3 if link.head in bound else 9
            else:
                cost = 4 if link.bottom in bound else 5 if link.top in bound else 9
            if cost < best_cost:
                best, best_cost = link, cost
        return best

    def _start(self, names: Iterable[str], links: list[Edge | Path | Lookup]) -> Edge | str | None:
        """Where to go on when no link hangs on what is bound: an edge, or a variable to enumerate."""
        edges = [link for link in links if isinstance(link, Edge)]
        later = {edge.name for edge in edges} | {link.row for link in links if isinstance(link, Lookup)}
        free = [name for name in names if name not in self.bound and name not in later]
        for atom, pair in self.filters:
            if isinstance(atom, Same) or (isinstance(atom, Distance) and None not in (atom.least, atom.most)):
                unbound = [name for name in pair if name not in self.bound]
                if len(unbound) == 1:
                    return unbound[0]
        if edges:
            return self._first(edges)
        free = free or [name for name in names if name not in self.bound]
        # A walk up from a word is no longer than the tree is deep, but a walk down covers its whole phrase.
        tops = {link.top for link in links if isinstance(link, Path)}
        known = self.uses.known
        return min(free, key=lambda name: (not self._is_lexical(name), not known.get(name), name in tops), default=None)

    def _is_lexical(self, name: str) -> bool:
        test = necessary_test(self.vocabulary.descriptions.items[self.uses.known.get(name, 0)])
        return test is not None and test.attribute in _LEXICAL

    def _first(self, edges: list[Edge]) -> Edge:
        """An edge at a particular word is the rarest. Failing that, from a leaf every step up has one way to go."""
        for edge in edges[::-1] if len(edges) > 1 else ():
            if self._is_lexical(edge.dependent) or self._is_lexical(edge.head):
                return edge
        heads = {edge.head for edge in edges}
        return next((edge for edge in reversed(edges) if edge.dependent not in heads), edges[0])

    def _variable(self, name: str) -> str:
        if name not in self.bound:
            self.bound[name] = self._fresh()
        return self.bound[name]

    def _fresh(self) -> str:
        self.count += 1
        return f"V{self.count}"

    def _enumerate(self, name: str) -> None:
        """Let a variable range over the words that fit it, or over the rows of its table."""
        self._variable(name)
        if name not in self.joins.views:
            self.fits.setdefault(name, self.vocabulary.any_word)
        self._arrive(name)
        self._test()

    def _arrive(self, name: str) -> None:
        """Join what this conjunction asks of a variable that has just been bound."""
        if name in self.joined:
            return
        self.joined.add(name)
        variable = self.bound[name]
        if name in self.fits:
            self.steps.append(Join("fits", ("S", variable), self.fits[name]))
        if name in self.joins.views and name not in self.carried:
            terms = self._values(name)
            if name in self.joins.tables:
                rows = self.joins.cells(name)
                self.uses.needs.tables.add((rows, ()))
                self.steps.append(Join(f"rows{rows}", (variable, *terms)))
            else:
                self.steps.append(Join(f"record{self.joins.record(name)}", ("S", variable, *terms)))

    def _values(self, name: str) -> list[str]:
        """New variables for the values that are read from a variable."""
        terms = [self._fresh() for _ in self.joins.of(name)]
        self.terms.update({(name, position): term for position, term in enumerate(terms)})
        return terms

    def _cross(self, edge: Edge, later: list[Edge | Path | Lookup]) -> None:
        names = (edge.head, edge.dependent) if edge.name is None else (edge.head, edge.dependent, edge.name)
        predicate, arguments = "link", ["S", *map(self._variable, names)]
        links = self.vocabulary.links
        if self._describes_its_head(edge, later):
            self.kinds[id(edge)] = links(links.items[self.kinds[id(edge)]]._replace(head=self.fits.pop(edge.head)))
        if self._carries(edge):
            record = self.joins.record(edge.dependent)
            self.kinds[id(edge)] = links(links.items[self.kinds[id(edge)]]._replace(record=record))
            self.carried.add(edge.dependent)
            predicate, arguments = f"link{record}", arguments + self._values(edge.dependent)
        self.steps.append(Join(predicate, tuple(arguments), self.kinds[id(edge)]))
        for name in (edge.dependent, edge.head, *names[2:]):
            if name == edge.name and name in self.joins.views:
                self._test()
            if not any(isinstance(other, Edge) and other.dependent == name and self._carries(other) for other in later):
                self._arrive(name)

    def _describes_its_head(self, edge: Edge, later: list[Edge | Path | Lookup]) -> bool:
        """Whether the description of the head becomes part of the kind of link.

        An edge then has a link for each such description that its head fits. That is too many where the rules name
        words one by one, or where the head's links are next joined with one another.
        """
        if edge.head not in self.fits or edge.head in self.joined or self._is_lexical(edge.head):
            return False
        return not any(isinstance(other, Edge) and other.head == edge.head for other in later)

    def _carries(self, edge: Edge) -> bool:
        """Whether the values of the dependent are still needed, and can come with this edge's link."""
        word = edge.dependent
        return edge.name is None and word in self.joins.views and word not in self.joined and word not in self.carried

    def _follow(self, link: Edge | Path | Lookup, later: list[Edge | Path | Lookup]) -> None:
        if isinstance(link, Edge):
            self._cross(link, later)
        elif isinstance(link, Path):
            down = link.bottom not in self.bound
            start, end = (link.top, link.bottom) if down else (link.bottom, link.top)
            self.steps.append(
                Walk(
                    link_of(link, self.vocabulary), self.bound[start], self._variable(end), down, link.least, link.most
                )
            )
            self._arrive(end)
        else:
            rows, keys = self.joins.lookup(link)
            self.uses.needs.tables.add((rows, tuple(self.joins.source(key) for key in keys)))
            self.steps.append(Join(f"rows{rows}", (self._variable(link.row), *(self.terms[key] for key in keys))))
            self._arrive(link.row)

    def _test(self) -> None:
        """Apply the filters whose variables have all arrived."""
        waiting = []
        for atom, names in self.filters:
            if self.joined.issuperset(names):
                self._filter(atom, [self.bound[name] for name in names])
            else:
                waiting.append((atom, names))
        self.filters = waiting

    def _filter(self, atom: _Filter, terms: list[str]) -> None:
        match atom:
            case Distinct():
                literals = [literal for literal in [_unequal(terms)] if literal not in self.apart]
                self.apart.update(literals)
            case Same():
                literals = [" = ".join(terms)]
            case Closer():
                literals = [comparisons.closer(*terms)]
            case Distance():
                if (atom.least or 0) > 0 or (atom.most or 0) < 0:
                    self.apart.add(_unequal(terms))
                terms = [self.terms[key] for key in self.joins.keys(atom)] or terms
                literals = comparisons.distance(atom, *terms)
            case Compare():
                terms = [self.terms[key] for key in self.joins.keys(atom)]
                literals = self.joins.comparison(atom, terms)
            case _:
                assert_never(atom)
        self.steps += [Test(literal, tuple(terms)) for literal in literals]

    def _plan_choices(self, scope: Scope, results: Collection[str]) -> None:
        while scope.choices:
            branches, scope = next_choice(scope, self.bound)
            later = mentioned(*scope.choices, *scope.negations)
            self._branch(branches, [*results, *later], negated=False)
        for negation in scope.negations:
            self._branch([negation.part], (), negated=True)

    def _inner(self) -> "_Planner":
        return _Planner(Uses(self.vocabulary, self.uses.needs, self.uses), dict(self.bound), self.count, self.apart)

    def _branch(self, branches: Sequence[Condition], needed: Collection[str], negated: bool) -> None:
        names = mentioned(*branches)
        shared = tuple(self.bound[name] for name in names if name in self.bound)
        new = [name for name in names if name not in self.bound and name in needed]
        plans = tuple(self._inner().plan([branch], new) for branch in branches)
        self.steps.append(Branch(plans, shared, tuple(map(self._variable, new)), negated))
