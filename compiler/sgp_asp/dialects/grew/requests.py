"""A request, made of `pattern`, `with`, `without` and `global` blocks, as a pattern of the IR."""

from collections.abc import Mapping, Sequence

from sgp_asp import limits
from sgp_asp.diagnostics import Span, error
from sgp_asp.dialects.grew import constraints, terms
from sgp_asp.dialects.grew.lexicons import Lexicon, row_conditions
from sgp_asp.dialects.grew.scope import BlockScope
from sgp_asp.dialects.grew.syntax import Syntax
from sgp_asp.dialects.grew.traversal import leading_edges
from sgp_asp.graphs.graph import BASIC
from sgp_asp.ir.descriptions import ANYTHING, AllOf, AnyOf, Description, Equals, Has, Unlike
from sgp_asp.ir.patterns import And, Condition, Distinct, Edge, Not, Path, Pattern, Word
from sgp_asp.ir.values import AttributeOf, Cell, Table
from sgp_asp.records import replace

_OLD_NAMES = {"phon": "form", "cat": "upos", "pos": "xpos"}


class Request:
    """The lowered blocks of a rule or a search. Commands then ask it for the lexicon cells that they read."""

    def __init__(self, owner: Syntax, setting: terms.Setting, lexicons: Mapping[str, Lexicon]) -> None:
        blocks = owner.all("block", "global")
        self.span = blocks[0].span._replace(end=blocks[-1].span.end) if blocks else owner.span
        if sum(len(block.parts) for block in blocks) > limits.current().pattern_size:
            raise limits.exceeded("pattern_size", "this request has too many clauses", self.span)
        self.scope = BlockScope(setting, lexicons)
        self._rows: dict[tuple[str, int | None], tuple[str, Table]] = {}
        patterns = [block for block in owner.all("block") if block.parts[0].text in ("pattern", "match")]
        self._clauses = [clause for block in patterns for clause in block.parts[1:]]
        _lower_clauses(self._clauses, self.scope, self.span)
        for block in patterns:
            _warn_of_old_names(block, setting)
        self._filters = [self._filter(block) for block in blocks if block not in patterns]

    def _filter(self, block: Syntax) -> Condition:
        span = block.span
        if block.kind == "global":
            scope = BlockScope(self.scope.setting, self.scope.lexicons, self.scope)
            return And(tuple(_global_item(item, scope) for item in block.parts), span=span)
        body = self.extension(block.parts[1:], span)
        if block.parts[0].text == "with":
            return body
        if isinstance(body, Word) and body.node in self.scope.nodes:
            return Word(body.node, Unlike(body.description, span=span), span=span)
        return Not(body, span=span)

    def extension(self, clauses: Sequence[Syntax], span: Span) -> Condition:
        """What the clauses of a `with` ask of a match."""
        scope = BlockScope(self.scope.setting, self.scope.lexicons, self.scope)
        _lower_clauses(clauses, scope, span)
        for name, tests in scope.narrowings.items():
            # A filter sees the rows that the pattern left.
            tests = [*self.scope.narrowings.get(name, ()), *tests]
            scope.conditions += scope.lexicons[name].some_row(scope.fresh(name), tests)
        return scope.conditions[0] if len(scope.conditions) == 1 else And(tuple(scope.conditions), span=span)

    def cell(self, name: str, field: str, span: Span) -> Cell:
        """A value from a lexicon. If several rows can remain, each column that is read chooses among them anew."""
        lexicon = self.scope.lexicons[name]
        column = lexicon.column(field, span)
        key = name, None if lexicon.has_one_row_for(self.scope.narrowings.get(name, ())) else column
        if key not in self._rows:
            self._rows[key] = self.scope.fresh(name), lexicon.table if key[1] is None else lexicon.ranked_by(column)
        return Cell(*self._rows[key], column, span=span)

    def pattern(self) -> Pattern:
        scope, conditions = self.scope, self.scope.conditions.copy()
        for (name, _), (row, table) in self._rows.items():
            conditions += row_conditions(row, table, scope.narrowings.get(name, ()), self.span)
        for name, tests in scope.narrowings.items():
            if all(name != read for read, _ in self._rows):
                conditions += scope.lexicons[name].some_row(scope.fresh(name), tests)
        names = [*_ranking(scope), *scope.edges]
        rows = (row for row, _ in self._rows.values())
        return Pattern((*names, *rows), (*conditions, *self._filters), span=self.span)

    def counted(self) -> Pattern:
        """The pattern of a search, which has as many matches as Grew counts where edges are parallel."""
        scope = self.scope
        names = {clause.span: scope.fresh("edge") for clause in leading_edges(self._clauses, scope.nodes)}
        conditions = [
            replace(part, name=names[part.span]) if isinstance(part, Edge) and part.span in names else part
            for part in scope.conditions
        ]
        return Pattern((*scope.nodes, *scope.edges, *names.values()), (*conditions, *self._filters), span=self.span)


