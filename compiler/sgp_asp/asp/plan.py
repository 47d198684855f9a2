"""A pattern as a sequence of joins, each of which extends or filters the partial matches of those before.

Join order decides grounding time, and the grounder's own guess is often a cross product. So we choose the
order: climb to heads before fanning out to dependents, and test everything as soon as its variables are bound.
"""

from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from sgp_asp.asp import comparisons
from sgp_asp.asp.reads import Reads
from sgp_asp.asp.scopes import Scope, mentioned, next_choice, scope_of
from sgp_asp.asp.vocabulary import EdgeUse, Link, Role, Vocabulary, Wanted, WordUse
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
    variables,
)

UNBOUND = -1


class Join(NamedTuple):
    """The atom `predicate(arguments..., constant)`. Its arguments are ASP variables."""

    predicate: str
    arguments: tuple[str, ...]
    constant: int | None = None


class Test(NamedTuple):
    literal: str
    arguments: tuple[str, ...]


class Walk(NamedTuple):
    """From the bound `start` over links of one kind, down or up, to `end`."""

    link: int
    start: str
    end: str
    down: bool
    least: int
    most: int | None


class Plan(NamedTuple):
    """`results` are the terms that a finished match gives back."""

    steps: tuple["Step", ...]
    results: tuple[str, ...]


class Branch(NamedTuple):
    """Sub-plans that start from the `shared` variables. One gives the `new` ones or, if `negated`, none may succeed."""

    plans: tuple[Plan, ...]
    shared: tuple[str, ...]
    new: tuple[str, ...]
    negated: bool


Step = Join | Test | Walk | Branch


class Needs:
    """The uses that a pattern makes of words, edges and tables. Without a `required` one it cannot match."""

    def __init__(self) -> None:
        self.required = 0
        self.uses = 0
        self.tables: set[tuple[int, tuple[tuple[int, int] | None, ...]]] = set()
        """For each `Rows`, the record and position that each of its columns is joined with."""


def plan(pattern: Pattern, vocabulary: Vocabulary) -> tuple[Plan, Needs]:
    needs = Needs()
    planner = _Planner(vocabulary, needs, {}, {}, 0)
    return planner.plan(pattern.conditions, pattern.names, required=True), needs


