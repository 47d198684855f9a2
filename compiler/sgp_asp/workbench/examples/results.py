"""Running a rule set on its examples."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from sgp_asp.diagnostics import InputError
from sgp_asp.engine.batch import Job
from sgp_asp.engine.sentence_run import Work
from sgp_asp.treebank.rows import ABSENT, Row, attachments, reread, word_rows
from sgp_asp.workbench.examples import RuleExample
from sgp_asp.workbench.examples.notation import EdgeItem, WordItem, find_head, find_word, with_values

_UNORDERED = ("feats", "misc", "deps")


@dataclass
class ExampleResult:
    """An example passed if it has no `problems`. `wrong` are the IDs at which `expected` and `actual` differ."""

    example: RuleExample
    problems: list[str] = field(default_factory=list)
    fired: list[int] = field(default_factory=list)
    expected: list[Row] = field(default_factory=list)
    actual: list[Row] = field(default_factory=list)
    wrong: set[str] = field(default_factory=set)

    @property
    def missed(self) -> bool:
        """Whether the rule that the example is there to show did not fire."""
        example = self.example
        shown = any(rule.number in self.fired for rule in example.rules)
        return bool(self.actual and example.rules) and not example.counterexample and not shown


def run_examples(job: Job, examples: Sequence[RuleExample]) -> list[ExampleResult]:
    """All examples are one batch. If the rules stop with an error, halving finds the examples that cause it."""
    try:
        works = job.run([example.sentence for example in examples])
    except InputError as problem:
        if len(examples) == 1:
            return [ExampleResult(examples[0], [diagnostic.message for diagnostic in problem.diagnostics])]
        half = len(examples) // 2
        return run_examples(job, examples[:half]) + run_examples(job, examples[half:])
    return [_judge(example, work) for example, work in zip(examples, works, strict=True)]


def _judge(example: RuleExample, work: Work) -> ExampleResult:
    outcome = ExampleResult(
        example, fired=list(dict.fromkeys(work.fired)), actual=word_rows(reread(work.sentence, work.graph.text()))
    )
    if outcome.missed:
        outcome.problems.append(f"{example.rules[0].title} did not fire")
    if example.counterexample:
        outcome.problems += [f"{rule.title} fired" for rule in example.rules if rule.number in outcome.fired]
    if work.alternatives:
        outcome.problems.append(f"the strategy gave {len(work.alternatives) + 1} results, not one")
    outcome.expected = _expected(example, outcome.actual)
    for word, problem in (*_differences(outcome.expected, outcome.actual), *_denied(example, outcome.actual)):
        outcome.wrong.add(word)
        outcome.problems.append(problem)
    return outcome


def _expected(example: RuleExample, actual: list[Row]) -> list[Row]:
    """The template, or else the actual result, with the claims written into it."""
    base = list(actual if example.template is None else example.template)
    rows = base.copy()
    edges: dict[int, list[tuple[str, str]]] = {}
    for claim in example.claims:
        if isinstance(claim, WordItem):
            index = find_word(claim.name, base, claim.span)
            rows[index] = with_values(rows[index], claim.values)
            # One tag fills both columns of the input, and rules differ in whether they keep the two equal.
            if "xpos" not in claim.values and index < len(actual) and actual[index].xpos == claim.values.get("upos"):
                rows[index] = rows[index]._replace(xpos=actual[index].xpos)
        elif not claim.denied:
            edge = find_head(claim, base), claim.label
            edges.setdefault(find_word(claim.dependent, base, claim.span), []).append(edge)
    for index, claimed in edges.items():
        if example.template is not None or not {*claimed} <= {*attachments(rows[index])}:
            heads, labels = zip(*sorted({*claimed}, key=lambda edge: (len(edge[0]), edge)), strict=True)
            rows[index] = rows[index]._replace(head="|".join(heads), deprel="|".join(labels))
    return rows


def _differences(expected: list[Row], actual: list[Row]) -> Iterator[tuple[str, str]]:
    if len(expected) != len(actual):
        yield "", f"the result has {len(actual)} words, not {len(expected)}"
        return
    for wanted, found in zip(expected, actual, strict=True):
        word = f"word {found.id} ({found.form})"
        if (wanted.head, wanted.deprel) != (found.head, found.deprel):
            yield found.id, f"{word} is {_attachment(found, actual)}, not {_attachment(wanted, expected)}"
        for column in ("form", "lemma", "upos", "xpos", *_UNORDERED):
            should, has = getattr(wanted, column), getattr(found, column)
            if should != has and (column not in _UNORDERED or {*should.split("|")} != {*has.split("|")}):
                yield found.id, f"{word} has {column} {has}, not {should}"


def _attachment(row: Row, rows: list[Row]) -> str:
    if row.head == ABSENT:
        return "unattached"
    forms = {other.id: other.form for other in rows}
    said = (f"{label} of {head} ({forms[head]})" if head in forms else label for head, label in attachments(row))
    return " and ".join(said)


def _denied(example: RuleExample, actual: list[Row]) -> Iterator[tuple[str, str]]:
    for claim in example.claims:
        if isinstance(claim, EdgeItem) and claim.denied:
            row = actual[find_word(claim.dependent, actual, claim.span)]
            if (find_head(claim, actual), claim.label) in (attachments(row) or [(ABSENT, ABSENT)]):
                yield row.id, f"the result has {claim.span.text[1:]}"
