"""The matches of a search, found by reading it from left to right and trying every node."""

import operator
import re
from itertools import permutations
from typing import NamedTuple

from interpreter.reading import attribute, parts, sure_parts

NUMERAL = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)")
SIGNS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
SIDES = {"++": operator.lt, "..": operator.lt, "--": operator.gt, "==": operator.eq, "": lambda *_: True}
CASES = {"lower": str.lower, "upper": str.upper, "capital": lambda text: text[:1].upper() + text[1:]}


class State(NamedTuple):
    """`values` has each variable's text and its source, a word or a row. `last` has each head's latest edge.

    `guess` has the words that the names of every match will get, if the search speaks of a name before its node.
    """

    names: dict
    values: dict
    last: dict
    ordered: bool
    guess: dict


def text_of(tree, state, value):
    """A variable, an attribute of a node or a constant; None if it is missing."""
    if not value.startswith("$"):
        return value.strip('"')
    variable, *cases = value[1:].strip("{}").split("|")
    name, _, key = variable.partition(".")
    node = (state.guess | state.names).get(name)
    text = (node and tree.get_value(node, attribute(key))) if key else state.values[name][0]
    for case in cases:
        text = text and CASES[case](text)
    return text


def bind(state, name, text, source):
    if name in state.values:
        return [state] * (state.values[name][0] == text)
    return [state._replace(values=state.values | {name: (text, source)})]


def chain(steps, states):
    for step in steps:
        states = [after for state in states for after in step(state)]
    return states


def variable_of(node):
    return node.name or id(node)


def maybe_empty(rule):
    """The nodes that may be empty ones."""
    found = set()
    for phrase in rule.search:
        depths = {}
        for node, link, under in parts(phrase):
            if not link:
                depths[id(node)] = under.count("!")
                if node.kind == "word" and ("empty", False, "true", "empty") in node.content:
                    found.add(variable_of(node))
            elif link[1].enhanced:
                found |= {variable_of(node)} if under.count("!") == depths[id(node)] else set()
                found |= set() if "!" in under and link[2][0].name else {variable_of(link[2][0])}
    return found


def guessed_names(rule):
    """The names of every match, if an earlier test or optional node depends on one. Else none."""
    sure = list(dict.fromkeys(node.name for node, _ in sure_parts(rule.search) if node.name))
    seen = set()
    for node, _, under in (part for phrase in rule.search for part in parts(phrase)):
        seen.add(node.name)
        later = set(sure) - seen
        if later and (("?" in under and node.name) or later & set(re.findall(r"\$(\w+)\.", str(node.content)))):
            return sure
    return []


