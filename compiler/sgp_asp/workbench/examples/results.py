"""Running a rule set on its examples."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from sgp_asp.diagnostics import InputError
from sgp_asp.engine.batch import Job
from sgp_asp.engine.lasting_ids import new_ids
from sgp_asp.engine.sentence_run import Work
from sgp_asp.graphs.tree import Tree
from sgp_asp.treebank.rows import Row, reread
from sgp_asp.workbench.examples import RuleExample
from sgp_asp.workbench.examples.contents import Contents
from sgp_asp.workbench.examples.expectation import Expectation


@dataclass
class ExampleOutcome:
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


def run_examples(job: Job, examples: Sequence[RuleExample]) -> list[ExampleOutcome]:
    """All examples are one batch. If the rules stop with an error, halving finds the examples that cause it."""
    try:
        works = job.run([example.sentence for example in examples])
    except InputError as problem:
        if len(examples) == 1:
            return [ExampleOutcome(examples[0], [diagnostic.message for diagnostic in problem.diagnostics])]
        half = len(examples) // 2
        return run_examples(job, examples[:half]) + run_examples(job, examples[half:])
    return [_judge(example, work, job) for example, work in zip(examples, works, strict=True)]


def _judge(example: RuleExample, work: Work, job: Job) -> ExampleOutcome:
    result = reread(work.sentence, work.graph.text())
    actual, whole = Contents.of(result), isinstance(work.graph, Tree)
    if example.template and not whole and example.words is None:
        # DepEdit and Grew spell the other lines in their own ways, so only words are compared as a whole.
        example, actual = replace(example, template=_only_words(example.template)), _only_words(actual)
    outcome = ExampleOutcome(example, fired=list(dict.fromkeys(work.fired)), actual=actual.rows)
    if outcome.missed:
        outcome.problems.append(f"{example.rules[0].title} did not fire")
    if example.counterexample:
        outcome.problems += [f"{rule.title} fired" for rule in example.rules if rule.number in outcome.fired]
    if example.forbid and any(each.name == example.forbid.name for each in work.violations) == example.counterexample:
        verb = "breaks" if example.counterexample else "does not break"
        outcome.problems.append(f"the sentence {verb} {example.forbid.title}")
    if work.alternatives:
        outcome.problems.append(f"the strategy gave {len(work.alternatives) + 1} results, not one")
    ids = new_ids(job.open(work.sentence).graph, work.graph, work.sentence, result) if example.words else {}
    expectation = Expectation(example, actual, ids, whole)
    outcome.expected = expectation.rows
    for word, problem in expectation.problems():
        outcome.wrong.add(word)
        outcome.problems.append(problem)
    return outcome


def _only_words(contents: Contents) -> Contents:
    return contents._replace(rows=[row for row in contents.rows if "." not in row.id])
