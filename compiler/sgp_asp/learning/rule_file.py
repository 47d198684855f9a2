"""The layout of a learnt rule file: stages, and rules with their support and an example."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from sgp_asp.learning import printing
from sgp_asp.learning.examples import Example
from sgp_asp.learning.names import RuleNames, rule_name, table_name
from sgp_asp.learning.rules import Invert, LearntStage, Move, Rule, SplitListed, TableRule
from sgp_asp.learning.support import Use

_WIDTH = 118
_DECLARED = re.compile(r"^\s*(?:rule|stage|table)\s+([^\s:(]+)", re.MULTILINE)


@dataclass
class RuleFile:
    """`above` is the text of a person's rules, which stays as it is."""

    stages: Sequence[LearntStage]
    above: str = ""
    uses: Mapping[Rule, Sequence[Use]] = field(default_factory=dict)
    examples: Mapping[Rule, Example] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self._taken = _DECLARED.findall(self.above)
        names = RuleNames(self._taken)
        self.names = [[names.unique(rule_name(rule)) for rule in stage.rules] for stage in self.stages]

    def text(self, summary: Sequence[str] = ()) -> str:
        blocks = [[self.above.rstrip("\r\n")]] if self.above.strip() else []
        blocks += [[f"# {line}" for line in summary]] if summary else []
        stages, tables = RuleNames(self._taken), RuleNames(name.replace("_", "-") for name in self._taken)
        for stage, names in zip(self.stages, self.names, strict=True):
            repeat = any(isinstance(rule, Move | Invert) and rule.repeat for rule in stage.rules)
            blocks.append([printing.stage_line(stages.unique(stage.name), len(names) > 1, repeat)])
            for rule, name in zip(stage.rules, names, strict=True):
                table = ""
                if isinstance(rule, TableRule | SplitListed):
                    table = tables.unique(table_name(rule).replace("_", "-")).replace("-", "_")
                    blocks.append(printing.table_lines(table, rule))
                blocks.append([*self._comments(rule), *printing.rule_lines(name, rule, table)])
        return "\n".join("".join(line + "\n" for line in block) for block in blocks)

    def _comments(self, rule: Rule) -> Iterator[str]:
        if rule in self.uses:
            if not self.uses[rule] and isinstance(rule, TableRule) and rule.attribute not in rule.keys:
                yield "# A guess for words that the rules above do not cover. The corrected sentences have none."
            right = sum(use.right for use in self.uses[rule])
            yield f"# support: {right:,}, errors: {len(self.uses[rule]) - right:,}"
        if rule in self.examples:
            yield from _wrapped("example", self.examples[rule].sentence)
            yield from _wrapped(self.examples[rule].keyword, self.examples[rule].gives)


def _wrapped(keyword: str, items: Sequence[str]) -> list[str]:
    lines = [f"# {keyword}: {first}" for first in items[:1]]
    for item in items[1:]:
        if len(lines[-1]) + len(item) >= _WIDTH:
            lines.append("#    ")
        lines[-1] += f" {item}"
    return lines
