"""A regex as an automaton, with the meaning that the `regex` package gives it.

The libraries for regex intersection read `\\w` and `(?i)` as ASCII, refuse anchors and cannot be stopped, so they
would prove false things about real treebanks. Here only the structure is parsed: what a single character matches
is always asked of `regex` itself.
"""

import re
from functools import lru_cache
from typing import NamedTuple

from sgp_asp.proofs.values.alphabet import LEADING_FLAGS

ANY_CHARACTER = "."
_MOST_NODES = 20_000

_TOKEN = re.compile(
    r"""(?P<flags>\(\?[aisum]*(?:-[ism]+)?[:)])
      | (?P<open>\((?![?*])|\(\?(?:P?<\w+>|<?[=!]|>))
      | (?P<repeat>(?:[*+?]|\{(?:\d+,?\d*|,\d*)\})[?+]?)
      | (?P<start>\^|\\A) | (?P<end>\$|\\[Zz]) | (?P<boundary>\\[bBmM])
      | (?P<reference>\\[1-9](?!\d)|\\g<\w+>|\(\?P=\w+\))
      | (?P<bar>\|) | (?P<close>\))
      | (?P<character>\[\^?\]?(?:\[:\^?\w+:\]|\\.|[^\]\\])*\]
          | \\[pPN]\{[^}]*\} | \\[pP]\w | \\x\w{2} | \\u\w{4} | \\U\w{8} | \\[wWdDsStnrfva] | \\[^A-Za-z0-9] | [^\\({])
    """,
    re.VERBOSE | re.DOTALL,
)
_REPEATS = {"*": (0, None), "+": (1, None), "?": (0, 1)}


class _Part(NamedTuple):
    """A piece of a parsed regex."""

    kind: str
    parts: tuple["_Part", ...] = ()
    character: str = ""
    least: int = 0
    most: int | None = None


_EMPTY = _Part("sequence")
_ANY = _Part("character", character=ANY_CHARACTER)
_ANYTHING = _Part("repeat", (_ANY,))


class _Unreadable(Exception):
    """The regex is beyond this module, which then assumes that it may match anything."""


class _Parser:
    """Reads what is not regular as something that matches more, and says what that was in `loosened`."""

    def __init__(self, pattern: str) -> None:
        self.loosened: list[str] = []
        leading = LEADING_FLAGS.match(pattern)
        self._leading = leading[0] if leading else ""
        pattern = pattern.removeprefix(self._leading)
        self._tokens = [(token.lastgroup, token[0]) for token in _TOKEN.finditer(pattern)][::-1]
        if sum(len(text) for _, text in self._tokens) != len(pattern):
            raise _Unreadable("syntax that check does not know")

    def _next_is(self, *kinds: str) -> bool:
        return bool(self._tokens) and self._tokens[-1][0] in kinds

    def alternatives(self, flags: tuple[str, ...] = ()) -> _Part:
        """`flags` are those of the groups around this place, the outermost first, such as `("a", "-i")`."""
        branches: list[list[_Part]] = [[]]
        while self._tokens and not self._next_is("close"):
            kind, text = self._tokens.pop()
            if kind == "bar":
                branches.append([])
            elif kind == "flags" and text.endswith(")"):
                if "a" in text or "u" in text:
                    # It also changes how the rest of the regex ignores case, in a way that varies with the release.
                    raise _Unreadable("a flag for ASCII or Unicode in its middle")
                flags = (*flags, text[2:-1])
            else:
                branches[-1].append(self._repeated(self._item(kind, text, flags)))
        return _Part("either", tuple(_Part("sequence", tuple(branch)) for branch in branches))

    def _item(self, kind: str | None, text: str, flags: tuple[str, ...]) -> _Part:
        match kind:
            case "character":
                opening = "".join(f"(?{each}:" for each in flags if each)
                return _Part("character", character=f"{self._leading}{opening}{text}{')' * opening.count('(')}")
            case "open" | "flags":
                return self._group(text, (*flags, text[2:-1]) if kind == "flags" else flags)
            case "start":
                return _Part("start")
            case "end":
                return _Part("not ahead", (_ANY,))
            case "boundary":
                self.loosened.append("a word boundary")
                return _EMPTY
            case "reference":
                self.loosened.append("a back-reference")
                return _ANYTHING
        raise _Unreadable("syntax that check does not know")

    def _group(self, opening: str, flags: tuple[str, ...]) -> _Part:
        known = len(self.loosened)
        inner = self.alternatives(flags)
        self._tokens.pop()
        if opening in ("(?<=", "(?<!"):
            self.loosened.append("a look-behind")
            return _EMPTY
        if opening == "(?>":
            self.loosened.append("an atomic group")
        if opening == "(?!":
            return _Part("not ahead", (inner,)) if len(self.loosened) == known else _EMPTY
        return _Part("ahead", (inner,)) if opening == "(?=" else inner

    def _repeated(self, item: _Part) -> _Part:
        if not self._next_is("repeat"):
            return item
        text = self._tokens.pop()[1]
        if len(text) > 1 and text.endswith("+"):
            self.loosened.append("a possessive repeat")
        if text[0] in _REPEATS:
            return _Part("repeat", (item,), "", *_REPEATS[text[0]])
        bounds = text[1 : text.index("}")].split(",")
        return _Part("repeat", (item,), "", int(bounds[0] or 0), int(bounds[-1]) if bounds[-1] else None)


