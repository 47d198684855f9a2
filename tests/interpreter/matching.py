"""The matches of a search, found by reading it from left to right and trying every word."""

import operator
import re
from typing import NamedTuple

NUMERAL = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)")
SIGNS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
ORDERS = {".": (1, 1), "..": (1, 99), "-": (-1, -1), "--": (-99, -1), "==": (0, 0)}
ORDERS |= {"+": ORDERS["."], "++": ORDERS[".."], "": (-99, 99)}


class State(NamedTuple):
    """`values` has each variable's text and its source, a word or a row. `last` has each head's latest edge."""

    names: dict
    values: dict
    last: dict
    ordered: bool


def ancestors(tree, word):
    head = int(tree[word]["head"])
    return [head, *ancestors(tree, head)] if head else []


def text_of(tree, state, value):
    """A variable, an attribute of a node or a constant; None if it is missing."""
    if not value.startswith("$"):
        return value.strip('"')
    name, _, key = value[1:].strip("{}").partition(".")
    if key:
        return tree[state.names[name]].get(f"feats.{key}" if key[0].isupper() else key)
    return state.values[name][0]


def bind(state, name, text, source):
    if name in state.values:
        return [state] * (state.values[name][0] == text)
    return [state._replace(values=state.values | {name: (text, source)})]


def chain(steps, states):
    for step in steps:
        states = [after for state in states for after in step(state)]
    return states


class Matcher:
    def __init__(self, tree, tables):
        self.tree, self.tables = tree, tables

    def matches(self, rule):
        states = [State({}, {}, {}, rule.ordered)]
        for phrase in rule.search:
            states = [new for old in states for word in self.tree for new in self.phrase(phrase, word, old)]
        for condition in rule.where:
            states = [new for old in states for new in self.condition(*condition, old)]
        return states

    def condition(self, negated, table, arguments, left, sign, right, state):
        if table:
            found = []
            for index, row in enumerate(self.tables[table]):
                states = [state]
                for value, cell in zip(arguments.split(", "), row, strict=True):
                    states = [new for old in states for new in self.test(value.replace("_", "__"), cell, index, old)]
                found += states
            return [state] * (not found) if negated else found
        texts = [text_of(self.tree, state, side) for side in (left, right)]
        if None in texts:
            return []
        if sign in SIGNS:
            return [state] * (all(map(NUMERAL.fullmatch, texts)) and SIGNS[sign](*map(float, texts)))
        return [state] * ((texts[0] == texts[1]) == (sign == "="))

    def test(self, value, text, source, state):
        if text is None:
            return []
        if value in ("", "__"):
            return [state]
        if value[0] == "/":
            found = re.fullmatch(value[1:-1].replace("(?<", "(?P<"), text)
            groups = found.groupdict("").items() if found else ()
            return chain([lambda s, g=group: bind(s, *g, source) for group in groups], [state] * bool(found))
        if value[0] == "@":
            return [state] * any(row[0] == text for row in self.tables[value[1:]])
        if value[0] == "$" and "." not in value:
            return bind(state, value[1:], text, source)
        return [state] * (text in [text_of(self.tree, state, option) for option in value.split("|")])

    def node(self, node, word, state):
        kind, content, name = node
        if name:
            if state.names.get(name, word) != word or (name not in state.names and word in state.names.values()):
                return []
            state = state._replace(names=state.names | {name: word})
        if kind == "not":
            return [state] * (not self.node(content, word, state))
        if kind == "any":
            return [new for part in content for new in self.node(part, word, state)]
        states = [state]
        for key, negated, value, _ in content:
            tried = [(old, self.test(value, self.tree[word].get(key), word, old)) for old in states]
            states = [new for old, found in tried for new in ([old] * (not found) if negated else found)]
        return states

    def phrase(self, phrase, word, state):
        """Order holds among the edges of one node, not one word, so links are told their node: its name or identity."""
        return self.row(phrase[1], word, phrase[0][2] or id(phrase), self.node(phrase[0], word, state))

    def row(self, links, word, variable, states):
        for link in links:
            states = [new for old in states for new in self.link(link, word, variable, old)]
        return states

    def link(self, link, word, variable, state):
        kind, inner = link[:2]
        if kind == "choice":
            return [new for row in inner for new in self.row(row, word, variable, [state])]
        if kind == "relation":
            return [new for other in self.tree for new in self.relation(link, word, variable, other, state)]
        if kind == "nearest":
            upwards = inner[1][2] == "<<"
            others = ancestors(self.tree, word) if upwards else sorted(self.tree, key=lambda w: (abs(w - word), w))
            return next(filter(None, (self.relation(inner, word, variable, other, state) for other in others)), [])
        if kind == "unordered":
            found = self.link(inner, word, variable, state._replace(ordered=False))
            return [new._replace(ordered=state.ordered) for new in found]
        found = self.link(inner, word, variable, state._replace(last={}))
        if kind == "!":
            return [state] * (not found)
        return [new._replace(last=state.last) for new in found] or [state]

    def relation(self, link, word, variable, other, state):
        _, (least, most, sign, label, name), target = link
        states = []
        for bearer in self.bearers(sign, word, other, int(least or 1), int(most or 99)):
            text = self.tree[bearer].get("deprel")
            found = self.test(label, text, bearer, state) if label else [state]
            states += [new for old in found for new in bind(old, name, text, bearer)] if name else found
        theirs = target[0][2] or id(target)
        if state.ordered and sign[0] in "<>" and sign not in ("<<", ">>", "<>"):
            head, edge = (variable, (other, theirs)) if sign[0] == ">" else (theirs, (word, variable))
            position, node = state.last.get(head, (0, None))
            if position >= edge[0] and not (node == edge[1] and isinstance(node, str)):
                return []
            states = [old._replace(last=old.last | {head: edge}) for old in states]
        return [new for old in states for new in self.phrase(target, other, old)]

    def bearers(self, sign, word, other, least, most):
        """If the relation holds, the word whose label it tests."""
        if sign in (">>", "<<"):
            top, bottom = (word, other) if sign == ">>" else (other, word)
            path = [bottom, *ancestors(self.tree, bottom)]
            steps = path.index(top) if top in path else 0
            return [bottom if sign == ">>" else path[steps - 1]] * (least <= steps <= most)
        ours, theirs = (int(self.tree[each]["head"]) for each in (word, other))
        if sign == "<>":
            return [other] * (theirs == word) + [word] * (ours == other)
        low, high = ORDERS[sign.lstrip("<>$")]
        holds = {">": theirs == word, "<": ours == other, "$": ours == theirs != 0}.get(sign[0], True)
        return [word if sign[0] == "<" else other] * (holds and low <= other - word <= high)
