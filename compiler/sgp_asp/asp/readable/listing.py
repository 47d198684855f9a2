"""A group of rules as files that a person can read and plain clingo can run."""

from collections.abc import Iterable, Iterator, Sequence

from sgp_asp import resources
from sgp_asp.asp import choice
from sgp_asp.asp.matcher import Matcher
from sgp_asp.asp.matcher.program import FOUND
from sgp_asp.asp.matcher.symbols import View, Vocabulary
from sgp_asp.asp.readable.claims import Frame, tuple_term, write_clauses
from sgp_asp.asp.readable.facts import DECLARATIONS, Glossary
from sgp_asp.asp.readable.patterns import SENTENCE, Translation, atom, clause
from sgp_asp.asp.text import comment, quote
from sgp_asp.ir.descriptions import AllOf, Description, Has, Unlike
from sgp_asp.ir.logic import surely_bound
from sgp_asp.ir.patterns import And
from sgp_asp.ir.rules import Rule

SHARED_FILE = "shared.lp"

_MATCHES_ONLY = """\
% These rules apply one after another, so a program shows where they match, and the edits are made outside it.
% Output  match(Sentence, (Rule, Words))
#defined match/2.
#show match/2.
"""


def shared_part(simultaneous: bool) -> str:
    """What turns matches into the shown atoms."""
    if not simultaneous:
        return DECLARATIONS + _MATCHES_ONLY
    return f"{DECLARATIONS}#defined joined/2.\n\n{choice.encoding()}\n{resources.encoding('operations')}"


def _how_to_run(simultaneous: bool) -> str:
    # Were each rule's file to include the shared part, clingo would ground it once for every rule.
    result = "settles conflicts and shows del_rel, ins_rel and ren_tag" if simultaneous else "shows the matches"
    return comment(f"Run with facts.lp. That includes {SHARED_FILE}, which {result}.")


def source_comment(rule: Rule) -> str:
    """Only the file's own name is given, so that the text does not depend on where the file is."""
    file = rule.span.source.name.replace("\\", "/").rpartition("/")[2]
    source = "".join(f"\n    {line}" for line in rule.span.text.strip("\r\n").split("\n"))
    return comment(f"{rule.title}, {file}:{rule.span.line}{source}")


def rule_program(rule: Rule, glossary: Glossary, simultaneous: bool) -> str:
    """One rule, spelled out."""
    name, names = f"rule{rule.number}", rule.pattern.names
    translation = Translation(name, glossary)
    literals, results = translation.body(rule.pattern.conditions, names)
    variables = [translation.variable(name) for name in names]
    match = f"({rule.number}, {tuple_term(variables)})"
    frame = Frame(match, [atom(name, SENTENCE, *variables)], quote, _optional(rule))
    writes = write_clauses(rule.actions if simultaneous else (), translation, frame)
    return "".join(
        (
            source_comment(rule),
            _how_to_run(simultaneous),
            "\n% What it finds\n",
            clause(atom(name, SENTENCE, *results), literals),
            *translation.clauses,
            "\n% What it writes\n" if simultaneous else "\n",
            *writes,
        )
    )


def _optional(rule: Rule) -> set[str]:
    return set(rule.pattern.names) - surely_bound(And(rule.pattern.conditions))


def staged_program(rules: Sequence[Rule], matcher: Matcher, glossary: Glossary, simultaneous: bool) -> str:
    """The program that the matcher grounds, with what is needed to read it and to turn its matches into operations."""
    program = matcher.program
    parts = [
        _how_to_run(simultaneous),
        _section("Rules, by their pattern number in found(Sentence, Pattern, Word...)"),
        *(f"% pattern {index}: {source_comment(rule)[2:]}" for index, rule in enumerate(rules)),
        _section("What the numbers in the facts stand for"),
        comment("\n".join(_legend(matcher.vocabulary))),
        _section("Matching. Each stage adds one join; rules that begin alike share their stages"),
        "".join(f"#defined {name}/{arity}. " for name, arity in _inputs(matcher.vocabulary)) + "\n",
        *(text for _, text in program.clauses),
        *(fact_lines(name, rows) for _, (name, _), rows in program.tables),
        _section("What the matches write. Rules that write alike share their clauses"),
        *_tabled_writes(rules, glossary, simultaneous),
    ]
    return "".join(parts)


