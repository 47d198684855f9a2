"""Rule text as nested tuples, each tagged by its first item. A rule takes one line, with spaces between its tokens."""

import re
from itertools import product
from typing import NamedTuple

TOKEN = re.compile(r"\{(?:\$\{\w+\}|[^}])*\}(?:=\w+)?|\]=\w+|[()\[\]!?]|(?:/[^/]*/|[^\s()\[\]])+")
RELATION = re.compile(r"(?:(\d+),(\d+))?(>>|<<|<>|[<>](?:\+\+|--)?|==|\.\.?|--?|\$(?:\+\+?|--?))([^=~]*)(?:[=~](\w+))?")
MODIFIERS = ("!", "?", "nearest", "unordered")


class Rule(NamedTuple):
    number: int
    ordered: bool
    search: list
    rewrite: list
    where: list


class Stage(NamedTuple):
    rules: list
    limit: int | None = None


def attribute(key):
    return {"tag": "xpos", "word": "form"}.get(key, f"feats.{key}" if key[0].isupper() else key)


class Reader:
    def __init__(self, text):
        self.tokens = [*TOKEN.findall(text), ""]

    def take(self, token):
        return self.tokens[0] == token and bool(self.tokens.pop(0))

    def separated(self, part, separator):
        parts = [part()]
        while self.take(separator):
            parts.append(part())
        return parts

    def phrase(self):
        node, links = self.target()
        return node, [*links, self.choice()]

    def target(self):
        if not self.take("("):
            return self.node(), []
        phrase = self.phrase()
        assert self.take(")")
        return phrase

    def node(self):
        """Its kind, its content and its name."""
        if self.take("!"):
            return "not", self.node(), ""
        if self.take("["):
            return "any", self.separated(self.node, "|"), self.tokens.pop(0)[2:]
        inside, _, name = self.tokens.pop(0)[1:].rpartition("}")
        tests = [test.replace("$", "head:0") if test == "$" else test for test in inside.split("; ") if test]
        pairs = [test.split(":", 1) for test in tests]
        return "word", [(attribute(key.rstrip("!")), key.endswith("!"), value, key) for key, value in pairs], name[1:]

    def choice(self):
        return "choice", self.separated(self.row, "|")

    def row(self):
        links = []
        while self.tokens[0] not in ("", "|", "]", ")", ":"):
            self.take("&")
            links.append(self.link())
        return links

    def link(self):
        token = self.tokens.pop(0)
        if token in MODIFIERS:
            return token, self.link()
        if token == "[":
            choice = self.choice()
            assert self.take("]")
            return choice
        return "relation", RELATION.fullmatch(token).groups(), self.target()


def read(text):
    """The stages and the tables."""
    stages, tables, number = [Stage([])], {}, 0
    for line in text.splitlines():
        if line.startswith("table "):
            rows = tables[line[6:-1]] = []
        elif line.startswith(" "):
            rows += product(*(cell.split("|") for cell in line.split()))
        elif line.startswith("stage "):
            stages.append(Stage([], int(line.split()[-1]) if " repeat " in line else None))
        elif line:
            number += 1
            sides, _, where = line.partition(" where ")
            search, rewrite = map(Reader, sides.split(" => "))
            ordered = not search.take("unordered")
            phrases = [side.separated(side.phrase, ":") for side in (search, rewrite)]
            conditions = re.findall(r"(!?)(\w+)\((.*?)\)|(\S+) ([!<>]?=|[<>]) ([^\s,]+)", where)
            stages[-1].rules.append(Rule(number, ordered, *phrases, conditions))
    return stages, tables
