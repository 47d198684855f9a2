"""Semgrex regexes are Java's. This spells them for the `regex` module, with the meaning that Java 17 gives them.

Flags mean other things there and end elsewhere, so the translation spells them out: `(?i)no` becomes `[Nn][Oo]`.
It is made for matching a whole value, and relies on no value holding a line feed.
"""

from dataclasses import dataclass, field
from string import digits

from sgp_asp import regexes
from sgp_asp.diagnostics import Span, error
from sgp_asp.dialects.semgrex.patterns import java_characters as characters
from sgp_asp.dialects.semgrex.patterns.java_scanner import AS_ITSELF, Refused, Scanner

_LINE_ENDS = r"\r\x85\u2028\u2029"
_REFERENCE_IN_ANY_CASE = "this back-reference cannot ignore case just as Java does", r"write (?-i:\1)"
_BASE = r"[\p{L}\p{Nd}]"


def translate(java: str, where: Span) -> str:
    """The regex between the slashes, checked."""
    try:
        python = _Translation(java).whole()
        regexes.group_count(python)
    except Refused as problem:
        reason, hint = problem.args
    except RecursionError:
        reason, hint = "its brackets are nested too deeply", ""
    except regexes.BadRegex as problem:
        reason = problem.msg
        hint = "" if "limit" in reason else AS_ITSELF
    else:
        return python
    raise error("R004", f"this regex is not valid: {reason}", where, hint)


def group_names(python: str) -> dict[str, int]:
    return dict(regexes.compiled(python).groupindex) if "(?P<" in python else {}


@dataclass
class _LookBehind:
    """Java tries each start in turn, while `regex` matches backwards. This holds what could tell the two apart."""

    choices: int = 0
    endless: bool = False
    captures: bool = False

    def check(self) -> None:
        if self.endless and self.choices > 1:
            raise Refused("a look-behind has no longest match", "give each repeat a limit, as in {0,20}")
        if self.captures and self.choices:
            raise Refused("a look-behind of varying length captures a group", "write (?:...) for the group")


@dataclass
class _Groups:
    opened: int = 0
    closed: set[int] = field(default_factory=set)
    names: dict[str, int] = field(default_factory=dict)


