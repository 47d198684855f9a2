"""The plans of many patterns as one program, in which plans that begin alike share their clauses.

The plans form a trie whose keys leave out the constants. Where the patterns under a node differ in a constant,
it becomes a variable, and a table says which combinations some pattern still wants. No clause joins more than
two atoms, so the grounder has no order to get wrong; what else it mentions are lookups, written `not not`.
"""

import re
from collections.abc import Collection, Hashable, Iterable, Sequence
from typing import NamedTuple

from sgp_asp.asp.comparisons import LARGEST
from sgp_asp.asp.matcher.steps import Branch, Join, Plan, Scan, Step, Test, Walk
from sgp_asp.asp.solver import Constant

FOUND = "found"
"""The shown atoms are `found(Sentence,Pattern,Binding...)`."""

_MANY_CHILDREN = 8
_TESTS_WORTH_A_STAGE = 3
_WANTED = "not not wanted"
_DENIAL = "not none_of"
_CARRIED = re.compile(r"\bC([0-9]+)\b")


class MatchArguments(NamedTuple):
    """The arguments, after the sentence, of the `found` atom that a match of one pattern derives.

    In `template`, `{0}`, `{1}`... are the pattern's names and `{k[0]}`, `{k[1]}`... are `constants`.
    """

    template: str
    constants: tuple[int, ...]
    arity: int


def bindings_only(pattern: int, names: int) -> MatchArguments:
    return MatchArguments(",".join(["{k[0]}", *(f"{{{slot}}}" for slot in range(names))]), (pattern,), names + 1)


class _Node:
    def __init__(self, step: Step | None) -> None:
        self.step = step
        self.constants: dict[int, int | None] = {}
        """The constant of this step for each pattern that passes through."""
        self.children: dict[Hashable, _Node] = {}
        self.endings: dict[tuple[str, ...], list[int]] = {}
        self.needed: set[str] = set()
        """The variables that the steps after this one mention."""


class _Body(NamedTuple):
    """A clause under construction. `carried` are the nodes whose constants it holds as variables C0, C1..."""

    joins: tuple[str, ...] = ()
    tests: tuple[str, ...] = ()
    bound: tuple[str, ...] = ()
    carried: tuple[_Node, ...] = ()

    def joined(self, atom: str, variables: Iterable[str]) -> "_Body":
        return self._replace(joins=(*self.joins, atom), bound=tuple(dict.fromkeys((*self.bound, *variables))))

    def tested(self, literal: str) -> "_Body":
        return self._replace(tests=(*self.tests, literal))

    def wanting(self, table: str) -> "_Body":
        """With a lookup in a table of wanted constants, which replaces a wider one of the same constants."""
        constants = table[table.index("(") :]
        kept = (test for test in self.tests if not (test.startswith(_WANTED) and test.endswith(constants)))
        return self._replace(tests=(*kept, f"not not {table}"))

    def settled(self, patterns: Collection[int]) -> "_Body":
        """With the constants written in, if these patterns agree on all that are carried."""
        choices = [{node.constants[pattern] for pattern in patterns} for node in self.carried]
        if any(len(choice) > 1 for choice in choices):
            return self
        values = [str(choice.pop()) for choice in choices]

        def filled(literals: tuple[str, ...]) -> tuple[str, ...]:
            return tuple(_CARRIED.sub(lambda found: values[int(found[1])], literal) for literal in literals)

        tests = tuple(test for test in self.tests if not test.startswith(_WANTED))
        return _Body(filled(self.joins), filled(tests), self.bound)

    @property
    def constants(self) -> list[str]:
        return [f"C{index}" for index in range(len(self.carried))]

    def __str__(self) -> str:
        return ", ".join((*self.joins, *self.tests))


def atom(predicate: str, arguments: Iterable[object]) -> str:
    return f"{predicate}({','.join(map(str, arguments))})"


def _mentions(step: Step) -> tuple[str, ...]:
    if isinstance(step, Walk):
        return step.start, step.end
    if isinstance(step, Scan):
        return *step.keys, step.start, step.end
    return step.shared if isinstance(step, Branch) else step.arguments


def _is_local(plan: Plan, shared: Collection[str]) -> bool:
    """Whether it only tests the shared variables and follows their edges, which costs little for each match."""
    known = set(shared) - {"S"}
    for step in plan.steps:
        if isinstance(step, Walk | Branch | Scan) or (isinstance(step, Join) and known.isdisjoint(step.arguments)):
            return False
        known.update(step.arguments[1:] if isinstance(step, Join) else ())
    return True


