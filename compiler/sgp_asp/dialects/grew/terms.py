"""Names, constants, regexes and edge labels."""

import re
from collections.abc import Iterable
from unicodedata import normalize

from sgp_asp import regexes
from sgp_asp.diagnostics import Diagnostic, InputError, Span, error, nearest
from sgp_asp.dialects.grew import str_regex
from sgp_asp.dialects.grew.syntax import Syntax
from sgp_asp.graphs.multigraph.features import NUMERIC, as_number
from sgp_asp.graphs.multigraph.labels import Scheme, canonical
from sgp_asp.ir.descriptions import Anything, Equals, Except, Matches, OneOf, ValueTest
from sgp_asp.ir.labels import HasParts, Spelled
from sgp_asp.records import dataclass, field

_KEYWORDS = """
    include import from pattern without with commands global add_edge del_edge shift_in shift_out shift del_node
    add_node del_feat append_feats prepend_feats unorder insert package rule strat Pick Alt Seq Iter If Try Empty Onf
"""
KEYWORDS = frozenset(_KEYWORDS.split())
REGEXES = ("REGEX", "PCRE")


@dataclass
class Setting:
    """What all the rules of a file are read under, and the warnings that they give rise to."""

    scheme: Scheme
    assumed: bool
    """The user did not choose the scheme."""
    scale: str | None = None
    """The attribute that gives word order, if some rule can leave a node without a position."""
    warnings: dict[object, Diagnostic] = field(default_factory=dict)

    def warn(self, code: str, message: str, span: Span, hint: str, once: bool = False) -> None:
        place = span.place()
        self.warnings.setdefault(code if once else (code, place), Diagnostic(code, message, place, hint, "warning"))

    def note_sud(self, span: Span) -> None:
        if self.assumed:
            message = f"`{span.text}` belongs to SUD labels, but labels are being read as UD"
            self.warn("G050", message, span, "give --config sud, or --config ud if that is meant", once=True)


def unknown(what: str, name: str, span: Span, known: Iterable[str], otherwise: str) -> InputError:
    close = nearest(name, known)
    return error("G003", f"there is no {what} `{name}`", span, f"did you mean `{close}`?" if close else otherwise)


def plain_name(token: Syntax) -> str:
    """The name of a node, edge, feature, rule or lexicon."""
    name = token.text
    if name in KEYWORDS or "." in name or token.kind not in ("NAME", "LABEL"):
        reason = "it is a keyword" if name in KEYWORDS else "a name is a word without dots"
        raise error("G004", f"`{name}` cannot be a name here: {reason}", token.span, "choose another name")
    return name


def is_dotted(token: Syntax) -> bool:
    return token.kind == "NAME" and "." in token.text


def dotted(token: Syntax) -> tuple[str, str]:
    """The two halves of `X.feature`."""
    owner, _, key = token.text.partition(".")
    if token.kind != "NAME" or not key or "." in key:
        hint = "name a node and one of its features, as in `X.lemma`; a value with a dot goes in quotes"
        raise error("G004", f"`{token.text}` is not of the form NAME.FEATURE", token.span, hint)
    return owner, key


def string(token: Syntax) -> str:
    """What stands between the quotes or slashes."""
    text = token.text
    inside = text[1 : text.rindex("/")] if token.kind == "PCRE" else text[text.index('"') + 1 : -1]
    return normalize("NFC", re.sub(r'\\([\\"])', r"\1", inside))


def constant(token: Syntax, feature: str = "") -> str:
    """A value as written, or in its one spelling if it is a number or the feature takes numbers."""
    text = string(token) if token.kind == "STRING" else normalize("NFC", token.text)
    if token.kind not in ("STRING", "NAME", "NUMBER", "LABEL"):
        raise error("G005", f"`{text}` cannot stand here", token.span, "give a word, a number or a text in quotes")
    if token.kind == "NAME" and (text in KEYWORDS or "." in text):
        raise error("G005", f"`{text}` cannot be a bare value", token.span, f'write "{text}"')
    if feature not in NUMERIC and token.kind != "NUMBER":
        return text
    if (number := as_number(text)) is None:
        hint = "the name is kept for numbers: give a number, or use another feature"
        raise error("G006", f"`{feature}` takes a number, not `{text}`", token.span, hint)
    return number


def regex_test(token: Syntax, setting: Setting) -> Matches:
    pattern = string(token)
    if token.kind == "REGEX":
        if str_regex.has_plain_bar(pattern):
            hint = r'for alternatives write re"a\|b" or /a|b/; for the character itself, [|]'
            setting.warn("G051", 'in re"...", `|` is an ordinary character, not a choice', token.span, hint)
        pattern = str_regex.translate(pattern)
    elif token.text.endswith("i"):
        pattern = f"(?i){pattern}"
    try:
        regexes.group_count(pattern)
    except regexes.BadRegex as problem:
        hint = r'in re"..." a group is \(...\); between slashes it is (...)'
        raise error("G007", f"this regex is malformed: {problem.msg}", token.span, hint) from None
    return Matches(pattern, span=token.span)


def one_of(texts: Iterable[str], span: Span) -> ValueTest:
    distinct = frozenset(texts)
    return Equals(*distinct, span=span) if len(distinct) == 1 else OneOf(distinct, span=span)


def negated(operator: Syntax) -> bool:
    """Whether it is `<>` and not `=`, where nothing else may stand."""
    if operator.text not in ("=", "<>"):
        hint = "use `=` or `<>`; numbers are compared in a clause of their own, as in `e.weight > 2`"
        raise error("G008", f"`{operator.text}` cannot stand here", operator.span, hint)
    return operator.text == "<>"


def value_test(feature: str, operator: Syntax, values: list[Syntax], setting: Setting) -> ValueTest:
    """`= a|b`, `<> a|b`, `= *` or a regex."""
    first, span = values[0], values[0].span._replace(end=values[-1].span.end)
    test: ValueTest
    if len(values) == 1 and first.kind in REGEXES:
        test = regex_test(first, setting)
    elif len(values) == 1 and first.text == "*" and not negated(operator):
        test = Anything(span=span)
    else:
        test = one_of((constant(value, feature) for value in values), span)
    return Except(test, span=span) if negated(operator) else test


def whole_label(token: Syntax, setting: Setting) -> str:
    text = constant(token)
    if "@" in text:
        setting.note_sud(token.span)
    return canonical(setting.scheme, text)


def part_name(token: Syntax, setting: Setting, key: str | None = None) -> str:
    """The name of a part of a label: all of the token, or `key` if it is of the form `e.key`."""
    key = key or plain_name(token)
    if key == "deep":
        setting.note_sud(token.span)
    return key


def label_test(labels: Syntax, setting: Setting) -> ValueTest:
    """What stands between the brackets of an arrow."""
    span = labels.span
    match labels.kind:
        case "label_list":
            test = one_of((whole_label(token, setting) for token in labels.all("LABEL", "STRING")), span)
            return Except(test, span=span) if labels.all("CARET") else test
        case "label_regex":
            return Spelled(setting.scheme, regex_test(labels.parts[0], setting), span=span)
        case "label_parts":
            return HasParts(setting.scheme, tuple(_part_test(part, setting) for part in labels.parts), span=span)
    return Anything(span=span)


def _part_test(part: Syntax, setting: Setting) -> tuple[str, ValueTest | None]:
    key = part_name(part.parts[0], setting)
    return key, None if part.kind == "absent" else value_test(key, part.parts[1], list(part.parts[2:]), setting)
