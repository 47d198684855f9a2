"""A rule set and a treebank as a folder of programs and facts."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from sgp_asp.asp.matcher import Matcher
from sgp_asp.asp.operations import Operations, ProposingMatch, as_asp, open_terms
from sgp_asp.asp.readable.claims import joins, tuple_term
from sgp_asp.asp.readable.facts import Glossary, PlainFacts
from sgp_asp.asp.readable.listing import SHARED_FILE, fact_lines, rule_program, shared_part, staged_program
from sgp_asp.asp.text import comment, quote
from sgp_asp.engine.batch import Job
from sgp_asp.engine.sentence_run import Options
from sgp_asp.engine.values import reader, slots_of
from sgp_asp.graphs.graph import Graph
from sgp_asp.graphs.multigraph.graph import POSITION, MultigraphModel
from sgp_asp.graphs.tree import Tree
from sgp_asp.ir.claims import claims, spread_columns
from sgp_asp.ir.logic import on_scale
from sgp_asp.ir.rules import Rule, RuleSet, is_simultaneous
from sgp_asp.treebank.sentence import DEPREL, Batch, sentences

_FACTS_HEADER = f"""\
% sentence(Sentence)  word(Sentence, Word)  attribute(Sentence, Word, Name, Value)  edge(Sentence, Head, Word, Label)
% attached(Sentence, Word, Head, Label) also covers roots (head 0) and unattached words (head -1).
% At the end: accepts(Test, Value), the regexes and lists that each value passes; and cell(Table, Row, Column, Value).
% link, fits, record and rows are the same facts as program.lp reads them, for the words that its rules can use.
#include "{SHARED_FILE}".
"""


class _Step:
    """One group of rules, which are matched at one go."""

    def __init__(self, folder: str, rules: Sequence[Rule], simultaneous: bool, scale: str | None) -> None:
        self.folder = folder
        if scale:
            rules = [replace(rule, pattern=on_scale(rule.pattern, scale)) for rule in rules]
        self._simultaneous = simultaneous
        self._rules = spread_columns(rules) if simultaneous else rules
        self._operations = Operations(self._rules) if simultaneous else None
        self._matcher = self._operations.matcher if self._operations else Matcher([rule.pattern for rule in rules])
        self.shared = shared_part(self._rules, simultaneous)
        glossary = self._glossary = Glossary()
        if simultaneous:
            glossary.attributes = dict.fromkeys(("upos", "xpos"))
        self.rule_programs = {rule.number: rule_program(rule, glossary, simultaneous) for rule in self._rules}
        self.program = staged_program(self._rules, self._matcher, self._operations)
        self._plain = PlainFacts(glossary)
        self._joins = [
            [
                [reader(part, slots_of(rule.pattern)) for part in joined.parts]
                for value in values
                for joined in joins(value)
            ]
            for rule in self._rules
            for values in [[claim.value for claim in claims(rule.actions if simultaneous else ()) if claim.value]]
        ]
        self._tables: dict[str, None] = {}

    def facts(self, number: int, graph: Graph) -> str:
        relations, live = self._matcher.writer.facts([(number, graph)])
        if not live and not self._simultaneous and self.folder:
            return ""
        lines = list(self._plain.sentence(number, graph))
        if isinstance(graph, Tree):
            rows = [
                f"({number},{word},{graph.heads[word]},{quote(graph.rows[word][DEPREL])})" for word in graph.words()
            ]
            lines.append(fact_lines("attached", rows).rstrip())
            if "mwt_text" in self._glossary.attributes:
                starts = ((word, graph.token_start(word)) for word in graph.words())
                lines += [f"in_token({number},{word},{start})." for word, start in starts if start]
        for (predicate, _), rows in sorted(relations.items()):
            if predicate.startswith("rows"):
                self._tables.update(dict.fromkeys(f"{predicate}{row}." for row in rows))
            elif rows and predicate != "sentence":
                lines.append(fact_lines(predicate, rows).rstrip())
        if live and self._operations and self._operations.has_open_terms:
            matches = self._operations.matches([graph])[0]
            terms = {as_asp(term): term for match in matches for term in open_terms(match[-1])}
            spell = partial(self._operations.spell, graph)
            lines += [f"spelled({number},{text},{quote(spell(term))})." for text, term in sorted(terms.items())]
            self._note_joins(graph, matches)
        return "\n" + "".join(f"{line}\n" for line in lines)

    def _note_joins(self, graph: Graph, matches: list[ProposingMatch]) -> None:
        for match in matches:
            for readers in self._joins[match[0]]:
                parts = [text for read in readers if (text := read(graph, match)) is not None]
                if len(parts) == len(readers):
                    self._plain.values.add("".join(parts))
                    self._tables[f"joined({tuple_term(list(map(quote, parts)))},{quote(''.join(parts))})."] = None

    def tables(self) -> str:
        return "\n" + "".join(f"{line}\n" for line in (*self._plain.tables(), *sorted(self._tables)))


class Export:
    """Gives pairs of a file's relative name and text to add to it.

    With several steps, each has a folder under `steps/`, with the facts of the sentences as that step first sees
    them. The files at the top then hold all rules, matched against the input.
    """

    def __init__(self, rule_set: RuleSet) -> None:
        self._rule_set = rule_set
        self._simultaneous = is_simultaneous(rule_set.strategy)
        groups: dict[tuple[int, ...], tuple[str, tuple[Rule, ...]]] = {}
        for name, rules in rule_set.strategy.groups():
            groups.setdefault(tuple(rule.number for rule in rules), (name, rules))
        # The programs must also suit an input with nodes that have no position, such as multiword expressions.
        scale = POSITION if isinstance(rule_set.model, MultigraphModel) else None
        self._top = _Step("", rule_set.rules, self._simultaneous, scale)
        self._steps = {
            key: _Step(f"steps/{_numbered(number, len(groups), name)}/", rules, self._simultaneous, scale)
            for number, (key, (name, rules)) in enumerate(groups.items(), 1)
            if len(groups) > 1 or len(rules) < len(rule_set.rules)
        }

    def programs(self) -> Iterator[tuple[str, str]]:
        count = len(self._rule_set.rules)
        for step in (self._top, *self._steps.values()):
            notice = "All steps at once, on the input. What convert runs is in steps/." * (
                step is self._top and bool(self._steps)
            )
            yield f"{step.folder}program.lp", (notice and comment(notice)) + step.program
            yield f"{step.folder}{SHARED_FILE}", step.shared
            for number, text in step.rule_programs.items():
                name = self._rule_set.rules[number - 1].name
                yield f"{step.folder}rules/{_numbered(number, count, name)}.lp", text

    def facts(self, batches: Iterable[Batch]) -> Iterator[tuple[str, str]]:
        steps = self._top, *self._steps.values()
        job = Job(self._rule_set, Options(trace=bool(self._steps)))
        yield from ((f"{step.folder}facts.lp", _FACTS_HEADER) for step in steps)
        for batch in batches:
            works = [job.open(sentence) for sentence in sentences(batch)]
            texts: dict[_Step, dict[int, str]] = {step: {} for step in steps}
            for work in works:
                number = work.sentence.number
                texts[self._top][number] = self._top.facts(number, work.graph)
                work.watcher = partial(self._watch, texts, number)
            if self._steps:
                job.finish(works)
            for step, by_sentence in texts.items():
                yield f"{step.folder}facts.lp", "".join(text for _, text in sorted(by_sentence.items()))
        yield from ((f"{step.folder}facts.lp", step.tables()) for step in steps)

    def _watch(self, texts: dict[_Step, dict[int, str]], number: int, graph: Graph, rules: Sequence[Rule]) -> None:
        step = self._steps.get(tuple(rule.number for rule in rules))
        if step and number not in texts[step]:
            texts[step][number] = step.facts(number, graph)


def _numbered(number: int, count: int, name: str | None) -> str:
    stem = f"{number:0{len(str(count))}}"
    return f"{stem}-{re.sub(r'[^A-Za-z0-9_.-]+', '_', name)[:60].rstrip('.')}" if name else stem