class Matcher:
    def __init__(self, tree, tables, rule):
        self.tree, self.tables, self.rule, self.maybe_empty = tree, tables, rule, maybe_empty(rule)
        self.sure = {node.name for node, _ in sure_parts(rule.search)}
        self.shared, seen = set(), {}
        for node, link, _ in (part for phrase in rule.search for part in parts(phrase)):
            seen[node.name] = True
            if link and link[1].sign in ("first", "last"):
                self.shared.add(link[2][0].name)
        self.names = [name for name in seen if name]

    def matches(self):
        names = guessed_names(self.rule)
        guesses = (dict(zip(names, words, strict=True)) for words in permutations(self.tree, len(names)))
        states = [State({}, {}, {}, self.rule.ordered, guess) for guess in guesses]
        for phrase in self.rule.search:
            states = [new for old in states for word in self.tree for new in self.phrase(phrase, word, old)]
        states = [state for state in states if state.guess.items() <= state.names.items()]
        for condition in self.rule.where:
            states = [new for old in states for new in self.condition(*condition, old)]
        return states

    def condition(self, negated, table, arguments, left, sign, right, state):
        if table:
            found = []
            for index, row in enumerate(self.tables[table]):
                states = [state]
                for value, cell in zip(arguments.split(", "), row, strict=True):
                    states = [new for old in states for new in self.test(re.sub("^_$", "__", value), cell, index, old)]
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
        if re.fullmatch(r"\$\w+", value):
            return bind(state, value[1:], text, source)
        options = [value] if value[0] in '$"' else value.split("|")
        return [state] * (text in [text_of(self.tree, state, option) for option in options])

    def node(self, node, word, state):
        kind, content, name = node
        if name:
            others = state.names if name in self.sure else state.guess | state.names
            taken = [at for other, at in others.items() if other != name and not {other, name} & self.shared]
            if state.names.get(name, word) != word or word in taken:
                return []
            state = state._replace(names=state.names | {name: word})
        if kind == "not":
            return [state] * (not self.node(content, word, state))
        if kind == "any":
            return [new for part in content for new in self.node(part, word, state)]
        states = [state]
        for key, negated, value, _ in content:
            column, _, pattern = key.partition("./")
            keys = [k for k in self.tree[word] if re.fullmatch(f"{column}\\.{pattern[:-1]}", k)] if pattern else [key]
            texts = [self.tree.get_value(word, each) for each in keys]
            tried = [(old, [new for text in texts for new in self.test(value, text, word, old)]) for old in states]
            states = [new for old, found in tried for new in ([old] * (not found) if negated else found)]
        return states

    def phrase(self, phrase, word, state):
        """Order holds among the edges of one node, not one word, so links are told their node: its name or identity."""
        variable = variable_of(phrase[0])
        if self.tree.head(word) is None and variable not in self.maybe_empty:
            return []
        return self.row(phrase[1], word, variable, self.node(phrase[0], word, state))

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
        if kind in ("nearest", "farthest", "highest"):
            way = 1 if kind == "nearest" else -1
            others = sorted(self.tree, key=lambda other: (abs(other - word), other))[::way]
            others = self.tree.ancestors(word)[::way] if inner[1].sign == "<<" else others
            return next(filter(None, (self.relation(inner, word, variable, other, state) for other in others)), [])
        if kind == "unordered":
            found = self.link(inner, word, variable, state._replace(ordered=False))
            return [new._replace(ordered=state.ordered) for new in found]
        found = self.link(inner, word, variable, state._replace(last={}))
        if kind == "!":
            return [state] * (not found)
        return [new._replace(last=state.last) for new in found] or [state]

    def relation(self, link, word, variable, other, state):
        _, relation, target = link
        states = []
        for bearer, text in self.labels(relation, word, other):
            source = (bearer, text) if relation.enhanced else bearer
            found = self.test(relation.label, text, source, state) if relation.label else [state]
            states += (
                [new for old in found for new in bind(old, relation.name, text, source)] if relation.name else found
            )
        theirs = variable_of(target[0])
        if state.ordered and relation.is_edge() and not relation.enhanced:
            head, edge = (variable, (other, theirs)) if relation.sign[0] == ">" else (theirs, (word, variable))
            position, node = state.last.get(head, (0, None))
            if position >= edge[0] and not (node == edge[1] and isinstance(node, str)):
                return []
            states = [old._replace(last=old.last | {head: edge}) for old in states]
        return [new for old in states for new in self.phrase(target, other, old)]

    def labels(self, relation, word, other):
        """For each way in which the relation holds, the node whose label it tests, and that label."""
        tree, sign = self.tree, relation.sign
        if sign[0] not in "<>":
            return [(other, None)] * self.placed(sign, word, other)
        basic = ((tree.head(each), each, tree[each].get("deprel")) for each in tree.words())
        edges = [edge for edge in (sorted(tree.enhanced) if relation.enhanced else basic) if edge[0]]
        down = [(head, dependent, (dependent, label)) for head, dependent, label in edges]
        up = [(dependent, head, found) for head, dependent, found in down]
        steps = down + up if sign == "<>" else down if sign[0] == ">" else up
        starts = {word}
        if sign in (">>", "<<"):
            level, starts = {word}, set()
            for length in range(1, min(relation.most, len(tree)) + 1):
                starts |= level if length >= relation.least else set()
                level = {end for start, end, _ in steps if start in level}
        side = SIDES[sign.lstrip("<>")](word, other)
        return [found for start, end, found in steps if side and start in starts and end == other]

    def placed(self, sign, word, other):
        tree = self.tree
        if sign in ("first", "last"):
            phrase = [each for each in tree.words() if word in (each, *tree.ancestors(each))]
            return [other] == (phrase[:1] if sign == "first" else phrase[-1:])
        if sign[0] == "$" and not (tree.head(word) and tree.head(word) == tree.head(other)):
            return False
        if sign.lstrip("$") in SIDES:
            return SIDES[sign.lstrip("$")](word, other)
        line = list(tree) if None in (tree.head(word), tree.head(other)) else tree.words()
        return line.index(other) - line.index(word) == (-1 if sign[-1] == "-" else 1)
