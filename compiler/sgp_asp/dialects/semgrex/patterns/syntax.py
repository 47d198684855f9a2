"""Syntax trees. They refer to tokens by index, so one tree serves every rule of the same shape."""

from collections.abc import Sequence
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import lark
from lark.lexer import Lexer

from sgp_asp import limits
from sgp_asp.diagnostics import Source, Span, error
from sgp_asp.dialects.parsers import lalr_parser
from sgp_asp.dialects.semgrex.patterns.mistakes import syntax_error
from sgp_asp.dialects.semgrex.patterns.tokens import Token, span_of

_ONLY_IN_A_REWRITE = frozenset({"NEW", "EDIT", "TAKES", "_FROM", "AT"})


class OtherNode(NamedTuple):
    """`!node`"""

    at: int
    node: "Node"


class NodeGroup(NamedTuple):
    """`[a | b]=name` if `either`, else `a & b`."""

    either: bool
    nodes: tuple["Node", ...]
    name: int | None = None


class Phrase(NamedTuple):
    """A node with the relations that start from it."""

    node: "Node"
    links: tuple["Link", ...] = ()
    edit: int | None = None
    """In a rewrite, the `delete`, `token`, `split` or `merge` before it."""


class Relation(NamedTuple):
    at: int
    target: Phrase


class Modified(NamedTuple):
    """A link after `!`, `?`, `nearest`, `farthest`, `highest` or `unordered`."""

    at: int
    link: "Link"


class LinkSequence(NamedTuple):
    links: tuple["Link", ...]


class Alternatives(NamedTuple):
    links: tuple["Link", ...]


class Takes(NamedTuple):
    """`takes {fitting} from {}=giver`"""

    at: int
    fitting: "Node"
    giver: "Node"


class Separator(NamedTuple):
    """The `at "_"` of a split."""

    at: int


class Side(NamedTuple):
    phrases: tuple[Phrase, ...]
    unordered: int | None
    uniq: int | None


class TableLookup(NamedTuple):
    negated: bool
    table: int
    arguments: tuple[int, ...]


class Comparison(NamedTuple):
    left: int
    operator: int
    right: int


Node = int | OtherNode | NodeGroup
Link = Relation | Modified | LinkSequence | Alternatives | Takes | Separator
Conditions = tuple[TableLookup | Comparison, ...]


def node_bounds(node: Node) -> tuple[int, int]:
    """The first and the last token of a node, outer brackets aside."""
    if isinstance(node, int):
        return node, node
    if isinstance(node, OtherNode):
        return node.at, node_bounds(node.node)[1]
    return node_bounds(node.nodes[0])[0], node_bounds(node.nodes[-1])[1]


def link_bounds(link: Link) -> tuple[int, int]:
    if isinstance(link, Modified):
        return link.at, link_bounds(link.link)[1]
    if isinstance(link, Relation):
        node, links, _ = link.target
        return link.at, (link_bounds(links[-1]) if links else node_bounds(node))[1]
    if isinstance(link, Takes | Separator):
        return link.at, node_bounds(link.giver)[1] if isinstance(link, Takes) else link.at
    return link_bounds(link.links[0])[0], link_bounds(link.links[-1])[1]


def parse_side(tokens: Sequence[Token], whole: Span, is_rewrite: bool = False) -> Side:
    """A search or a rewrite. `whole` is the text that the tokens came from."""
    if tokens and tokens[0].lastgroup == "_WHERE":
        raise syntax_error(tokens, 0, {"NODE"}, whole)
    for token in () if is_rewrite else tokens:
        if token.lastgroup in _ONLY_IN_A_REWRITE:
            where = span_of(whole.source, token)
            raise error("R001", f"`{where.text}` cannot stand in a search", where, "it belongs after `=>`")
    side: Side = _parse(tokens, whole)
    return side


def parse_conditions(tokens: Sequence[Token], whole: Span) -> Conditions:
    """`where` and what follows it."""
    conditions: Conditions = _parse(tokens, whole)
    return conditions


def _parse(tokens: Sequence[Token], whole: Span) -> Any:
    kinds = tuple([token.lastgroup for token in tokens])
    allowed = limits.current()
    if len(kinds) > allowed.nesting:
        _check_size(tokens, whole.source, allowed)
    try:
        return _tree(kinds)
    except lark.UnexpectedToken as problem:
        at = len(tokens) if problem.token.type == "$END" else problem.token.value
        raise syntax_error(tokens, at, problem.expected, whole) from None