def _ranking(scope: BlockScope) -> list[str]:
    """The nodes in the order in which Grew binds them: from the tops of the pattern down, later names first."""
    below: dict[str, set[str]] = {name: set() for name in sorted(scope.nodes)}
    for edge in scope.conditions:
        if isinstance(edge, Edge) and edge.layer == BASIC and edge.head in below and edge.dependent in below:
            below[edge.head].add(edge.dependent)
    governed = set().union(*below.values())
    pending = sorted(below, key=lambda name: name not in governed)
    order: list[str] = []
    while pending:
        if (name := pending.pop()) not in order:
            order.append(name)
            pending += sorted(below[name])
    return order


def _lower_clauses(clauses: Sequence[Syntax], scope: BlockScope, span: Span) -> None:
    known = len(scope.nodes)
    for clause in clauses:
        _declare(clause, scope)
    for clause in clauses:
        if condition := _clause(clause, scope):
            scope.conditions.append(condition)
    # Two names are two nodes, unless one ends in `$`. That holds between a filter and its pattern too.
    apart = tuple(variable for name, variable in scope.nodes.items() if not name.endswith("$"))
    if len(apart) > 1 and any(variable in apart for variable in list(scope.nodes.values())[known:]):
        scope.conditions.append(Distinct(apart, span=span))


def _declare(clause: Syntax, scope: BlockScope) -> None:
    names = clause.all("NAME")
    if clause.kind == "node" or (clause.kind == "edge" and len(names) == 2):
        for name in names:
            scope.declare_node(name)
    elif clause.kind == "named_edge":
        for name in names[1:]:
            scope.declare_node(name)
        scope.declare_edge(*names)


def _clause(clause: Syntax, scope: BlockScope) -> Condition | None:
    parts, span = clause.parts, clause.span
    match clause.kind:
        case "node":
            return _node(clause, scope)
        case "edge" | "named_edge":
            head, dependent = (scope.fresh("*") if end.kind == "STAR" else scope.node(end) for end in parts[-3::2])
            name = scope.edges[parts[0].text].variable if clause.kind == "named_edge" else None
            return Edge(head, dependent, terms.label_test(parts[-2], scope.setting), name, span=span)
        case "dominance":
            return Path(scope.node(parts[0]), scope.node(parts[1]), least=0, span=span)
        case "comparison":
            return constraints.comparison(clause, scope)
        case "fallback":
            return constraints.fallback(clause, scope)
    return constraints.presence(clause, scope)


def _node(clause: Syntax, scope: BlockScope) -> Word:
    node, options = scope.node(clause.parts[0]), []
    for features in clause.parts[1:]:
        tests = [test for item in features.parts if (test := _feature(node, item, scope))]
        if len(tests) < len(features.parts) and len(clause.parts) > 2:
            hint = "write one rule for each alternative, or test the lexicon in a clause of its own"
            raise error("G011", "a lexicon cannot be used in one of several alternatives", features.span, hint)
        options.append(tests[0] if len(tests) == 1 else AllOf(tuple(tests), span=features.span))
    return Word(node, options[0] if len(options) == 1 else AnyOf(tuple(options), span=clause.span), span=clause.span)


def _feature(node: str, item: Syntax, scope: BlockScope) -> Description | None:
    """None if the item only narrows a lexicon."""
    span = item.span
    name = terms.plain_name(item.parts[0])
    if item.kind in ("present", "absent"):
        has = Has(name, ANYTHING, span=span)
        return has if item.kind == "present" else Unlike(has, span=span)
    _, sign, *values = item.parts
    if item.kind == "either_feature":
        other = terms.plain_name(values[1])
        second = Has(other, Equals(terms.constant(values[2], other)), span=span)
        first = Has(name, terms.value_test(name, sign, values[:1], scope.setting), span=span)
        return constraints.either_feature(first, second, span)
    if len(values) == 1 and terms.is_dotted(values[0]):
        constraints.narrow(values[0], sign, AttributeOf(node, name, span=span), scope, span)
        return None
    if [value.text for value in values] == ['"*"'] and not terms.negated(sign):
        hint = f'for the character itself, write `{name}=re"[*]"`'
        scope.setting.warn("G054", '`"*"` means any value here, as it does in Grew', span, hint)
        return Has(name, ANYTHING, span=span)
    return Has(name, terms.value_test(name, sign, values, scope.setting), span=span)


def _global_item(item: Syntax, scope: BlockScope) -> Condition:
    key, span = terms.plain_name(item.parts[0]), item.span
    if item.kind == "present":
        return constraints.graph_property(key, scope, span)
    if item.kind == "either_feature":
        raise error("G008", "`/` cannot stand in a `global` block", span, "test one key at a time")
    test = None if item.kind == "absent" else terms.value_test("", item.parts[1], list(item.parts[2:]), scope.setting)
    return constraints.metadata(key, test, scope, span)


def _warn_of_old_names(block: Syntax, setting: terms.Setting) -> None:
    """A rule old enough to say `match` may well use the names that the columns had then."""
    if block.parts[0].text != "match":
        return
    for name in (item.parts[0] for node in block.all("node") for features in node.parts[1:] for item in features.parts):
        if name.text in _OLD_NAMES:
            message = f"`{name.text}` is read as an ordinary feature, not as a column"
            hint = "the columns once called phon, cat and pos are now form, upos and xpos"
            setting.warn("G052", message, name.span, hint, once=True)
