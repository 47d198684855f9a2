"""The names that a block of clauses can use, and the conditions that the block has given so far."""

from collections.abc import Iterator, Mapping
from itertools import count
from typing import NamedTuple

from sgp_asp.diagnostics import InputError, Span, error
from sgp_asp.dialects.grew.lexicons import Lexicon, RowFilter
from sgp_asp.dialects.grew.syntax import Syntax
from sgp_asp.dialects.grew.terms import Setting, plain_name, unknown
from sgp_asp.ir.patterns import Condition

META, GLOBAL = "meta", "global"


class DeclaredEdge(NamedTuple):
    variable: str
    head: str
    dependent: str

    @property
    def ends(self) -> tuple[str, str]:
        return self.head, self.dependent


class BlockScope:
    """The `pattern` blocks of a request, or one `with` or `without` inside them.

    The pattern's names are their own variables. Others get a suffix, which no name in a rule can have.
    """

    def __init__(self, setting: Setting, lexicons: Mapping[str, Lexicon], outer: "BlockScope | None" = None) -> None:
        self.setting = setting
        self.lexicons = lexicons
        self.outer = outer
        self.nodes: dict[str, str] = dict(outer.nodes) if outer else {}
        self.edges: dict[str, DeclaredEdge] = dict(outer.edges) if outer else {}
        self.narrowings: dict[str, list[RowFilter]] = {}
        self.conditions: list[Condition] = []
        self._numbers: Iterator[int] = outer._numbers if outer else count(1)

    def fresh(self, name: str) -> str:
        return f"{name}#{next(self._numbers)}"

    def declare_node(self, token: Syntax) -> None:
        if token.text not in self.nodes:
            self.nodes[token.text] = self._new_variable(token)

    def declare_edge(self, token: Syntax, head: Syntax, dependent: Syntax) -> None:
        self.edges[token.text] = DeclaredEdge(self._new_variable(token), self.node(head), self.node(dependent))

    def _new_variable(self, token: Syntax) -> str:
        name = plain_name(token)
        if name in self.nodes or name in self.edges or name == META:
            raise error("G009", f"the name `{name}` is already in use", token.span, "choose another name")
        return self.fresh(name) if self.outer else name

    def node(self, token: Syntax) -> str:
        if token.text not in self.nodes:
            raise self.undeclared(token.text, token.span, "node")
        return self.nodes[token.text]

    def undeclared(self, name: str, span: Span, what: str = "node, edge or lexicon") -> InputError:
        hint = f"declare it with `{name} []`: only a node clause, or an edge between two names, declares a node"
        known = self.nodes if what == "node" else [*self.nodes, *self.edges, *self.lexicons]
        return unknown(what, name, span, known, hint)
