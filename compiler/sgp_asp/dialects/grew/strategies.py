"""Strategy descriptions as strategies of the IR."""

from collections.abc import Mapping

from sgp_asp import limits
from sgp_asp.diagnostics import Span, error
from sgp_asp.dialects.grew import terms
from sgp_asp.dialects.grew.declarations import Declaration
from sgp_asp.dialects.grew.syntax import Syntax
from sgp_asp.ir.rules import Rule
from sgp_asp.ir.strategies import (
    AllNormalForms,
    Attempt,
    Chain,
    Choice,
    Conditional,
    First,
    NormalForm,
    Package,
    Recursion,
    Rewriting,
)

_ARGUMENTS = {"Seq": None, "Alt": None, "Pick": 1, "Iter": 1, "Try": 1, "Onf": 1, "If": 3}


class Strategies:
    """Lowers what one description can reach. Inside `Onf`, Grew reads a description as one `single` step."""

    def __init__(self, rules: Mapping[Declaration, Rule], setting: terms.Setting) -> None:
        self._rules = rules
        self._setting = setting
        self._named: dict[tuple[Declaration, bool], Rewriting] = {}

    def lower(self, syntax: Syntax, package: Declaration, single: bool = False, depth: int = 0) -> Rewriting:
        span = syntax.span
        if depth > limits.current().nesting:
            raise limits.exceeded("nesting", "strategies are nested too deeply", span)
        if syntax.kind == "NAME":
            return Chain((), span=span) if syntax.text == "Empty" else self._reference(syntax, package, single, depth)
        name, *arguments = syntax.parts
        _check_arguments(name, len(arguments))
        inner = [self.lower(part, package, single or name.text == "Onf", depth + 1) for part in arguments]
        if single:
            return self._single_step(name, inner, span)
        if name.text in ("Seq", "Alt"):
            return Chain(tuple(inner), span=span) if name.text == "Seq" else Choice(tuple(inner), span=span)
        if name.text == "If":
            return Conditional(*inner, span=span)
        return {"Pick": First, "Iter": AllNormalForms, "Try": Attempt, "Onf": NormalForm}[name.text](*inner, span=span)

    def package(self, declared: Declaration, span: Span) -> Package:
        """A rule, or the rules of a package without those of the packages in it."""
        members = [declared] if declared.kind == "rule" else declared.members.values()
        return Package(declared.name, tuple(self._rules[each] for each in members if each.kind == "rule"), span=span)

    def _single_step(self, name: Syntax, inner: list[Rewriting], span: Span) -> Rewriting:
        match name.text:
            case "Seq":
                return Chain(tuple(First(step, span=step.span) for step in inner), span=span)
            case "Alt":
                return _first_of(inner, span)
            case "If":
                hint = "Grew does the same; write the branches the other way round, or use Iter(Pick(...))"
                self._setting.warn("G053", "inside Onf, If takes its last branch when the test succeeds", span, hint)
                return Conditional(inner[0], inner[2], inner[1], span=span)
            case "Onf" | "Iter" | "Try":
                message = f"inside Onf, {name.text} is a single step, which fails where nothing matches"
                self._setting.warn("G053", message, name.span, "Grew does the same; Iter(Pick(...)) has no such limit")
        return inner[0]

    def _reference(self, name: Syntax, package: Declaration, single: bool, depth: int) -> Rewriting:
        found = package.find(name.text)
        if found is None:
            hint = "name a rule, package or strategy; one inside a package is `package.name`"
            raise terms.unknown("rule, package or strategy", name.text, name.span, _visible(package), hint)
        if found.kind != "strat":
            return self.package(found, name.span)
        if (found, single) not in self._named:
            self._named[found, single] = within = Recursion(found.name, span=found.syntax.parts[0].span)
            within.target.append(self.lower(found.syntax.parts[1], found.parent or package, single, depth + 1))
            self._named[found, single] = within.target[0]
        return self._named[found, single]


def _check_arguments(name: Syntax, given: int) -> None:
    if name.text not in _ARGUMENTS:
        raise terms.unknown("strategy operator", name.text, name.span, _ARGUMENTS, f"there are {', '.join(_ARGUMENTS)}")
    if (wanted := _ARGUMENTS[name.text]) not in (None, given):
        hint = "write If(test, then, else)" if wanted == 3 else "combine several with Alt(...) or Seq(...)"
        raise error("G014", f"{name.text} takes {wanted}, not {given} arguments", name.span, hint)


def _first_of(options: list[Rewriting], span: Span) -> Rewriting:
    """Packages that are tried from left to right make one package, in which the last rule is tried first."""
    packages = [option for option in options if isinstance(option, Package)]
    if not packages or len(packages) < len(options):
        return Choice(tuple(options), span=span)
    in_turn = {rule.number: rule for package in packages for rule in reversed(package.rules)}
    return Package("+".join(package.name for package in packages), tuple(reversed(in_turn.values())), span=span)


def _visible(package: Declaration) -> list[str]:
    inside = [each.name.removeprefix(f"{package.name}.") for each in package.descendants()]
    return inside + (_visible(package.parent) if package.parent else [])
