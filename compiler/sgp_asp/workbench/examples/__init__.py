"""Finding the before/after examples that are kept with a rule set."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby
from pathlib import Path

from sgp_asp.diagnostics import Diagnostic, InputError, Place, Source, Span, error
from sgp_asp.ir.rules import Forbid, Rule, RuleSet, forbidden_in
from sgp_asp.treebank.files import read_source
from sgp_asp.treebank.reader import batches
from sgp_asp.treebank.sentence import Sentence, sentences
from sgp_asp.workbench.examples.contents import Contents, sentence_text
from sgp_asp.workbench.examples.notation import Item, WordItem, items
from sgp_asp.workbench.rule_lines import RuleLines, rule_lines

_COMMENT = re.compile(r"[ \t]*[#;%]+[ \t]*(?:(example|counterexample|gives only|gives words|gives) ?:)?")
_NO_CHANGE = "no change"


@dataclass(frozen=True)
class RuleExample:
    """A sentence and what must become of it.

    One of `rules` must fire, or none if it is a `counterexample`; there are several where a file is included twice.
    The result must bear out the `claims`. If it has a `template`, it must be that with the claims written into it.
    `words` are all the words of the result, in order, if the example lists them.
    An example of a `forbid` must break it, and a counterexample must not.
    """

    place: Place
    sentence: Sentence
    rules: tuple[Rule, ...] = ()
    counterexample: bool = False
    claims: tuple[Item, ...] = ()
    template: Contents | None = None
    words: tuple[WordItem, ...] | None = None
    forbid: Forbid | None = None


@dataclass
class _Field:
    keyword: str
    column: int
    span: Span
    lines: list[Span] = field(default_factory=list)


def find_examples(rule_set: RuleSet, path: Path) -> list[RuleExample]:
    """The examples in the comments of the rule files, then those of the CoNLL-U pair beside `path`."""
    forbidden = {(forbid.span.source.name, forbid.span.line): forbid for forbid in forbidden_in(rule_set)}
    spans = [each.span for entries in (rule_set.rules, forbidden.values()) for each in entries]
    sources = {span.source.name: span.source for span in spans if span.text}
    if path.resolve() not in {Path(name).resolve() for name in sources}:
        sources[str(path)] = read_source(path)
    lines = rule_lines(rule_set.rules)
    found: list[RuleExample] = []
    problems: list[Diagnostic] = []
    for source in sources.values():
        for block in _comment_blocks(source):
            below = forbidden.get((source.name, block[-1].line + 1))
            beside = () if below else _owners(block, lines)
            for fields in _examples_in(block):
                try:
                    found.append(_example(fields, beside, below, len(found) + 1))
                except InputError as problem:
                    problems += problem.diagnostics
    if problems:
        raise InputError(*problems)
    return [*found, *_paired(path, len(found) + 1)]


def _comment_blocks(source: Source) -> Iterator[list[Span]]:
    """Each run of lines that are comments in any of the rule languages."""
    lines = (
        Span(source, start, start + len(source.line_text(number))) for number, start in enumerate(source.line_starts, 1)
    )
    for is_comment, run in groupby(lines, lambda line: bool(_COMMENT.match(line.text))):
        if is_comment:
            yield list(run)


def _owners(block: list[Span], lines: RuleLines) -> tuple[Rule, ...]:
    """The rule that holds the block, or else starts right below it, or else ends right above it."""
    for line in (block[0].line, block[-1].line + 1, block[0].line - 1):
        if rules := lines.get((block[0].source.name, line)):
            return tuple(rule for rule in rules if rule.span.start == rules[0].span.start)
    return ()


def _examples_in(block: list[Span]) -> list[list[_Field]]:
    examples: list[list[_Field]] = []
    current: _Field | None = None
    for source, start, end in block:
        lead = _COMMENT.match(source.text, start, end)
        assert lead is not None
        if lead[1]:
            current = _Field(lead[1], lead.start(1) - start, Span(source, *lead.span(1)))
            if not examples or lead[1].endswith("example"):
                examples.append([])
            examples[-1].append(current)
        elif current and lead.end() - start <= current.column:
            current = None
        if current:
            current.lines.append(Span(source, lead.end(), end))
    return examples


def _example(fields: list[_Field], rules: tuple[Rule, ...], forbid: Forbid | None, number: int) -> RuleExample:
    first, *results = fields
    if first.keyword.startswith("gives"):
        raise error("B012", "this result has no example", first.span, "put an `example:` line right above it")
    text = sentence_text(list(items(first.lines)))
    if not text:
        raise error("B012", "this example has no words", first.span, "write them as `Dogs/NOUN bark/VERB`")
    forbid = None if results else forbid
    if not (rules or forbid) and (not results or first.keyword == "counterexample"):
        hint = "move it right above a rule, or make it an `example:` with a `gives:` line"
        raise error("B012", f"this {first.keyword} stands beside no rule, so it tests nothing", first.span, hint)
    claims: list[Item] = []
    words: list[WordItem] = []
    exact = False
    for result in results:
        said = " ".join(line.text.strip() for line in result.lines).strip()
        exact |= said == _NO_CHANGE or result.keyword == "gives only"
        if result.keyword == "gives words":
            written = list(items(result.lines))
            words += [each for each in written if isinstance(each, WordItem)]
            claims += [each for each in written if not isinstance(each, WordItem)]
            if not words:
                raise error("B012", "this lists no words", result.span, "list all the words of the result, in order")
        elif said != _NO_CHANGE:
            claims += _claims(result)
    place = first.span.place()
    sentence = Sentence(place.file, place.line, number, text, "\n\n")
    template = Contents.of(sentence) if exact else None
    counter = first.keyword == "counterexample"
    return RuleExample(place, sentence, rules, counter, tuple(claims), template, tuple(words) or None, forbid)


def _claims(result: _Field) -> list[Item]:
    claims = list(items(result.lines))
    idle = [claim.span for claim in claims if isinstance(claim, WordItem) and not (claim.values or claim.empty)]
    if idle or not claims:
        hint = f"write label(head, dependent), word/TAG, word{{Key=Value}} or `{_NO_CHANGE}`"
        raise error("B012", "this says nothing about the result", idle[0] if idle else result.span, hint)
    return claims


def _paired(path: Path, first_number: int) -> Iterator[RuleExample]:
    before, after = path.with_suffix(".before.conllu"), path.with_suffix(".after.conllu")
    if not before.exists() and not after.exists():
        return
    hint = f"{before.name} holds sentences, and {after.name} what the rules should make of each, in the same order"
    if missing := [file for file in (before, after) if not file.exists()]:
        raise error("B012", "this half of the examples is missing", Place(str(missing[0])), hint)
    expected, given = ([each for batch in batches([file]) for each in sentences(batch)] for file in (after, before))
    if extra := given[len(expected) :] or expected[len(given) :]:
        other = after if len(given) > len(expected) else before
        raise extra[0].error("B012", f"{other.name} ends before this sentence", hint=hint)
    for number, (result, sentence) in enumerate(zip(expected, given, strict=True), first_number):
        sentence.number = number
        yield RuleExample(Place(sentence.file, sentence.line), sentence, template=Contents.of(result))