def _check_size(tokens: Sequence[Token], source: Source, allowed: limits.Limits) -> None:
    """Refuse what would later overflow the stack, before anything recurses over it."""
    depths, prefixes, size = [0], 0, 0
    for token in tokens:
        kind = token.lastgroup
        if kind in ("NOT", "OPTIONAL", "NEAREST", "UNORDERED"):
            prefixes += 1
        elif kind in ("_OPEN", "_OPEN_GROUP"):
            depths.append(depths[-1] + max(prefixes, 1))
            prefixes = 0
        elif kind in ("_CLOSE", "_CLOSE_GROUP") and len(depths) > 1:
            depths.pop()
        elif kind in ("NODE", "VALUE"):
            prefixes = 0
            size += 1
        if depths[-1] + prefixes > allowed.nesting:
            raise limits.exceeded("nesting", "this pattern is nested too deeply", span_of(source, token))
        if size > allowed.pattern_size:
            raise limits.exceeded("pattern_size", "this pattern has too many parts", span_of(source, token))


@lru_cache(maxsize=4096)
def _tree(kinds: tuple[str, ...]) -> Any:
    parser = _parser().parse_interactive("")
    for index, kind in enumerate(kinds):
        parser.feed_token(lark.Token(kind, index))
    return parser.feed_token(lark.Token("$END", ""))


@cache
def _parser() -> lark.Lark:
    return lalr_parser(Path(__file__).with_name("grammar.lark"), lexer=_FedByHand, transformer=_Builder())


class _FedByHand(Lexer):
    """Stands in for lark's lexer, since `_tree` hands the parser its tokens."""

    def __init__(self, configuration: object) -> None:
        pass

    def lex(self, lexer_state: Any, parser_state: Any = None) -> Any:
        return iter(())


def _index(token: lark.Token | None) -> Any:
    return None if token is None else token.value


def _as_phrase(target: Phrase | Node) -> Phrase:
    return target if isinstance(target, Phrase) else Phrase(target)


class _Builder(lark.Transformer[lark.Token, Any]):
    """One method for each rule of the grammar."""

    def pattern(self, parts: list[Any]) -> Side:
        return Side(tuple(parts[1:-1]), _index(parts[0]), _index(parts[-1]))

    def phrase(self, parts: list[Any]) -> Phrase:
        first, link = _as_phrase(parts[0]), parts[1]
        links = () if link is None else link.links if isinstance(link, LinkSequence) else (link,)
        return Phrase(first.node, first.links + links)

    def word(self, parts: list[Any]) -> Any:
        return _index(parts[0])

    def new_word(self, parts: list[Any]) -> Any:
        return _index(parts[1])

    def edit(self, parts: list[Any]) -> Phrase:
        return Phrase(parts[1].node, parts[1].links, _index(parts[0]))

    def takes(self, parts: list[Any]) -> Takes:
        return Takes(_index(parts[0]), parts[1], parts[2])

    def separator(self, parts: list[Any]) -> Separator:
        return Separator(_index(parts[0]))

    def other_node(self, parts: list[Any]) -> OtherNode:
        return OtherNode(_index(parts[0]), parts[1])

    def any_node(self, parts: list[Any]) -> NodeGroup:
        return NodeGroup(True, tuple(parts[:-1]), _index(parts[-1]))

    def all_nodes(self, parts: list[Any]) -> NodeGroup:
        return NodeGroup(False, tuple(parts))

    def alternatives(self, parts: list[Any]) -> Alternatives:
        return Alternatives(tuple(parts))

    def row(self, parts: list[Any]) -> LinkSequence:
        return LinkSequence(tuple(parts))

    def relation(self, parts: list[Any]) -> Relation:
        return Relation(_index(parts[0]), _as_phrase(parts[1]))

    def modified(self, parts: list[Any]) -> Modified:
        return Modified(_index(parts[0]), parts[1])

    def conditions(self, parts: list[Any]) -> Conditions:
        return tuple(parts)

    def lookup(self, parts: list[Any]) -> TableLookup:
        return TableLookup(parts[0] is not None, _index(parts[1]), tuple(map(_index, parts[2:])))

    def comparison(self, parts: list[Any]) -> Comparison:
        return Comparison(*map(_index, parts))