class _Planner:
    """Plans one conjunction. ASP variables are numbered as they are bound, so equal shapes give equal steps."""

    def __init__(
        self, vocabulary: Vocabulary, needs: Needs, bound: dict[str, str], known: dict[str, int], count: int
    ) -> None:
        self.vocabulary = vocabulary
        self.needs = needs
        self.bound = bound
        self.known = known
        """A description that each word is known to fit, here or further out. It only narrows the facts."""
        self.count = count
        self.steps: list[Step] = []
        self.fits: dict[str, int] = {}
        self.filters: list[tuple[Atom, tuple[str, ...]]] = []
        self.reads = Reads(vocabulary)
        self.terms: dict[tuple[str, int], str] = {}
        self.joined: set[str] = set()
        self.named: dict[str, Edge] = {}
        self.first_use = len(vocabulary.uses.items)
        self.roles: dict[str, tuple[Role, ...]] = {}
        self.order: frozenset[tuple[str, str]] = frozenset()
        """For pruning: the edges that each word is known to be an end of, and which words precede which."""

    def plan(self, conditions: Iterable[Condition], results: Sequence[str], required: bool = False) -> Plan:
        scope = scope_of(conditions)
        self._plan_atoms(scope.atoms, required)
        self._plan_choices(scope, results)
        return Plan(tuple(self.steps), tuple(self.bound.get(name, str(UNBOUND)) for name in results))

    def _plan_atoms(self, atoms: list[Atom], required: bool) -> None:
        links = self._sort(atoms)
        edges = [atom for atom in links if isinstance(atom, Edge)]
        paths = [atom for atom in links if isinstance(atom, Path)]
        names = dict.fromkeys(name for atom in atoms for name in variables(atom))
        for name in names:
            if name in self.bound:
                self._arrive(name)
        self._test()
        while True:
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
            self._follow(link)
            self._test()
        if self.vocabulary.prune:
            self.order = _with_order(self.order, atoms)
        self._note_uses(edges, paths, required)

    def _sort(self, atoms: list[Atom]) -> list[Edge | Path | Lookup]:
        """File the atoms as descriptions, filters and links, and give back the links."""
        links: list[Edge | Path | Lookup] = []
        for atom in atoms:
            if isinstance(atom, Word):
                if number := self.vocabulary.descriptions(atom.description):
                    self.fits[atom.node] = self.vocabulary.both(self.fits.get(atom.node, 0), number)
                    self._learn(atom.node, number)
            elif isinstance(atom, Edge | Path):
                links.append(atom)
            elif isinstance(atom, Distinct):
                self.filters += [
                    (atom, (first, second)) for index, second in enumerate(atom.nodes) for first in atom.nodes[:index]
                ]
            else:
                self.reads.add(atom)
                if isinstance(atom, Lookup):
                    links.append(atom)
                    for node, number in self.reads.implied(atom):
                        self._learn(node, number)
                else:
                    self.filters.append((atom, variables(atom)))
        return links

    def _learn(self, node: str, description: int) -> None:
        self.known[node] = self.vocabulary.both(self.known.get(node, 0), description)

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
            heads = {edge.head for edge in edges}
            return next((edge for edge in reversed(edges) if edge.dependent not in heads), edges[0])
        free = free or [name for name in names if name not in self.bound]
        return min(free, key=lambda name: not self.known.get(name), default=None)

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
        if name not in self.reads.views:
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
        if name in self.reads.views:
            terms = [self._fresh() for _ in self.reads.of(name)]
            self.terms.update({(name, position): term for position, term in enumerate(terms)})
            if name in self.reads.tables:
                rows = self.reads.cells(name)
                self.needs.tables.add((rows, ()))
                self.steps.append(Join(f"rows{rows}", (variable, *terms)))
            else:
                self.steps.append(Join(f"record{self.reads.record(name)}", ("S", variable, *terms)))

    def _follow(self, link: Edge | Path | Lookup) -> None:
        if isinstance(link, Edge):
            names = (link.head, link.dependent) if link.name is None else (link.head, link.dependent, link.name)
            self.steps.append(Join("link", ("S", *map(self._variable, names)), self._link(link)))
            for name in (link.dependent, link.head, *names[2:]):
                self._arrive(name)
        elif isinstance(link, Path):
            down = link.bottom not in self.bound
            start, end = (link.top, link.bottom) if down else (link.bottom, link.top)
            self.steps.append(
                Walk(self._link(link), self.bound[start], self._variable(end), down, link.least, link.most)
            )
            self._arrive(end)
        else:
            rows, keys = self.reads.lookup(link)
            self.needs.tables.add((rows, tuple(self.reads.source(key) for key in keys)))
            self.steps.append(Join(f"rows{rows}", (self._variable(link.row), *(self.terms[key] for key in keys))))
            self._arrive(link.row)

    def _link(self, atom: Edge | Path) -> int:
        return self.vocabulary.links(Link(atom.layer, atom.label, isinstance(atom, Edge) and atom.name is not None))

    def _test(self) -> None:
        """Apply the filters whose variables have all arrived."""
        waiting = []
        for atom, names in self.filters:
            if self.joined.issuperset(names):
                self._filter(atom, [self.bound[name] for name in names])
            else:
                waiting.append((atom, names))
        self.filters = waiting

    def _filter(self, atom: Atom, terms: list[str]) -> None:
        if isinstance(atom, Distinct):
            literals = [" != ".join(sorted(terms))]
        elif isinstance(atom, Same):
            literals = [" = ".join(terms)]
        elif isinstance(atom, Closer):
            literals = [comparisons.closer(*terms)]
        elif isinstance(atom, Distance):
            terms = [self.terms[key] for key in self.reads.keys(atom)] or terms
            literals = comparisons.distance(atom, *terms)
        else:
            assert isinstance(atom, Compare)
            terms = [self.terms[key] for key in self.reads.keys(atom)]
            literals = self.reads.comparison(atom, terms)
        self.steps += [Test(literal, tuple(terms)) for literal in literals]

    def _note_uses(self, edges: list[Edge], paths: list[Path], required: bool) -> None:
        """Facts about a word that is the end of an edge are needed only where such an edge is."""
        wanted = {name: Wanted(number) for name, number in self.fits.items()}
        for name in self.reads.views.keys() - self.reads.tables.keys():
            wanted[name] = Wanted(self.fits.get(name), self.reads.record(name))
        nothing, known, uses = Wanted(), self.known, 0
        # The label of an edge that was named further out comes with that edge, not with any word.
        read_here = [edge for name, edge in self.named.items() if name in wanted]
        self.named = self.named | {edge.name: edge for edge in edges if edge.name}
        for edge in (*edges, *read_here):
            use = EdgeUse(
                self._link(edge),
                known.get(edge.head, 0),
                known.get(edge.dependent, 0),
                wanted.pop(edge.head, nothing),
                wanted.pop(edge.dependent, nothing),
                wanted.pop(edge.name, nothing).record if edge.name else None,
            )
            uses |= 1 << self._use(use, edge.head, edge.dependent)
        for name in sorted(wanted):
            uses |= 1 << self._use(WordUse(known.get(name, 0), wanted[name]), name)
        if required:
            self.needs.required = uses
        for path in paths:
            uses |= 1 << self.vocabulary.uses(EdgeUse(self._link(path), 0, 0))
        self.needs.uses |= uses

    def _use(self, use: EdgeUse | WordUse, *ends: str) -> int:
        vocabulary = self.vocabulary
        if not vocabulary.prune:
            return vocabulary.uses(use)
        if isinstance(use, EdgeUse) and (ends in self.order or ends[::-1] in self.order):
            use = use._replace(rightward=ends in self.order)
        number = vocabulary.uses(use._replace(owner=len(vocabulary.uses.items) + 1))
        for end, name in enumerate(ends):
            role, others = (number, end), self.roles.get(name, ())
            vocabulary.meetings += [(role, other) for other in others]
            if isinstance(use, EdgeUse):
                # What is further out must hold for this conjunction to matter, but not the other way round.
                vocabulary.meetings += [(other, role) for other in others if other[0] >= self.first_use]
                self.roles[name] = (*others, role)
        return number

    def _inner(self) -> "_Planner":
        inner = _Planner(self.vocabulary, self.needs, dict(self.bound), dict(self.known), self.count)
        inner.named, inner.roles, inner.order = self.named, dict(self.roles), self.order
        return inner

    def _plan_choices(self, scope: Scope, results: Collection[str]) -> None:
        while scope.choices:
            branches, scope = next_choice(scope, self.bound)
            later = mentioned([*scope.choices, *scope.negations])
            self._branch(branches, [*results, *later], negated=False)
        for negation in scope.negations:
            self._branch([negation.part], (), negated=True)

    def _branch(self, branches: Sequence[Condition], needed: Collection[str], negated: bool) -> None:
        names = mentioned(branches)
        shared = tuple(self.bound[name] for name in names if name in self.bound)
        new = [name for name in names if name not in self.bound and name in needed]
        plans = tuple(self._inner().plan([branch], new) for branch in branches)
        self.steps.append(Branch(plans, shared, tuple(map(self._variable, new)), negated))


def _with_order(order: frozenset[tuple[str, str]], atoms: Iterable[Atom]) -> frozenset[tuple[str, str]]:
    """The pairs of words of which the first is known to precede the second, with all that the atoms add."""
    for atom in atoms:
        if isinstance(atom, Distance) and atom.scale is None and (atom.least or 0) > 0:
            lefts = {atom.left, *(left for left, right in order if right == atom.left)}
            rights = {atom.right, *(right for left, right in order if left == atom.right)}
            order |= {(left, right) for left in lefts for right in rights}
    return order
