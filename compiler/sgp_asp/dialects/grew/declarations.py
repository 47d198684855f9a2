"""The tree of packages that a file and the files that it names declare."""

import os
from collections.abc import Iterator
from pathlib import Path

from sgp_asp import limits
from sgp_asp.diagnostics import Diagnostic, InputError, Source, Span, error
from sgp_asp.dialects.grew import terms
from sgp_asp.dialects.grew.lexicons import Lexicon, read_lexicon
from sgp_asp.dialects.grew.syntax import Syntax, parse
from sgp_asp.records import dataclass, field
from sgp_asp.treebank.files import read_source


@dataclass(eq=False)
class Declaration:
    """A `rule`, `strat` or `package`; an imported file and the whole rule set are packages."""

    kind: str
    name: str
    """With the packages around it, as in `outer.inner.rule`."""
    syntax: Syntax
    parent: "Declaration | None" = None
    members: dict[str, "Declaration"] = field(default_factory=dict)

    def descendants(self) -> Iterator["Declaration"]:
        for member in self.members.values():
            yield member
            yield from member.descendants()

    def find(self, path: str) -> "Declaration | None":
        """What a dotted name means in this package or else, from the inside outwards, in those around it."""
        found: Declaration | None = self
        for name in path.split("."):
            found = found.members.get(name) if found else None
        return found or (self.parent.find(path) if self.parent else None)


class Files:
    """Reads each file that a rule set names, relative to the file that names it."""

    def __init__(self) -> None:
        self._parsed: dict[str, Syntax] = {}
        self._lexicons: dict[str, Lexicon] = {}
        self._openings = 0

    def declarations(self, source: Source) -> Declaration:
        top = Declaration("package", "", parse(source, "file"))
        self._fill(top, top.syntax, (os.path.realpath(source.name),), 0)
        return top

    def _fill(self, package: Declaration, holder: Syntax, open_files: tuple[str, ...], depth: int) -> None:
        if depth > limits.current().nesting:
            raise limits.exceeded("nesting", "packages are nested too deeply", holder.span)
        for syntax in holder.all("rule", "strat", "package", "import", "include"):
            if syntax.kind in ("import", "include"):
                path = _path(syntax.parts[0])
                inner = package if syntax.kind == "include" else _add(package, "package", path.stem, syntax)
                file = self._file(path, syntax.parts[0].span, open_files)
                self._fill(inner, file, (*open_files, os.path.realpath(path)), depth)
            else:
                member = _add(package, syntax.kind, terms.plain_name(syntax.parts[0]), syntax)
                if syntax.kind == "package":
                    self._fill(member, syntax, open_files, depth + 1)

    def _file(self, path: Path, named_at: Span, open_files: tuple[str, ...]) -> Syntax:
        key, allowed = os.path.realpath(path), limits.current()
        if key in open_files:
            raise error(
                "G021", f"{path.name} includes itself", named_at, "remove one of the lines that form the circle"
            )
        self._openings += 1
        # Files that each name the next one twice would multiply without ever getting deep.
        if len(open_files) > allowed.include_depth or self._openings > allowed.include_depth**2 + 1000:
            raise limits.exceeded("include_depth", "files include one another too deeply", named_at)
        if key not in self._parsed:
            self._parsed[key] = parse(read_source(path, named_at), "file")
        return self._parsed[key]

    def lexicons(self, rule: Syntax) -> dict[str, Lexicon]:
        found: dict[str, Lexicon] = {}
        for syntax in rule.all("lexicon", "INLINE_LEXICON"):
            name, lexicon = self._lexicon_file(*syntax.parts) if syntax.parts else _inline_lexicon(syntax)
            found[name] = found[name].joined_with(lexicon) if name in found else lexicon
        return found

    def _lexicon_file(self, name: Syntax, file: Syntax) -> tuple[str, Lexicon]:
        path = _path(file)
        key = os.path.realpath(path)
        if key not in self._lexicons:
            source = read_source(path, file.span)
            self._lexicons[key] = read_lexicon(path.name, Span(source, 0, len(source.text)))
        return terms.plain_name(name), self._lexicons[key]


def _inline_lexicon(token: Syntax) -> tuple[str, Lexicon]:
    opening, span = token.text.partition("\n")[0], token.span
    name = opening.removeprefix("#BEGIN").strip()
    return name, read_lexicon(name, Span(span.source, span.start + len(opening) + 1, span.end - len("#END")))


def _path(token: Syntax) -> Path:
    name = token.text[1:-1]
    if "\0" in name:
        raise error("G021", "this is no file name", token.span, "remove the control character")
    return Path(token.span.source.name).parent / name


def _add(package: Declaration, kind: str, name: str, syntax: Syntax) -> Declaration:
    if name in package.members:
        place, first = syntax.parts[0].span.place(), package.members[name].syntax.parts[0].span.place("first declared")
        message = f"`{name}` is declared twice in one package"
        raise InputError(Diagnostic("G009", message, place, "rename one of them", related=(first,)))
    package.members[name] = Declaration(kind, f"{package.name}.{name}" if package.name else name, syntax, package)
    return package.members[name]