class _Translation(Scanner):
    def __init__(self, java: str) -> None:
        super().__init__(java)
        self.groups = _Groups()
        self.depth = 0
        self.ascii_case = False
        self.behind: list[_LookBehind] = []

    def whole(self) -> str:
        python = self.alternatives()
        if self.peek():
            raise Refused("a ) closes nothing", AS_ITSELF)
        # Only a flag on the whole pattern keeps a back-reference to ASCII cases, and it would narrow properties too.
        if self.ascii_case and any(escape in python for escape in (r"\p", r"\P", r"\X")):
            raise Refused(*_REFERENCE_IN_ANY_CASE)
        return f"(?a){python}" if self.ascii_case else python

    def alternatives(self) -> str:
        pieces = []
        while self.peek() not in ("", ")"):
            if self.take_if("|"):
                self.note_choice(endless=False)
                pieces.append("|")
            elif item := self.item():
                pieces.append(item + self.repeat())
        return "".join(pieces)

    def item(self) -> str:
        """What a repeat could follow, or "" for a mere change of flags."""
        if self.peek() in "*+?{":
            raise Refused(f"there is nothing for {self.peek()} to repeat", AS_ITSELF)
        if self.peek() == "[":
            return self.character_class().pattern
        if self.take_if("("):
            return self.group()
        if self.take_if("."):
            return "." if self.flags & {"s", "d"} else rf"[^\n{_LINE_ENDS}]"
        if anchor := self.take_match(r"[$^]|\\[AGZzBb]"):
            python = self.anchor(anchor[0][-1])
            return f"(?:{python})" if self.peek() and self.peek() in "*+?{" else python
        if reference := self.take_match(r"\\(?:([1-9])|k<(\w+)>)"):
            return self.reference(reference[1], reference[2])
        if self.take_match(r"\\R"):
            return characters.shorthand("v", self.flags).pattern
        if self.take_match(r"\\X"):
            self.forbid_behind(r"\X")
            return r"\X"
        return self.literals() or self.shorthand()

    def shorthand(self) -> str:
        found = self.escape()
        assert isinstance(found, characters.Characters)
        return found.pattern

    def literals(self) -> str:
        """A run of plain characters. One that is repeated stands alone."""
        run: list[str] = []
        while self.peek() not in "*+?{[().^$|":
            start = self.position
            special = self.take_match(r"\\[AGZzBbRX1-9]|\\k<\w+>")
            found = None if special else self.escape() if self.peek() == "\\" else self.take()
            if not isinstance(found, str) or (run and self.peek() and self.peek() in "*+?{"):
                self.position = start
                break
            run.append(found)
        return "".join(characters.single(each, self.flags, len(run) > 1).pattern for each in run)

    def repeat(self) -> str:
        digit = "[0-9 ]" if "x" in self.flags else "[0-9]"
        found = self.take_match(rf"[*+?]|\{{[0-9]{digit}*(,{digit}*)?\}}")
        if not found:
            if self.peek() == "{":
                raise Refused("a { starts no repeat such as {2} or {0,3}", AS_ITSELF)
            return ""
        count, manner = found[0].replace(" ", ""), self.take_if("?+")
        if manner == "+":
            self.forbid_behind("a possessive repeat")
        if found[1] or count in "*+?":
            self.note_choice(endless=count.endswith(("*", "+", ",}")))
        return count + manner

    def note_choice(self, endless: bool) -> None:
        for behind in self.behind:
            behind.choices += 1
            behind.endless |= endless

    def forbid_behind(self, what: str) -> None:
        if self.behind:
            raise Refused(f"a look-behind holds {what}", "move it out of the look-behind")

    def anchor(self, letter: str) -> str:
        lines, unix = "m" in self.flags, "d" in self.flags
        if letter in "bB":
            return self.boundary(letter == "b")
        if letter == "^" and lines:
            return "^(?=.)" if unix else f"(?:^|(?<=[{_LINE_ENDS}]))(?=.)"
        if letter in "^AG":
            return "^"
        if letter == "z" or unix or (not self.depth and self.peek() in ("", "|")):
            return "$"
        return f"(?=[{_LINE_ENDS}]|$)" if letter == "$" and lines else f"(?=[{_LINE_ENDS}]?$)"

    def boundary(self, wanted: bool) -> str:
        """Unlike `\\w`, `\\b` knows all letters, and counts an accent with the letter that it is on."""
        word = f"[{characters.WORD}]" if "U" in self.flags else r"[_\p{L}\p{Nd}]"
        before, after = rf"{word}|{_BASE}\p{{Mn}}+", rf"{word}|\p{{Mn}}(?<={_BASE}\p{{Mn}}+)"
        in_word, outside = "!=" if wanted else "=!"
        return f"(?:(?<={before})(?{in_word}{after})|(?<!{before})(?{outside}{after}))"

    def reference(self, digit: str | None, name: str) -> str:
        number = int(digit) if digit else self.groups.names.get(name, 0)
        # A further digit belongs to the number only if there is such a group.
        while digit and self.peek() and self.peek() in digits and number * 10 + int(self.peek()) <= self.groups.opened:
            number = number * 10 + int(self.take())
        if number not in self.groups.closed:
            raise Refused(f"no group {name or number} ends before the reference to it", "put the group first")
        self.forbid_behind("a back-reference")
        if "i" not in self.flags:
            return rf"\g<{number}>"
        if "u" in self.flags:
            raise Refused(*_REFERENCE_IN_ANY_CASE)
        self.ascii_case = True
        return rf"(?i:\g<{number}>)"

    def group(self) -> str:
        outer, number = self.flags, 0
        if not self.take_if("?"):
            opening, number = "(", self.new_group("")
        elif named := self.take_match(r"<([^\W\d]\w*)>"):
            opening, number = f"(?P<{named[1]}>", self.new_group(named[1])
        elif kind := self.take_match("<?[=!]|>"):
            opening = f"(?{kind[0]}"
        elif self.set_flags() == ")":
            return ""
        else:
            opening = "(?:"
        inner = self.inside(opening)
        self.flags = outer
        if number:
            self.groups.closed.add(number)
        return f"{opening}{inner})"

    def inside(self, opening: str) -> str:
        looks_behind = opening in ("(?<=", "(?<!")
        if opening == "(?>":
            self.forbid_behind("an atomic group")
        if looks_behind:
            self.behind.append(_LookBehind())
        self.depth += 1
        inner = self.alternatives()
        self.depth -= 1
        if not self.take_if(")"):
            raise Refused("a ( is never closed", AS_ITSELF)
        if looks_behind:
            self.behind.pop().check()
        return inner

    def new_group(self, name: str) -> int:
        self.groups.opened += 1
        if name and self.groups.names.setdefault(name, self.groups.opened) != self.groups.opened:
            raise Refused(f"two groups are named {name}", "give each its own name")
        for behind in self.behind:
            behind.captures = True
        return self.groups.opened

    def set_flags(self) -> str:
        """Reads the `i-u:` of `(?i-u:`, and returns its last character. `U` brings `u` with it."""
        found = self.take_match("([idmsuxU]*)(?:-([idmsuxU]*))?([:)])")
        if not found:
            hint = "the flags are i d m s u x U, and a named group is (?<name>...)"
            raise Refused("an unknown flag or kind of group follows (?", hint)
        added, removed = (set((letters or "").replace("U", "Uu")) for letters in found.group(1, 2))
        self.flags = (self.flags | added) - removed
        return found[3]
