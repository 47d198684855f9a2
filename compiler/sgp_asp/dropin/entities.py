"""Mentions of entities, as CorefUD brackets them in MISC: `Entity=(1-person` ... `Entity=1)`."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from sgp_asp.graphs.tokens import annotations
from sgp_asp.graphs.tokens.compat_writing import NO_SPACE
from sgp_asp.graphs.tokens.graph import TokenGraph
from sgp_asp.records import dataclass, field

_BRACKET = re.compile(r"\(([^()]+)(\)?)|([^()]+)\)")


class Token(NamedTuple):
    """A token after the rules ran, under DepEdit's field names. `id` and `head` count within the sentence."""

    id: str
    text: str
    lemma: str
    pos: str
    cpos: str
    morph: str
    head: str
    func: str
    head2: str
    func2: str


@dataclass(eq=False)
class Mention:
    """`annos` are named as `# global.Entity` declares, and can also be read as attributes."""

    cluster: str
    annos: dict[str, str]
    tokens: list[Token] = field(default_factory=list)

    def __getattr__(self, name: str) -> str:
        if name == "annos" or name not in self.annos:
            raise AttributeError(name)
        return self.annos[name]

    @property
    def text(self) -> str:
        return " ".join(token.text for token in self.tokens)

    @property
    def rawtext(self) -> str:
        return "".join(token.text + " " * (NO_SPACE not in token.func2) for token in self.tokens).strip()

    @property
    def start(self) -> str:
        return self.tokens[0].id

    @property
    def end(self) -> str:
        return self.tokens[-1].id

    @property
    def length(self) -> int:
        return len(self.tokens)

    def __len__(self) -> int:
        return len(self.tokens)

    @property
    def head(self) -> Token:
        """The first word, punctuation aside, whose head is outside the mention."""
        inside = {"_", *(token.id for token in self.tokens)}
        return next((it for it in self.tokens if it.func != "punct" and it.head not in inside), self.tokens[0])


def mentions(graphs: Iterable[TokenGraph]) -> Iterator[Mention]:
    """The mentions of a document, in the order in which they end."""
    names: list[str] = []
    unclosed: list[tuple[str, Mention]] = []
    count = 0
    for graph in graphs:
        if declared := dict(map(annotations.pair, graph.comments)).get("global.Entity"):
            names = declared.split("-")
        for token in map(Token._make, graph.snapshot().values()):
            brackets = next((item[7:] for item in token.func2.split("|") if item.startswith("Entity=")), "")
            closing = []
            for opened, closed_at_once, closed in _BRACKET.findall(brackets):
                values = (opened or closed).split("-")
                if opened:
                    count += 1
                    unclosed.append((values[0], _mention(names, values, count)))
                if closed or closed_at_once:
                    closing.append(values[0])
            for _, mention in unclosed:
                mention.tokens.append(token)
            for key in closing:
                if indices := [index for index, (other, _) in enumerate(unclosed) if other == key]:
                    yield unclosed.pop(indices[-1])[1]


def _mention(names: list[str], values: list[str], count: int) -> Mention:
    if len(values) > len(names):
        names = [f"a{number}" for number in range(1, len(values) + 1)]
    annos = dict(zip(names, values, strict=False))
    return Mention(annos.setdefault("eid", annos.get("GRP", str(count))), annos)