def _trie(plans: Iterable[tuple[int, Plan]]) -> _Node:
    root = _Node(None)
    for pattern, (steps, results) in plans:
        node = root
        node.constants[pattern] = None
        for step in steps:
            key, constant = (step[:2], step.constant) if type(step) is Join else ((step,), None)
            node = node.children.get(key) or node.children.setdefault(key, _Node(step))
            node.constants[pattern] = constant
        node.endings.setdefault(results, []).append(pattern)
    order = [root]
    for node in order:
        order += node.children.values()
    for node in reversed(order):
        node.needed.update(*node.endings)
        for child in node.children.values():
            assert child.step is not None
            node.needed.update(child.needed, _mentions(child.step))
    return root


class Program:
    """`clauses` and `tables` each come with the set of patterns, as bits, that they serve."""

    def __init__(self, plans: Sequence[Plan], endings: Sequence[MatchArguments] = ()) -> None:
        self._endings = endings or [bindings_only(pattern, len(plan.results)) for pattern, plan in enumerate(plans)]
        self.clauses: list[tuple[int, str]] = []
        self.tables: list[tuple[int, tuple[str, int], list[str]]] = []
        self._names = 0
        self._serves = 0
        self.arities = sorted({ending.arity + 1 for ending in self._endings})
        self.shows = "#show.\n" + "".join(f"#show {FOUND}/{arity}.\n" for arity in self.arities)
        self._compile(_trie(enumerate(plans)), _Body(), None)

    def _name(self, stem: str) -> str:
        self._names += 1
        return f"{stem}{self._names}"

    def _add(self, head: str, body: object) -> None:
        self.clauses.append((self._serves, f"{head} :- {body}.\n"))

    def _table(self, stem: str, body: _Body, patterns: Iterable[int], own: Sequence[str] = ()) -> str:
        """The atom for a new table of the constants that `body` carries, as the given patterns have them.

        If variables are given for them, the constants of each pattern's `own` ending come first.
        """
        patterns = list(patterns)
        columns: list[Iterable[int | None]] = [map(node.constants.__getitem__, patterns) for node in body.carried]
        if own:
            columns[:0] = zip(*(self._endings[pattern].constants for pattern in patterns), strict=True)
        rows = dict.fromkeys(zip(*columns, strict=True))
        name, arguments = self._name(stem), [*own, *body.constants]
        self.tables.append((self._serves, (name, len(arguments)), Constant(atom("", row) for row in rows)))
        return atom(name, arguments)

    def _stage(self, body: _Body, needed: Iterable[str]) -> _Body:
        """Close the clause, and start another from what it derives."""
        keep = {"S", *needed}
        bound = tuple(variable for variable in body.bound if variable in keep)
        head = atom(self._name("stage"), [*bound, *body.constants])
        self._add(head, body)
        return _Body((head,), (), bound, body.carried)

    def _open(self, body: _Body, needed: Iterable[str]) -> _Body:
        """The same partial matches, as a body with room for one more join."""
        return self._stage(body, needed) if len(body.joins) > 1 else body

    def _started(self, body: _Body) -> _Body:
        return body if "S" in body.bound else self._open(body, body.bound).joined("sentence(S)", ["S"])

    def _compile(self, root: _Node, body: _Body, head: str | None) -> None:
        """Write the clauses of a trie. Its plans end in the predicate `head`, or else in `found`."""
        pending = [(root, body, 1)]
        while pending:
            node, body, siblings = pending.pop()
            if head is None and (node is root or siblings > 1):
                self._serves = sum(1 << pattern for pattern in node.constants)
            if node.step is not None:
                body = self._step(node, node.step, body, siblings)
            ways = len(node.children) + len(node.endings)
            if ways > 1:
                body = self._open(body, node.needed)
            for results, patterns in node.endings.items():
                self._end(self._started(body), results, patterns, head)
            pending += [(child, body, ways) for child in reversed(node.children.values())]

    def _end(self, body: _Body, results: tuple[str, ...], patterns: list[int], head: str | None) -> None:
        if head is not None:
            self._add(atom(head, results), body)
            return
        alike: dict[str, list[int]] = {}
        for pattern in patterns:
            alike.setdefault(self._endings[pattern].template, []).append(pattern)
        if len(patterns) > 1 or body.carried:
            body = self._open(body, results)
        for template, group in alike.items():
            constants = self._endings[group[0]].constants
            if len(group) == 1 and not body.carried:
                self._add(atom(FOUND, ["S", template.format(*results, k=constants)]), body)
            else:
                own = ["P", *(f"K{number}" for number in range(1, len(constants)))]
                table = self._table("patterns", body, group, own)
                # The table holds only combinations that are wanted, so there is no need to look them up too.
                tests = tuple(test for test in body.tests if not test.startswith(_WANTED))
                last = body._replace(tests=tests).joined(table, ())
                self._add(atom(FOUND, ["S", template.format(*results, k=own)]), last)

    def _step(self, node: _Node, step: Step, body: _Body, siblings: int) -> _Body:
        needed = node.needed.union(_mentions(step))
        if siblings > 1 and body.carried:
            body = body.settled(node.constants)
        if siblings > 1 and body.carried:
            table = self._table("wanted", body, node.constants)
            # Joining the table uses an index, where a lookup would make each of many children scan every match.
            body = self._stage(body.joined(table, ()), needed) if siblings > _MANY_CHILDREN else body.wanting(table)
        if isinstance(step, Test):
            return body.tested(step.literal)
        if isinstance(step, Join):
            return self._join(node, step, body, needed)
        body = self._open(self._started(body), needed)
        if isinstance(step, Scan):
            return self._scan(step, body)
        return self._walk(step, body) if isinstance(step, Walk) else self._branch(step, body, needed)

    def _join(self, node: _Node, step: Join, body: _Body, needed: set[str]) -> _Body:
        constants = set(node.constants.values())
        if len(constants) > 1:
            body = self._open(body, needed)
            literal = atom(step.predicate, [*step.arguments, f"C{len(body.carried)}"])
            body = body.joined(literal, step.arguments)._replace(carried=(*body.carried, node))
            return body.wanting(self._table("wanted", body, node.constants))
        literal = atom(step.predicate, [*step.arguments, *(constants - {None})])
        if set(body.bound).issuperset(step.arguments):
            return body.tested(f"not not {literal}")
        return self._open(body, needed).joined(literal, step.arguments)

    def _walk(self, step: Walk, body: _Body) -> _Body:
        walk, path = self._name("walk"), self._name("path")
        link = atom("link", ["S", *(("X", "Y") if step.down else ("Y", "X")), step.link])
        least = min(step.least, LARGEST)
        self._add(atom(walk, ["S", step.start, step.start, 0]), body)
        if step.most is None:
            # Steps are counted only up to the least number, so that the walk ends in a graph with cycles too.
            self._add(f"{walk}(S,A,Y,N+1)", f"{walk}(S,A,X,N), {link}, N < {least}")
            self._add(f"{walk}(S,A,Y,{least})", f"{walk}(S,A,X,{least}), {link}")
        else:
            self._add(f"{walk}(S,A,Y,N+1)", f"{walk}(S,A,X,N), {link}, N < {min(step.most, LARGEST)}")
        self._add(f"{path}(S,A,X)", f"{walk}(S,A,X,N), N >= {least}")
        literal = atom(path, ["S", step.start, step.end])
        return body.tested(f"not not {literal}") if step.end in body.bound else body.joined(literal, [step.end])

    def _scan(self, step: Scan, body: _Body) -> _Body:
        """Each candidate tells the words before it, back to the next candidate, that it is their nearest."""
        starts, candidate, reach, nearest = map(self._name, ("starts", "candidate", "reach", "nearest"))
        keys = ("S", *dict.fromkeys(step.keys))
        self._add(atom(starts, [*keys, step.start]), body)
        asked = self._stage(_Body((atom(starts, [*keys, "A"]),), (), keys), keys)
        self._compile(_trie([(0, Plan(step.plan.steps, (*keys, *step.plan.results)))]), asked, candidate)
        outermost, back, inside = ("#min", "-1", ">") if step.rightwards else ("#max", "+1", "<")
        self._add(atom(reach, [*keys, "M"]), f"{asked}, M = {outermost} {{ A : {atom(starts, [*keys, 'A'])} }}")
        within = f"{atom(reach, [*keys, 'M'])}, I {inside} M"
        self._add(atom(nearest, [*keys, f"I{back}", "I"]), f"{atom(candidate, [*keys, 'I'])}, {within}")
        passed = f"{atom(nearest, [*keys, 'I', 'N'])}, not {atom(candidate, [*keys, 'I'])}, {within}"
        self._add(atom(nearest, [*keys, f"I{back}", "N"]), passed)
        return body.joined(atom(nearest, [*keys, step.start, step.end]), [step.end])

    def _branch(self, step: Branch, body: _Body, needed: set[str]) -> _Body:
        """A long clause costs the grounder as much as dozens of facts, so earlier tests are not written out again."""
        name, shared = self._name("none_of" if step.negated else "one_of"), ("S", *dict.fromkeys(step.shared))
        if sum(not test.startswith(_DENIAL) for test in body.tests) >= _TESTS_WORTH_A_STAGE:
            body = self._stage(body, needed)
        start = body._replace(carried=(), tests=tuple(test for test in body.tests if not test.startswith(_DENIAL)))
        is_wider = len(body.bound) > len(shared) or body.carried
        if len(step.plans) > 1 or (
            is_wider and not (step.negated and all(_is_local(plan, shared) for plan in step.plans))
        ):
            start = self._stage(body._replace(carried=()), shared)
        for plan in step.plans:
            self._compile(_trie([(0, Plan(plan.steps, (*shared, *plan.results)))]), start, name)
        literal = atom(name, [*shared, *step.new])
        if step.new:
            return body.joined(literal, step.new)
        return body.tested(f"not {literal}" if step.negated else f"not not {literal}")
