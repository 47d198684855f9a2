"""A group of rules as files that a person can read and plain clingo can run."""

from collections.abc import Iterable, Iterator, Sequence

from sgp_asp import resources
from sgp_asp.asp import choice
from sgp_asp.asp.matcher import Matcher
from sgp_asp.asp.matcher.program import FOUND
from sgp_asp.asp.matcher.symbols import View, Vocabulary
from sgp_asp.asp.operations import Operations, operation_counts
from sgp_asp.asp.readable.claims import write_clauses
from sgp_asp.asp.readable.facts import DECLARATIONS, Glossary, tuple_term
from sgp_asp.asp.readable.names import slug
from sgp_asp.asp.readable.patterns import SENTENCE, Translation, atom, clause
from sgp_asp.asp.text import comment, quote
from sgp_asp.diagnostics import Span
from sgp_asp.ir.descriptions import AllOf, Description, Has, Unlike
from sgp_asp.ir.rules import Forbid, Rule

SHARED_FILE = "shared.lp"
TABLES_FILE = "tables.lp"

_MATCHES_ONLY = """\
% These rules apply one after another, so a program shows where they match, and the edits are made outside it.
% Output  match(Sentence, (Rule, Words))
#defined match/2.
#show match/2.
"""


def shared_part(rules: Sequence[Rule], simultaneous: bool) -> str:
    """What turns the `found` atoms of program.lp, or the atoms of the rules' own programs, into the shown ones."""
    found = _section("The matches that program.lp finds") + "".join(_unpacked(rules, simultaneous))
    if not simultaneous:
        return DECLARATIONS + found + _MATCHES_ONLY
    encodings = resources.encoding("proposals"), choice.encoding(), resources.encoding("operations")
    return f"{DECLARATIONS}#defined joined/2.\n{found}\n" + "\n".join(encodings)


def _unpacked(rules: Sequence[Rule], simultaneous: bool) -> Iterator[str]:
    """clingo has no terms of any length, so there are clauses for each number of words and of operations."""
    yield "#defined pattern_of/2.\n"
    for size in sorted({len(rule.pattern.names) for rule in rules}):
        words = [f"Word{number + 1}" for number in range(size)]
        match = f"(Rule, {tuple_term(words)})"

        def found(*operations: str) -> list[str]:
            return [atom(FOUND, SENTENCE, "Pattern", *words, *operations), "pattern_of(Pattern, Rule)"]  # noqa: B023

        yield f"#defined {FOUND}/{size + 2 + simultaneous}.\n"
        yield clause(atom("match", SENTENCE, match), found("_") if simultaneous else found())
        alike = (rule for rule in rules if simultaneous and len(rule.pattern.names) == size)
        for count in sorted({count for rule in alike for count in operation_counts(rule)} - {0}):
            each = [f"Operation{number + 1}" for number in range(count)]
            yield clause(atom("operation", SENTENCE, match, f"({'; '.join(each)})"), found(atom("does", *each)))


def _how_to_run(simultaneous: bool) -> str:
    # Were each rule's file to include the shared part, clingo would ground it once for every rule.
    result = "settles conflicts and shows del_rel, ins_rel and ren_tag" if simultaneous else "shows the matches"
    return comment(f"Run with facts.lp. That includes {SHARED_FILE}, which {result}.")


def source_comment(title: str, span: Span) -> str:
    """Only the file's own name is given, so that the text does not depend on where the file is."""
    file = span.source.name.replace("\\", "/").rpartition("/")[2]
    source = "".join(f"\n    {line}" for line in span.text.strip("\r\n").split("\n"))
    return comment(f"{title}, {file}:{span.line}{source}")


def forbid_program(number: int, forbid: Forbid, glossary: Glossary) -> str:
    """One `forbid`, as an integrity constraint."""
    name, names = f"forbid{number}_{slug(forbid.name)}", forbid.pattern.names
    translation = Translation(name, glossary)
    literals, results = translation.body(forbid.pattern.conditions, names)
    found = atom(name, SENTENCE, *map(translation.variable, names))
    return "".join(
        (
            source_comment(f"forbid {forbid.name}", forbid.span),
            comment("Run with facts.lp: there is no answer if a sentence has this pattern."),
            "\n% What it finds\n",
            clause(atom(name, SENTENCE, *results), literals),
            *translation.clauses,
            f"\n% The constraint\n:- {found}, not report_only.\n#defined report_only/0.\n",
            "\n% The replay says report_only, and names the sentences instead.\n",
            clause(atom("violation", SENTENCE, quote(forbid.name), quote(forbid.message)), [found]),
        )
    )


def rule_program(rule: Rule, glossary: Glossary, simultaneous: bool) -> str:
    """One rule, spelled out."""
    name, names = f"rule{rule.number}", rule.pattern.names
    translation = Translation(name, glossary)
    literals, results = translation.body(rule.pattern.conditions, names)
    variables = [translation.variable(name) for name in names]
    match, found = f"({rule.number}, {tuple_term(variables)})", atom(name, SENTENCE, *variables)
    writes = [clause(atom("match", SENTENCE, match), [found])]
    writes += write_clauses(rule, translation, match, found) if simultaneous else ()
    return "".join(
        (
            source_comment(rule.title, rule.span),
            _how_to_run(simultaneous),
            "\n% What it finds\n",
            clause(atom(name, SENTENCE, *results), literals),
            *translation.clauses,
            "\n% What it writes\n" if simultaneous else "\n",
            *writes,
        )
    )


def staged_program(rules: Sequence[Rule], matcher: Matcher, operations: Operations | None) -> str:
    """The program that `convert` grounds, with what is needed to read it. Only simultaneous rules have `operations`."""
    program = matcher.program
    parts = [
        _how_to_run(operations is not None),
        _section("Rules, by their pattern number in found(Sentence, Pattern, Word...)"),
        *(f"% pattern {index}: {source_comment(rule.title, rule.span)[2:]}" for index, rule in enumerate(rules)),
        _section("What the numbers in the facts stand for"),
        comment("\n".join(_legend(matcher.vocabulary))),
        _section("Matching. Each stage adds one join; rules that begin alike share their stages"),
        "".join(f"#defined {name}/{arity}. " for name, arity in _inputs(matcher.vocabulary)) + "\n",
        *(text for _, text in program.clauses),
        *(fact_lines(name, rows) for _, (name, _), rows in program.tables),
        _section("What the numbers in the answer stand for"),
        fact_lines("pattern_of", [f"({index},{rule.number})" for index, rule in enumerate(rules)]),
        *(_operations_legend(operations) if operations else ()),
    ]
    return "".join(parts)


def fact_lines(predicate: str, rows: Sequence[str]) -> str:
    return "".join(
        " ".join(f"{predicate}{row}." for row in rows[start : start + 6]) + "\n" for start in range(0, len(rows), 6)
    )


def _section(title: str) -> str:
    return f"\n% ======== {title}\n\n"


def _operations_legend(operations: Operations) -> Iterator[str]:
    yield fact_lines("text", [f"({number},{quote(text)})" for number, text in enumerate(operations.texts.items)])
    for number, table in enumerate(operations.tables.items):
        yield comment(f"cell({number}, Row, Column): the table {table.name}, counting from 0")
    for number, function in enumerate(operations.functions.items):
        yield comment(f"derived({number}, Text): {function}")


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
    for number, (layer, label, named, dependent, carried, head) in enumerate(vocabulary.links.items):
        edge = f"{layer} edge labelled {str(label)[:300]}, to a word that fits {dependent}"
        edge += f", from one that fits {head}" if head else ""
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
