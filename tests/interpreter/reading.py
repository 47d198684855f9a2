"""Rule text as nested tuples, each tagged by its first item."""

import re
from itertools import product
from pathlib import PurePosixPath
from typing import NamedTuple

NODE = r'\+?\{(?:"[^"]*"|\{[^{}]*\}|[^{}])*\}(?:=\w+)?'
TOKEN = re.compile(NODE + r'|\]=\w+|[()\[\]!?]|(?:"[^"]*"|/[^/]*/|[^\s()\[\]])+')
TEST = re.compile(r'(?:"[^"]*"|\{[^{}]*\}|[^;])+')
RELATION = re.compile(
    r"(?:(\d+),(\d+))?(>>|<<|<>|[<>](?:\+\+|--)?|==|\.\.?|--?|\$(?:\+\+?|--?)|first|last)([^=~]*)(?:[=~](\w+))?"
)
CONDITION = re.compile(r"(!?)(\w+)\((.*?)\)|(\S+) ([!<>]?=|[<>]) ([^\s,]+)")
MODIFIERS = ("!", "?", "nearest", "farthest", "highest", "unordered")
ALIASES = {"tag": "xpos", "pos": "xpos", "cpos": "upos", "word": "form", "value": "form", "idx": "id"}


class Node(NamedTuple):
    """`word` and `new` hold tests as (attribute, negated, value, spelling); `not` holds a node, and `any` several."""

    kind: str
    content: object
    name: str


class Relation(NamedTuple):
    least: int
    most: int
    sign: str
    label: str
    name: str | None
    enhanced: bool

    def is_edge(self):
        return self.sign[0] in "<>" and self.sign not in ("<<", ">>", "<>")


class Rule(NamedTuple):
    """`search` has phrases, each a node and its links. `rewrite` has each phrase with its verb, such as `delete`."""

    number: int | str
    ordered: bool
    search: list
    rewrite: list
    where: list
    original: bool = False


class Stage(NamedTuple):
    rules: list
    forbidden: list
    limit: int | None = None
    ordered: bool = False


def attribute(key):
    return ALIASES.get(key, f"feats.{key}" if key[0].isupper() else key)


def tests_in(text, prefix=""):
    for test in (test.strip() for test in TEST.findall(text)):
        key, value = ("head:0" if test == "$" else test).split(":", 1)
        if value[0] == "{":
            yield from tests_in(value[1:-1], f"{key}.")
        else:
            yield attribute(prefix + key.rstrip("!")), key.endswith("!"), value, key


class Reader:
    def __init__(self, text):
        self.tokens = [*TOKEN.findall(text), ""]

    def take(self, *tokens):
        return self.tokens.pop(0) if self.tokens[0] in tokens else ""

    def separated(self, part, separator):
        parts = [part()]
        while self.take(separator):
            parts.append(part())
        return parts

    def piece(self):
        return self.take("delete", "token", "split", "merge"), self.phrase()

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
        if self.take("!"):
            return Node("not", self.node(), "")
        if self.take("["):
            return Node("any", self.separated(self.node, "|"), self.tokens.pop(0)[2:])
        new, _, rest = self.tokens.pop(0).partition("{")
        inside, _, name = rest.rpartition("}")
        unnamed = f"+{len(self.tokens)}" if new else ""
        return Node("new" if new else "word", list(tests_in(inside)), name[1:] or unnamed)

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
        if token == "takes":
            return token, self.node(), self.take("from") and self.node().name
        if token == "at":
            return token, self.tokens.pop(0), self.link()
        least, most, sign, label, name = RELATION.fullmatch(token).groups()
        plain = re.sub("^E:|@enhanced$", "", label)
        return "relation", Relation(int(least or 1), int(most or 99), sign, plain, name, plain != label), self.target()


def rule_in(text, number):
    sides, _, where = text.partition(" where ")
    original = "\t" in sides
    search, *rewrite = (Reader(side.strip('"') if original else side) for side in re.split(" => |\t", sides))
    ordered = not search.take("unordered")
    pieces = [piece for side in rewrite for piece in side.separated(side.piece, ":")]
    return Rule(number, ordered, search.separated(search.phrase, ":"), pieces, CONDITION.findall(where), original)


def statements(text):
    """Each line that is not indented, with the indented lines below it."""
    lines = (re.sub(r"(^|\s)#.*", "", line) for line in text.splitlines())
    for statement in re.split(r"\n(?! )", "\n".join(line for line in lines if line.strip())):
        first, *below = statement.split("\n")
        yield first, [line.strip() for line in below]


def read(files):
    """The stages and the tables of a rule text, or of a dict from path to text that has `main.rules`."""
    files = {"main.rules": files} if isinstance(files, str) else files
    first = Stage([], [])
    stages, tables, included = [first], {}, set()

    def visit(path):
        for line, below in statements(files[str(path)]):
            keyword, name, *rest = [*line.rstrip(":").split(), "", ""]
            if keyword == "table" and "from" in rest:
                rows = files[str(path.parent / line.split('"')[1])].splitlines()
                rows = [tuple(row.split("\t")) for row in rows if not row.startswith("# ")]
                tables[name] = rows[f"({', '.join(rows[0])})" in line :]
            elif keyword == "table":
                tables[name] = [each for row in below for each in product(*(cell.split("|") for cell in row.split()))]
            elif keyword == "stage":
                limit = next((int(word) for word in rest if word.isdigit()), None)
                opening = len(stages) == 1 and stages[0] is first and not first.rules
                stages.append(Stage([], stages.pop().forbidden if opening else [], limit, "ordered" in rest))
                included.clear()
            elif keyword == "include":
                if (other := path.parent / name.strip('"')) not in included:
                    included.add(other)
                    own = stages[-1]
                    visit(other)
                    if stages[-1] is not own:
                        stages.append(own._replace(rules=[], forbidden=[]))
                        included.clear()
            elif keyword == "forbid":
                stages[-1].forbidden.append(rule_in(" ".join([line.partition('":')[2], *below]), name))
            elif keyword:
                number = sum(len(stage.rules) for stage in stages) + 1
                stages[-1].rules.append(rule_in(" ".join(below) if keyword == "rule" else line, number))

    visit(PurePosixPath("main.rules"))
    return stages, tables


def parts(phrase, under=()):
    """Each `(node, link, under)` of a phrase as written. A node itself comes with the link None.

    `under` has the modifiers around it, and `choice` for a choice of several branches.
    """
    node, links = phrase
    yield node, None, under
    yield from _links(node, links, under)


def _links(node, links, under):
    for link in links:
        if link[0] == "choice":
            for row in link[1]:
                yield from _links(node, row, under + ("choice",) * (len(link[1]) > 1))
        elif link[0] in MODIFIERS:
            yield from _links(node, [link[1]], (*under, link[0]))
        else:
            yield node, link, under
            if link[0] == "relation":
                yield from parts(link[2], under)


def sure_parts(search):
    """The nodes and links that every match has."""
    every = (part for phrase in search for part in parts(phrase))
    return [(node, link) for node, link, under in every if not {"!", "?", "choice"} & set(under)]
