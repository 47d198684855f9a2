"""The feature names and values that rules ask for and a corpus never has."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from sgp_asp.diagnostics import Span
from sgp_asp.graphs.multigraph.graph import MultigraphModel
from sgp_asp.ir.actions import SetAttribute
from sgp_asp.ir.actions.tokens import EditPairs
from sgp_asp.ir.descriptions import Matches
from sgp_asp.ir.rules import Rule, RuleSet
from sgp_asp.ir.values import Cell, Text, Value
from sgp_asp.proofs.corpus import missing_value, value_tests
from sgp_asp.proofs.findings import Findings, Lint
from sgp_asp.proofs.values.domains import core, listed
from sgp_asp.treebank.sentence import Batch

_LISTS = ("feats", "misc")
_ITEM = re.compile(r"[\t|]([^\t|=\n]+)=([^\t|\r\n]*)")
# In a regex for a whole list, such as /.*VerbForm=Part.*/: a name, and its value if that is spelt out.
_SPELT_ITEM = re.compile(r"(?<![\w\\\])?])([A-Z][A-Za-z]+)=(?:([A-Za-z0-9]+)(?=$|\.\*|\\\||\$))?")


class _Asked(NamedTuple):
    rule: int
    span: Span
    name: str
    value: str | None
    in_regex: bool = False
    """The name may be the end of a longer one, and the value the start."""


class Features:
    """Notes the items of FEATS and MISC as a corpus goes by. Values are kept only for the names that rules test."""

    def __init__(self, rule_set: RuleSet) -> None:
        # In a general graph, a feature is an attribute like any other, and the prover looks up its values itself.
        self._is_graph = isinstance(rule_set.model, MultigraphModel)
        self._asked = [asked for rule in rule_set.rules for asked in self._asked_by(rule)]
        self._tested = {asked.name for asked in self._asked}
        self._values: defaultdict[str, set[str]] = defaultdict(set)
        self._computed: set[str] = set()
        """The names that a rule may give any value, and `feats` or `misc` if it may write any list."""
        for action in (action for rule in rule_set.rules for action in rule.actions):
            if isinstance(action, SetAttribute | EditPairs) and action.value is not None:
                self._note_written(action.attribute, action.value)

    def _name(self, attribute: str) -> str:
        """The feature that an attribute stands for; empty if it is none."""
        column, _, key = attribute.partition(".")
        if column in _LISTS:
            return key
        return attribute if self._is_graph and attribute[:1].isupper() else ""

    def _asked_by(self, rule: Rule) -> Iterator[_Asked]:
        for attribute, test, span in value_tests(rule):
            texts = sorted(listed(inner := core(test)) or ())
            if name := self._name(attribute):
                yield _Asked(rule.number, span, name, None)
                yield from (_Asked(rule.number, span, name, text) for text in texts if not self._is_graph)
            elif attribute in _LISTS:
                for text in texts or (
                    [inner.pattern] if isinstance(inner, Matches) and "(?i" not in inner.pattern else []
                ):
                    items = _ITEM.findall(f"|{text}") if texts else _SPELT_ITEM.findall(text)
                    yield from (_Asked(rule.number, span, name, value or None, not texts) for name, value in items)

    def _note_written(self, attribute: str, value: Value) -> None:
        name = self._name(attribute)
        if not name and attribute not in _LISTS:
            return
        if isinstance(value, Text | Cell):
            texts = [value.text] if isinstance(value, Text) else [row[value.column] for row in value.table.rows]
            self._note("".join(f"|{name}={text}" if name else f"|{text}" for text in texts))
        else:
            self._computed.add(name or attribute)

    def _note(self, text: str) -> None:
        for name, value in set(_ITEM.findall(text)):
            self._values[name].update([value, *value.split(",")] if name in self._tested else ())

    def watching(self, corpus: Iterable[Batch]) -> Iterator[Batch]:
        for batch in corpus:
            for part in batch.parts() if self._asked else ():
                self._note(part.text)
            yield batch

    def report(self, findings: Findings) -> None:
        """A warning for a name takes the place of those for its values."""
        missing: dict[tuple[str, str], list[_Asked]] = {}
        for asked in self._asked:
            if lacking := self._lacking(asked):
                missing.setdefault(lacking, []).append(asked)
        lints: list[Lint] = []
        for (what, text), askers in missing.items():
            known = {*self._values, *self._computed} if what == "feature" else self._values[what]
            lint = missing_value(what, text, askers[0].span, dict.fromkeys(it.rule for it in askers), known)
            # A list that is computed may hold anything, so then only a likely typo is worth a word.
            lints += [lint] if lint.meant or self._computed.isdisjoint(_LISTS) else []
        names = {lint.subject.removeprefix("feature ") for lint in lints if lint.subject.startswith("feature ")}
        findings.lints = [lint for lint in findings.lints if lint.subject.partition(" ")[0] not in names] + lints

    def _lacking(self, asked: _Asked) -> tuple[str, str] | None:
        """Such as `("feature", "VerbFom")` or `("VerbForm", "Prat")`."""
        name, value = asked.name, asked.value
        if name in self._computed:
            return None
        if name not in self._values:
            return None if asked.in_regex and any(it.endswith(name) for it in self._values) else ("feature", name)
        if value is None or value in self._values[name]:
            return None
        return None if asked.in_regex and any(it.startswith(value) for it in self._values[name]) else (name, value)