def fact_lines(predicate: str, rows: Sequence[str]) -> str:
    return "".join(
        " ".join(f"{predicate}{row}." for row in rows[start : start + 6]) + "\n" for start in range(0, len(rows), 6)
    )


def _section(title: str) -> str:
    return f"\n% ======== {title}\n\n"


def _tabled_writes(rules: Sequence[Rule], glossary: Glossary, simultaneous: bool) -> Iterator[str]:
    def written(rule: Rule, table: list[str]) -> tuple[str, list[str]]:
        texts: list[str] = []

        def constant(text: str) -> str:
            texts.append(quote(text))
            return f"Text{len(texts)}"

        translation = Translation("", glossary, numbered=True)
        words = [translation.variable(name) for name in rule.pattern.names]
        literals = [atom(FOUND, SENTENCE, "Pattern", *words), *table]
        frame = Frame(f"(Rule, {tuple_term(words)})", literals, constant, _optional(rule))
        return "".join(write_clauses(rule.actions if simultaneous else (), translation, frame)), texts

    shapes: dict[tuple[str, int], tuple[Rule, list[str]]] = {}
    for index, rule in enumerate(rules):
        clauses, texts = written(rule, [])
        _, rows = shapes.setdefault((clauses, len(texts)), (rule, []))
        rows.append(f"({','.join((str(index), str(rule.number), *texts))})")
    for number, ((_, count), (model, rows)) in enumerate(shapes.items(), 1):
        table = atom(f"writes{number}", "Pattern", "Rule", *(f"Text{position + 1}" for position in range(count)))
        yield written(model, [table])[0] + fact_lines(f"writes{number}", rows) + "\n"


def _inputs(vocabulary: Vocabulary) -> Iterable[tuple[str, int]]:
    records = (
        (f"{predicate}{number}", len(record.views) + others)
        for number, record in enumerate(vocabulary.records.items)
        for predicate, others in (("record", 2), ("link", 4))
    )
    rows = ((f"rows{number}", len(part.views) + 1) for number, part in enumerate(vocabulary.rows.items))
    return [("fits", 3), ("link", 4), ("link", 5), *records, *rows]


def _legend(vocabulary: Vocabulary) -> Iterator[str]:
    for number, description in enumerate(vocabulary.descriptions.items):
        yield f"fits(Sentence, Word, {number}): {_spelled(description)[:300]}"
    for number, (layer, label, named, dependent, carried) in enumerate(vocabulary.links.items):
        edge = f"{layer} edge labelled {str(label)[:300]}, to a word that fits {dependent}"
        if carried is None:
            yield f"link(Sentence, Head, Dependent, {'Edge, ' * named}{number}): {edge}"
        else:
            values = ", ".join(map(_viewed, vocabulary.records.items[carried].views))
            yield f"link{carried}(Sentence, Head, Dependent, {values}, {number}): {edge}, and that word's values"
    for number, record in enumerate(vocabulary.records.items):
        yield f"record{number}(Sentence, WordOrEdge, {', '.join(map(_viewed, record.views))})"
    for number, (table, views, _) in enumerate(vocabulary.rows.items):
        columns = (_viewed(view._replace(field=table.columns[int(view.field)])) for view in views)
        yield f"rows{number}({', '.join(('Row', *columns))}): from the table {table.name}"


def _viewed(view: View) -> str:
    compared = f" {view.against[0]} {view.against[1]}" if view.against else ""
    return " of ".join((*map(str, reversed(view.functions)), view.field)) + compared


def _spelled(description: Description) -> str:
    if isinstance(description, Has):
        return f"{description.attribute} is {description.test}"
    if isinstance(description, Unlike):
        return f"not ({_spelled(description.part)})"
    parts = [_spelled(part) if isinstance(part, Has) else f"({_spelled(part)})" for part in description.parts]
    return " and ".join(parts) or "any word" if isinstance(description, AllOf) else " or ".join(parts) or "no word"