Thread = tuple[int, frozenset[tuple[bool, "State"]]]
"""A node, and the look-aheads on the way to it: whether each must match, and how far it has got."""
State = frozenset[Thread]
_FINAL = 0
_MATCHED: Thread = _FINAL, frozenset()


class Automaton:
    """Accepts the texts that a regex matches. If `doubt` names a construct, it may accept more."""

    def __init__(self, whole: _Part, doubt: str) -> None:
        self.doubt = doubt
        self._nodes: list[tuple[str, str, list[int]]] = [("final", "", [])]
        self.start = self._closure([(self._build(whole, _FINAL), frozenset())], at_start=True)
        self.characters = frozenset(character for _, character, _ in self._nodes if character)
        """The regexes for single characters that it tells apart."""

    def _add(self, kind: str, following: list[int], character: str = "") -> int:
        if len(self._nodes) > _MOST_NODES:
            raise _Unreadable("too many repeats")
        self._nodes.append((kind, character, following))
        return len(self._nodes) - 1

    def _build(self, part: _Part, then: int) -> int:
        match part.kind:
            case "sequence":
                for inner in reversed(part.parts):
                    then = self._build(inner, then)
                return then
            case "either":
                return self._add("either", [self._build(inner, then) for inner in part.parts])
            case "repeat":
                return self._build_repeat(part, then)
            case "ahead" | "not ahead":
                return self._add(part.kind, [then, self._build(_Part("sequence", (*part.parts, _ANYTHING)), _FINAL)])
        return self._add(part.kind, [then], part.character)

    def _build_repeat(self, part: _Part, then: int) -> int:
        node = then
        if part.most is None:
            node = self._add("either", [then])
            self._nodes[node][2].append(self._build(part.parts[0], node))
        else:
            for _ in range(part.most - part.least):
                node = self._add("either", [then, self._build(part.parts[0], node)])
        for _ in range(part.least):
            node = self._add("either", [self._build(part.parts[0], node)])
        return node

    def _closure(self, pending: list[Thread], at_start: bool = False) -> State:
        seen: set[Thread] = set()
        while pending:
            thread = node, duties = pending.pop()
            if thread in seen:
                continue
            seen.add(thread)
            kind, _, following = self._nodes[node]
            if kind == "either" or (kind == "start" and at_start):
                pending += [(after, duties) for after in following]
            elif kind.endswith("ahead"):
                duty = kind == "ahead", self._closure([(following[1], frozenset())], at_start)
                pending.append((following[0], duties | {duty}))
        return frozenset(thread for thread in seen if self._nodes[thread[0]][0] in ("character", "final"))

    def step(self, state: State, fitting: frozenset[str]) -> State:
        """The state after a character that fits just these of `characters`."""
        moved: list[Thread] = []
        for node, duties in state:
            _, character, following = self._nodes[node]
            if character in fitting:
                further = [(wanted, self.step(inner, fitting)) for wanted, inner in duties]
                # A look-ahead is settled once it has matched, or can no longer.
                settled = {duty for duty in further if not duty[1] or _MATCHED in duty[1]}
                if all(wanted == bool(inner) for wanted, inner in settled):
                    moved.append((following[0], frozenset(further) - settled))
        return self._closure(moved)

    def accepts(self, state: State) -> bool:
        return any(
            node == _FINAL and all(self.accepts(inner) == wanted for wanted, inner in duties) for node, duties in state
        )


@lru_cache(maxsize=4096)
def automaton(pattern: str, whole: bool = True) -> Automaton:
    """The automaton of a valid regex that covers a whole text or, if not `whole`, occurs in it."""
    try:
        parser = _Parser(pattern)
        part = parser.alternatives()
        doubt = parser.loosened[0] if parser.loosened else ""
        return Automaton(part if whole else _Part("sequence", (_ANYTHING, part, _ANYTHING)), doubt)
    except _Unreadable as problem:
        return Automaton(_ANYTHING, str(problem))
    except RecursionError:
        return Automaton(_ANYTHING, "too many nested groups")
