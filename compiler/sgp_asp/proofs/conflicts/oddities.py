"""Small patterns that a witness has and a corpus never does, and the `forbid` lines that would settle a conflict."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import combinations
from typing import Literal, NamedTuple, assert_never

from sgp_asp.diagnostics import InputError
from sgp_asp.graphs.graph import BASIC, Graph
from sgp_asp.ir.rules import Forbid, RuleSet, Together, forbidden_in, stages_of
from sgp_asp.proofs.conflicts.confirm import Confirmer, StageJobs
from sgp_asp.proofs.conflicts.stage import check_stage
from sgp_asp.proofs.findings import Findings, Interference
from sgp_asp.proofs.prover.witness import sentence

Shape = Literal["twice", "siblings", "chain", "upos", "xpos", "head upos", "head xpos", "label"]
_PLAINEST_FIRST: tuple[Shape, ...] = ("twice", "siblings", "chain", "upos", "xpos", "head upos", "head xpos")
_MOST_LINES = 4
_MOST_PROOFS_EACH = 8
_MOST_PROOFS = 200


class Trait(NamedTuple):
    """Something that a tree has, such as `Trait("chain", "obj", "det")` for an object with a determiner."""

    shape: Shape
    label: str
    other: str = ""
    """The second label, or the tag."""


def traits(graph: Graph) -> set[Trait]:
    edges = [(head, word, label) for head, word, label in graph.edges(BASIC) if head and label != "_"]
    below: dict[int, list[str]] = {}
    for head, _, label in edges:
        below.setdefault(head, []).append(label)
    pairs = {pair for labels in below.values() for pair in combinations(sorted(labels), 2)}
    found = {Trait("twice" if one == other else "siblings", one, other) for one, other in pairs}
    upos, xpos = graph.column("upos"), graph.column("xpos")
    for head, word, label in edges:
        found.add(Trait("label", label))
        found.update(Trait("chain", label, lower) for lower in below.get(word, ()))
        tags: dict[Shape, str | None] = {
            "upos": upos[word],
            "xpos": xpos[word],
            "head upos": upos[head],
            "head xpos": xpos[head],
        }
        found.update(Trait(shape, label, tag) for shape, tag in tags.items() if tag)
    return found


def _oddities(own: set[Trait], seen: Collection[Trait]) -> list[Trait]:
    """A combination is odd if the corpus has its parts; to lack a label or a tag altogether is no oddity."""
    labels = {trait.label for trait in seen}
    tags = {(trait.shape[-4:], trait.other) for trait in seen}

    def has_parts(trait: Trait) -> bool:
        has_other = (
            trait.other in labels if trait.shape in ("siblings", "chain") else (trait.shape[-4:], trait.other) in tags
        )
        return trait.shape == "twice" or (trait.label in labels and has_other)

    odd = (trait for trait in own if trait.shape != "label" and trait not in seen and has_parts(trait))
    return sorted(odd, key=lambda trait: (_PLAINEST_FIRST.index(trait.shape), trait))


def _wording(trait: Trait) -> tuple[str, str, str]:
    """The name, the message and the pattern of the `forbid`."""
    shape, label, other = trait
    one, two = _quoted(label), _quoted(other)
    match shape:
        case "twice":
            return f"two-{label}", f"a word has at most one {label}", f"{{}}=word >{one} {{}}=a >{one} {{}}=b"
        case "siblings":
            pattern = f"unordered {{}}=word >{one} {{}}=a >{two} {{}}=b"
            return f"{label}-beside-{other}", f"no word has both {label} and {other}", pattern
        case "chain":
            return f"{other}-under-{label}", f"no {label} has {other}", f"{{}} >{one} ({{}}=word >{two} {{}})"
        case "upos" | "xpos":
            return f"{other}-as-{label}", f"no {label} is {other}", f"{{}} >{one} {{{shape}:{two}}}=word"
        case "head upos" | "head xpos":
            return f"{label}-of-{other}", f"no {other} has {label}", f"{{{shape[-4:]}:{two}}}=word >{one} {{}}"
        case "label":
            raise ValueError("a label alone is no oddity")
        case _:
            assert_never(shape)


def _quoted(text: str) -> str:
    return text if re.fullmatch(r"[A-Za-z]\w*(:\w+)*", text) else '"' + re.sub(r'["\\]', r"\\\g<0>", text) + '"'


class _Adviser:
    def __init__(self, rule_set: RuleSet, parse: Callable[[str], RuleSet]) -> None:
        self._rule_set, self._jobs, self._parse = rule_set, StageJobs(rule_set), parse
        self._stages = stages_of(rule_set.strategy)
        self._names = {forbid.name for forbid in forbidden_in(rule_set)}
        self._lines: dict[tuple[int, Trait], str] = {}
        self._proofs = self._bound = 0

    def advised(self, conflict: Interference, seen: Mapping[int, Collection[Trait]]) -> Interference:
        position = next(
            at for at, it in enumerate(self._stages) if any(r.number == conflict.rules[0] for r in it.rules)
        )
        stage = self._stages[position]
        if (known := seen.get(stage.rules[0].number)) is None:
            return conflict
        self._bound = min(self._proofs + _MOST_PROOFS_EACH, _MOST_PROOFS)
        try:
            lines = self._settling(conflict, position, known, ())
        except InputError:
            # A label that no rule can spell, or a proof that reaches a limit, only costs the offer.
            return conflict
        if not lines:
            return conflict
        where = f"below the line that starts stage {stage.name}" if stage.name else "above the rules"
        where += " of this stage" * (not stage.name and len(self._stages) > 1)
        hint = f"this takes a tree unlike any in the corpus; to rule that out, paste {where}:"
        hint += f" {lines[0]}" if len(lines) == 1 else ""
        return replace(conflict, hint=hint, forbid=lines)

    def _settling(
        self, conflict: Interference, position: int, seen: Collection[Trait], lines: tuple[str, ...]
    ) -> tuple[str, ...]:
        """Forbids an oddity of the witness and proves again. If another witness turns up, goes on with that."""
        earlier, stage = self._stages[:position], self._stages[position]
        (received,) = Confirmer(self._jobs, earlier, stage).handed_on([conflict.witness])
        for trait in _oddities(traits(self._rule_set.model.open(sentence(received), False)), seen):
            if self._proofs >= self._bound:
                break
            tried = (*lines, self._line(position, trait))
            after = self._proved(earlier, stage, conflict.involved, forbidden_in(self._parse("\n".join(tried))))
            rules = set(conflict.involved)
            left = [it for it in after.conflicts if (set(it.involved), it.kind) == (rules, conflict.kind)]
            if not left and not any(set(it.rules) <= rules and it.kind == conflict.kind for it in after.undecided):
                return tried
            if left and len(tried) < _MOST_LINES and (more := self._settling(left[0], position, seen, tried)):
                return more
        return ()

    def _proved(
        self, earlier: Sequence[Together], stage: Together, numbers: Collection[int], forbidden: Sequence[Forbid]
    ) -> Findings:
        self._proofs += 1
        findings = Findings(self._rule_set)
        rules = tuple(rule for rule in stage.rules if rule.number in numbers)
        narrowed = replace(stage, rules=rules, forbidden=(*stage.forbidden, *forbidden))
        check_stage(findings, self._jobs, earlier, narrowed)
        return findings

    def _line(self, position: int, trait: Trait) -> str:
        if (position, trait) not in self._lines:
            name, message, pattern = _wording(trait)
            stem = re.sub(r"[^A-Za-z0-9]+", "-", name).strip("-").lower()
            name = next(it for it in _numbered(stem if stem[:1].isalpha() else f"no-{stem}") if it not in self._names)
            self._names.add(name)
            self._lines[position, trait] = f"forbid {name} {_quoted(message)}: {pattern}"
        return self._lines[position, trait]


def _numbered(name: str) -> Iterator[str]:
    yield name
    yield from (f"{name}-{number}" for number in range(2, _MOST_PROOFS))


def with_forbid_lines(
    findings: Findings, seen: Mapping[int, Collection[Trait]], parse: Callable[[str], RuleSet]
) -> list[Interference]:
    """The conflicts, with lines to paste for those that the corpus lacks and that a proof shows the lines to settle.

    `seen` has the traits of the trees that each stage received, under the number of its first rule.
    """
    adviser = _Adviser(findings.rule_set, parse)
    return [each if each.occurrences else adviser.advised(each, seen) for each in findings.conflicts]
