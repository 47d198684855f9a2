"""The conflicts and warnings of a conversion, grouped by rule and cut to a length that can be read."""

from collections.abc import Iterable, Iterator
from functools import cached_property

from sgp_asp.diagnostics import Diagnostic, printable
from sgp_asp.engine.sentence_run import DroppedMatch
from sgp_asp.ir.rules import Forbid, Rule, RuleSet, forbidden_in
from sgp_asp.records import dataclass, field
from sgp_asp.report.columns import counted
from sgp_asp.workbench.rule_lines import rule_lines

FEW = 10
"""Up to so many conflicts, and so many warnings, are all shown."""
_GROUPS_SHOWN = 10
_SHOWN_OF_A_GROUP = 2


@dataclass
class _Group:
    count: int = 0
    first: list[DroppedMatch | Diagnostic] = field(default_factory=list)

    def add(self, message: DroppedMatch | Diagnostic, counts: bool = True) -> None:
        self.count += counts
        if len(self.first) <= FEW:
            self.first.append(message)


class Digest:
    """Keeps only counts and the first few of each group. A group is a rule's conflicts, or its warnings of one code."""

    def __init__(self, rule_set: RuleSet) -> None:
        self._rule_set = rule_set
        self._conflicts: dict[tuple[str, str], _Group] = {}
        self._warnings: dict[tuple[str, str], _Group] = {}

    @cached_property
    def _owners(self) -> dict[tuple[str, int], Rule | Forbid]:
        """What stands on each line of the rule files."""
        forbids = {(each.span.source.name, each.span.line): each for each in forbidden_in(self._rule_set)}
        return {**forbids, **{line: rules[0] for line, rules in rule_lines(self._rule_set.rules).items()}}

    def add_conflicts(self, conflicts: Iterable[DroppedMatch]) -> None:
        """As in the summary, a match counts once, whatever the number of its rivals."""
        matches = set()
        for conflict in conflicts:
            match = conflict.sentence, conflict.rule, conflict.words
            source = _source(self._rule_set.rules[conflict.rule - 1])
            self._conflicts.setdefault(("", source), _Group()).add(conflict, match not in matches)
            matches.add(match)

    def add_warnings(self, warnings: Iterable[Diagnostic]) -> None:
        for warning in warnings:
            places = filter(None, (warning.place, *warning.related))
            owner = next(filter(None, (self._owners.get((at.file, at.line)) for at in places)), None)
            self._warnings.setdefault((warning.code, _source(owner)), _Group()).add(warning)

    def lines(self, report: str | None) -> Iterator[str]:
        """`report` is the file of `--report`, if there is one."""
        cut = False
        for noun, groups in (("warning", self._warnings), ("conflict", self._conflicts)):
            if sum(len(group.first) for group in groups.values()) <= FEW:
                yield from (str(message) for group in groups.values() for message in group.first)
            else:
                cut = True
                yield from self._shortened(noun, groups)
        if cut:
            where = f"{report} shows" if report else "Add --report FILE.html to see"
            yield printable(f"{where} them with their sentences; --verbose prints every one.")

    def _shortened(self, noun: str, groups: dict[tuple[str, str], _Group]) -> Iterator[str]:
        ranked = sorted(groups.items(), key=lambda item: -item[1].count)
        # The largest group of each code is shown in any case, so that no kind of warning goes unseen.
        leaders = {code: source for (code, source), _ in reversed(ranked)}
        rest = []
        for index, ((code, source), group) in enumerate(ranked):
            if index >= _GROUPS_SHOWN and leaders[code] != source:
                rest.append(group.count)
                continue
            lead = f"warning[{code}]: " if code else ""
            yield printable(f"{lead}{counted(group.count, noun)} {source}, such as:")
            for message in group.first[:_SHOWN_OF_A_GROUP]:
                yield str(message)
        if rest:
            yield f"and {counted(sum(rest), f'more {noun}')} from {counted(len(rest), 'other rule')}"


def _source(owner: Rule | Forbid | None) -> str:
    return f"from {owner.title} at {owner.span.source.name}:{owner.span.line}" if owner else "of this kind"
