"""Lowering the nodes of a search pattern: descriptions, choices, names and variables."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from sgp_asp.diagnostics import Diagnostic, Source, Span, error
from sgp_asp.dialects.semgrex.patterns.scope import HIDDEN, PatternScope
from sgp_asp.dialects.semgrex.patterns.siblings import SiblingOrder
from sgp_asp.dialects.semgrex.patterns.syntax import Node, NodeGroup, OtherNode, node_bounds
from sgp_asp.dialects.semgrex.patterns.terms import ABSENT, Term, Terms, Variable
from sgp_asp.dialects.semgrex.patterns.tokens import Token, span_of
from sgp_asp.graphs.aligned import SIDE
from sgp_asp.ir.descriptions import ANYTHING, AllOf, AnyOf, Description, Equals, Has, Matches, Unlike
from sgp_asp.ir.patterns import And, Compare, Condition, Distinct, Lookup, Not, Or, Same, Word, values_of
from sgp_asp.ir.values import AttributeOf, Derived, Group, Value


def conjunction(conditions: Sequence[Condition]) -> Condition:
    return conditions[0] if len(conditions) == 1 else And(tuple(conditions))


class _FreshNames:
    """Hands out the variables of unnamed words. As a method it would tie every lowered rule into a reference cycle."""

    count = 0

    def __call__(self) -> str:
        self.count += 1
        return f"{HIDDEN}{self.count}"


class NodeLowering:
    """Adds conditions to `scope`, which is swapped for an inner one inside `!`, `?` and `|`."""

    def __init__(self, tokens: Sequence[Token], source: Source, terms: Terms, as_rule: bool, tree: int | None) -> None:
        self.tokens = tokens
        self.source = source
        self.terms = terms
        self.as_rule = as_rule
        self.tree = tree
        self.scope = PatternScope()
        self.depth = 0
        self.always: list[str] = []
        """The names that every match binds, if a first pass has found that some do not."""
        self.filler: str | None = None
        """A word that every match has, if several nodes may be missing and must be kept apart when they are not."""
        self.mentions: list[tuple[str, Span]] = []
        """Each `$node.attribute`, which may come before its node."""
        self.warnings: list[Diagnostic] = []
        self.loose: set[str] = set()
        """The names that follow a `first` or `last`. They may share their word with other names."""
        self._needed: list[AttributeOf] = []
        self._seen: set[str] = set()
        self._negated = False
        self._copy = False
        self.fresh = _FreshNames()
        self.siblings = SiblingOrder(self.fresh)

    def conditions(self) -> tuple[Condition, ...]:
        """A variable needs its attribute to be there. That is said only where no comparison or lookup implies it."""
        conditions = self.siblings.pruned(self.scope.conditions)
        if not self._needed:
            return tuple(conditions)
        read = {value for atom in conditions if isinstance(atom, Compare | Lookup) for value in values_of(atom)}
        unread = [value for value in self._needed if value not in read]
        present = [
            Word(value.node, Has(value.attribute, ANYTHING, span=value.span), span=value.span) for value in unread
        ]
        return (*conditions, *present)

    def span(self, first: int, last: int | None = None) -> Span:
        end = self.tokens[first if last is None else last].end()
        return Span(self.source, span_of(self.source, self.tokens[first]).start, end)

    def warn(self, code: str, message: str, where: Span, hint: str) -> None:
        if not self._copy:
            self.warnings.append(Diagnostic(code, message, where.place(), hint, "warning"))

    @contextmanager
    def inside(self, negated: bool = False, copy: bool = False) -> Iterator[PatternScope]:
        """Lower into an inner scope. In a `copy`, names that are new get variables of their own."""
        saved = self.scope, self._negated, self._copy
        self.scope, self._negated, self._copy = self.scope.inner(), self._negated or negated, self._copy or copy
        self.depth += 1
        yield self.scope
        self.depth -= 1
        if negated or copy:
            saved[0].tested |= self.scope.tested
        self.scope, self._negated, self._copy = saved

    @contextmanager
    def reading(self, tokens: Sequence[Token]) -> Iterator[None]:
        """Lower a description that stands among other tokens, in the rewrite."""
        own, self.tokens = self.tokens, tokens
        yield
        self.tokens = own

    def either(self, branches: Sequence[PatternScope], where: Span) -> None:
        self.scope.merge(branches, self.fresh)
        self.scope.last = self.siblings.merge([(branch.last, branch.conditions) for branch in branches])
        if self.filler is not None:
            self.scope.cast_shadows(branches, self.filler, self.fresh)
        self.scope.conditions.append(Or(tuple(conjunction(branch.conditions) for branch in branches), span=where))

    def name_of(self, node: Node) -> str | None:
        """The name that the node's word has however it matches."""
        if isinstance(node, int):
            return self.tokens[node]["node"]
        if isinstance(node, OtherNode):
            name = self.name_of(node.node)
            # `!{}=b` after b is any word but b: with nothing described, only the identity is left to negate.
            bare = isinstance(node.node, int) and not self.terms.constraints(self.source, self.tokens[node.node])
            return None if bare and name in self.scope.nodes else name
        if node.name is not None:
            return self.tokens[node.name]["choice"]
        names = [self.name_of(part) for part in node.nodes]
        if node.either:
            return names[0] if len(set(names)) == 1 else None
        return next(filter(None, names), None)

    def variable_for(self, node: Node) -> str:
        name = self.name_of(node)
        return self.fresh() if name is None else self._named(name, node)

    def _named(self, name: str, node: Node) -> str:
        scope = self.scope
        if name in scope.unsure:
            self._settle(name, self.span(*node_bounds(node)))
        if not self.depth or name in scope.nodes:
            return scope.nodes.setdefault(name, name)
        where = self.span(*node_bounds(node))
        if self._negated and name not in self._seen:
            hint = "leave the name out; under `!`, a name can only refer back to an earlier node"
            raise error("R010", f"`{name}` names a word that must not exist", where, hint)
        self._seen.add(name)
        variable = self.fresh() if self._copy or self._negated else name
        if self.as_rule and name not in self.loose:
            others = dict.fromkeys([*scope.taken(), *self.always])
            scope.conditions += [
                Distinct((variable, other), span=where) for other in others if other != name and other not in self.loose
            ]
        scope.nodes[name] = variable
        return variable

    def describe(self, node: Node, word: str) -> None:
        if isinstance(node, int):
            self._description(node, word)
        elif isinstance(node, OtherNode):
            self._other(node, word)
        else:
            self._group(node, word)

    def _description(self, at: int, word: str) -> None:
        token, source, scope = self.tokens[at], self.source, self.scope
        start, end = token.span("NODE")
        constraints = self.terms.constraints(source, token)
        parts: list[Description] = []
        related = []
        for key, attribute, negated, term, first, last in constraints:
            where = Span(source, start + first, start + last)
            if term is ABSENT and attribute != "form":
                instead = f"`{key}{':' if negated else '!:'}__`"
                self.warn("R052", "a word never has the value `_`: it stands for none", where, f"write {instead}")
            if term.test is not None:
                has = Has(attribute, term.test, span=where)
                parts.append(Unlike(has, span=where) if negated else has)
            elif not negated and self.depth:
                parts.append(Has(attribute, ANYTHING, span=where))
            elif not negated:
                self._needed.append(AttributeOf(word, attribute, span=where))
            if term.test is None or term.groups:
                related.append((AttributeOf(word, attribute, span=where), term, negated, where))
        where = Span(source, start, end)
        scope.conditions.append(Word(word, parts[0] if len(parts) == 1 else AllOf(tuple(parts)), span=where))
        scope.stated[word] = scope.stated.get(word, ()) + constraints
        if self.tree is not None:
            scope.conditions.append(Word(word, Has(SIDE, Equals(str(self.tree))), span=where))
        for relation in related:
            self.relate(*relation)
        self._call(token["node"], at, word, where)

    def _call(self, name: str | None, node: Node, word: str, where: Span) -> None:
        """Give a word a name that its variable does not already carry, as in one branch of a choice."""
        if name is not None and self.scope.nodes.get(name) != word:
            self.scope.conditions.append(Same(self._named(name, node), word, span=where))

    def _other(self, node: OtherNode, word: str) -> None:
        where, tree = self.span(*node_bounds(node)), self.tree
        name = self.name_of(node)
        self._call(name, node, word, where)
        self.tree = None
        with self.inside(negated=True) as inner:
            if name is not None:
                inner.nodes[name] = word
            self.describe(node.node, word)
        self.tree = tree
        if tree is not None:
            self.scope.conditions.append(Word(word, Has(SIDE, Equals(str(tree))), span=where))
        description = _as_description(inner)
        if description is not None:
            self.scope.conditions.append(Word(word, Unlike(description, span=where), span=where))
        else:
            self.scope.conditions += [Word(word, span=where), Not(conjunction(inner.conditions), span=where)]

    def _group(self, group: NodeGroup, word: str) -> None:
        where = self.span(*node_bounds(group))
        self._call(self.name_of(group), group, word, where)
        if not group.either or len(group.nodes) == 1:
            for node in group.nodes:
                self.describe(node, word)
            return
        branches = []
        for node in group.nodes:
            with self.inside() as branch:
                self.describe(node, word)
            branches.append(branch)
        descriptions = [found for branch in branches if (found := _as_description(branch)) is not None]
        if len(descriptions) == len(branches):
            self.scope.merge(branches, self.fresh)
            self.scope.conditions.append(Word(word, AnyOf(tuple(descriptions), span=where), span=where))
        else:
            self.either(branches, where)

    def relate(self, own: Value, term: Term, negated: bool, where: Span) -> None:
        """Bind or compare the variables in a test of the value `own`."""
        if isinstance(term.test, Matches):
            for name, index in () if negated else term.groups:
                if self.as_rule or name not in self.scope.values:
                    self.bind(name, Derived(own, Group(term.test.pattern, index, span=where)), where)
            return
        variable = term.pieces[0]
        if len(term.pieces) > 1 or not isinstance(variable, Variable):
            hint = "take a value apart with a regex group, as in /obl:(?<case>.*)/"
            raise error("R007", "a search cannot join variables and text", where, hint)
        other: Value
        if variable.attribute:
            if variable.name not in self.scope.nodes:
                self.mentions.append((variable.name, where))
            other = AttributeOf(self.scope.nodes.get(variable.name, variable.name), variable.attribute, span=where)
            other = variable.changed(other, where)
        elif negated or variable.cases or variable.name.isdigit():
            other = self.scope.value([variable], where)
        else:
            self.bind(variable.name, own, where)
            return
        equal = Compare(own, "=", other, span=where)
        self.scope.conditions.append(Not(equal, span=where) if negated else equal)

    def bind(self, name: str, value: Value, where: Span) -> None:
        """The first use of a name gives it its value; a later one asks for an equal value."""
        scope = self.scope
        earlier = scope.values.setdefault(name, value)
        if earlier is None:
            hint = "bind it to the same attribute in each"
            raise error("R011", f"`{name}` stands for different things in the alternatives before", where, hint)
        if earlier is not value:
            scope.conditions.append(Compare(earlier, "=", value, span=where))
            if f"${name}" in scope.unsure:
                self._settle(f"${name}", where)

    def _settle(self, name: str, where: Span) -> None:
        """Use a name that some matches have not bound yet.

        A negation reads it as any word where it is unbound. Conditions have no order, so it cannot be bound afterwards.
        """
        if self._negated or self._copy:
            self.scope.tested.add(name)
        elif name in self.scope.tested:
            message = f"`{name.lstrip('$')}` may be unbound in an earlier `!` or `?`, and so cannot be bound here"
            raise error("R011", message, where, "move this part before the other, or give it another name")
        self.scope.unsure.discard(name)


def _as_description(scope: PatternScope) -> Description | None:
    """The conditions on one word as a description, if they are nothing more."""
    parts = [condition.description for condition in scope.conditions if isinstance(condition, Word)]
    if len(parts) < len(scope.conditions):
        return None
    return parts[0] if len(parts) == 1 else AllOf(tuple(parts))
