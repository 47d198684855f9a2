"""The files of one group of rules that are matched at one go: a stage, a DepEdit step or a Grew package."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from sgp_asp.asp.matcher import Matcher
from sgp_asp.asp.operations import Operations, ProposingMatch, as_asp, open_terms
from sgp_asp.asp.readable.claims import joins
from sgp_asp.asp.readable.facts import Glossary, PlainFacts
from sgp_asp.asp.readable.listing import (
    SHARED_FILE,
    TABLES_FILE,
    fact_lines,
    forbid_program,
    rule_program,
    shared_part,
    staged_program,
)
from sgp_asp.asp.text import comment, quote
from sgp_asp.engine.matching import RuleMatcher
from sgp_asp.engine.sentence_run import Work
from sgp_asp.engine.values import Reader, reader, slots_of
from sgp_asp.graphs.graph import Graph
from sgp_asp.graphs.tree import Tree
from sgp_asp.ir.claims import claims, spread_columns
from sgp_asp.ir.logic import on_scale
from sgp_asp.ir.patterns import And, Edge, atoms
from sgp_asp.ir.rules import Forbid, Rule
from sgp_asp.treebank.sentence import DEPREL

FACTS_HEADER = f"""\
% sentence(Sentence)  word(Sentence, Word)  attribute(Sentence, Word, Name, Value)  edge(Sentence, Head, Word, Label)
% attached(Sentence, Word, Head, Label) also covers roots (head 0) and unattached words (head -1).
% link, fits, record and rows are the same facts as program.lp reads them, for the words that its rules can use.
#include "{SHARED_FILE}".
#include "{TABLES_FILE}".
"""


def numbered(number: int, count: int, name: str | None) -> str:
    """A file name that sorts by its number among `count` of them."""
    stem = f"{number:0{len(str(count))}}"
    return f"{stem}-{re.sub(r'[^A-Za-z0-9_.-]+', '_', name)[:60].rstrip('.')}" if name else stem


class ExportStep:
    """`folder` is empty or ends in a slash. Only `simultaneous` rules have operations, and `forbidden` patterns."""

    def __init__(
        self,
        folder: str,
        rules: Sequence[Rule],
        simultaneous: bool,
        forbidden: Sequence[Forbid] = (),
        scale: str | None = None,
    ) -> None:
        self.folder = folder
        if scale:
            rules = [replace(rule, pattern=on_scale(rule.pattern, scale)) for rule in rules]
        self._simultaneous = simultaneous
        self._rules = spread_columns(rules) if simultaneous else rules
        self._operations = Operations(self._rules) if simultaneous else None
        self._matcher = self._operations.matcher if self._operations else Matcher([rule.pattern for rule in rules])
        glossary = self._glossary = Glossary()
        if simultaneous:
            glossary.attributes = dict.fromkeys(("upos", "xpos"))
        self._rule_programs = [rule_program(rule, glossary, simultaneous) for rule in self._rules]
        self._forbid_programs = {
            numbered(number, len(forbidden), forbid.name): forbid_program(number, forbid, glossary)
            for number, forbid in enumerate(forbidden, 1)
        }
        self._plain = PlainFacts(glossary)
        self._joins = [_join_readers(rule) if simultaneous else [] for rule in self._rules]
        self._rows: dict[str, None] = {}

    def programs(self, rule_count: int, notice: str = "") -> Iterator[tuple[str, str]]:
        """Each file's name and text. The `notice` goes on top of program.lp."""
        program = staged_program(self._rules, self._matcher, self._operations)
        yield f"{self.folder}program.lp", (notice and comment(notice)) + program
        yield f"{self.folder}{SHARED_FILE}", shared_part(self._rules, self._simultaneous)
        for rule, text in zip(self._rules, self._rule_programs, strict=True):
            yield f"{self.folder}rules/{numbered(rule.number, rule_count, rule.name)}.lp", text
        yield from ((f"{self.folder}forbid/{name}.lp", text) for name, text in self._forbid_programs.items())

    def matches_to_spell(self, works: Sequence[Work]) -> list[list[ProposingMatch]]:
        """The matches in each sentence, if the rules have values that clingo cannot work out."""
        if self._operations and self._operations.has_open_terms:
            return RuleMatcher(self._rules, operations=self._operations).matches(works)
        return [[] for _ in works]

    def facts(self, number: int, graph: Graph, matches: Sequence[ProposingMatch] = ()) -> str:
        """One sentence's part of facts.lp, given its `matches_to_spell`."""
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
                self._rows.update(dict.fromkeys(f"{predicate}{row}.\n" for row in rows))
            elif rows and predicate != "sentence":
                lines.append(fact_lines(predicate, rows).rstrip())
        if matches and self._operations:
            terms = {as_asp(term): term for match in matches for term in open_terms(match[-1])}
            spell = partial(self._operations.spell, graph)
            lines += [f"spelled({number},{text},{quote(spell(term))})." for text, term in sorted(terms.items())]
            self._note_joins(graph, matches)
        return "\n" + "".join(f"{line}\n" for line in lines)

    def note(self, work: Work) -> None:
        """Let the tables cover a sentence as a later round sees it."""
        self._plain.note(work.graph)
        if any(self._joins):
            self._note_joins(work.graph, self.matches_to_spell([work])[0])

    def _note_joins(self, graph: Graph, matches: Sequence[ProposingMatch]) -> None:
        for match in matches:
            for readers in self._joins[match[0]]:
                parts = [text for read in readers if (text := read(graph, match)) is not None]
                if len(parts) == len(readers):
                    self._plain.note_joined(parts)

    def last_pieces(self) -> Iterator[tuple[str, str]]:
        """What can be written only when all sentences have been seen."""
        yield f"{self.folder}facts.lp", "\n" + "".join(sorted(self._rows))
        yield f"{self.folder}{TABLES_FILE}", "".join(f"{line}\n" for line in self._plain.tables())


def _join_readers(rule: Rule) -> list[list[Reader]]:
    """For each joined text that the rule writes, a reader of each part."""
    layers = [atom.layer for atom in atoms(And(rule.pattern.conditions)) if isinstance(atom, Edge) and atom.name]

    def label_of(graph: Graph, edge: int) -> str:
        # In a tree, only the edges of one layer have names.
        return list(graph.edges(layers[0]))[edge][2]

    values = [claim.value for claim in claims(rule.actions) if claim.value]
    slots = slots_of(rule.pattern)
    return [[reader(part, slots, label_of) for part in joined.parts] for value in values for joined in joins(value)]
