"""The export of a `.rules` file: a folder for each stage, and the replay that runs them all."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from importlib.resources import files

from sgp_asp import limits, resources
from sgp_asp.engine.sentence_run import Options, Runner, Work
from sgp_asp.engine.together import Stage
from sgp_asp.graphs.graph import Graph
from sgp_asp.graphs.tree import TreeModel
from sgp_asp.ir.rules import Rule, RuleSet, stages_of
from sgp_asp.treebank.layout import is_declaration
from sgp_asp.treebank.sentence import Batch, Sentence, sentences
from sgp_asp.workbench.export.step import FACTS_HEADER, ExportStep, numbered

_INPUT = "replay/input.conllu"
_ENCODINGS = ("lines", "round", "next", "enhanced", "layout")


class StageExport:
    """A single stage has its files at the top. Several have theirs under `steps/`, and the top then has no program."""

    def __init__(self, rule_set: RuleSet) -> None:
        self._rule_set = rule_set
        self.stages = stages_of(rule_set.strategy)
        count = len(self.stages)
        self.steps = [
            ExportStep(
                f"steps/{numbered(number, count, stage.name or 'stage')}/" * (count > 1),
                stage.rules,
                True,
                stage.forbidden,
            )
            for number, stage in enumerate(self.stages, 1)
        ]

    def programs(self) -> Iterator[tuple[str, str]]:
        for stage, step in zip(self.stages, self.steps, strict=True):
            notice = (
                "This stage repeats, and facts.lp is its first round alone. replay.py runs them all." * stage.repeat
            )
            yield from step.programs(len(self._rule_set.rules), notice)

    def facts(self, batches: Iterable[Batch]) -> Iterator[tuple[str, str]]:
        yield from self._replay()
        yield from ((f"{step.folder}facts.lp", FACTS_HEADER) for step in self.steps)
        # The option makes a stage show each round to the watchers. The works keep no trace, which is the slow part.
        runners = [Stage(stage, Options(trace=True)) for stage in self.stages]
        for batch in batches:
            given = [sentence for sentence in sentences(batch) if sentence.text != sentence.lead]
            works = [Work(sentence, self._rule_set.model.open(sentence, False)) for sentence in given]
            yield _INPUT, "".join(map(_in_standard_form, given))
            for stage, step, run in zip(self.stages, self.steps, runners, strict=True):
                matched = zip(works, step.matches_to_spell(works), strict=True)
                facts = (step.facts(work.sentence.number, work.graph, matches) for work, matches in matched)
                yield f"{step.folder}facts.lp", "".join(facts)
                if stage.repeat or step is not self.steps[-1]:
                    _run(run, works, step if stage.repeat else None)
        yield from (piece for step in self.steps for piece in step.last_pieces())

    def _replay(self) -> Iterator[tuple[str, str]]:
        yield "replay.py", files(__package__).joinpath("replay.py").read_text(encoding="utf-8")
        yield from ((f"replay/{name}.lp", resources.encoding(f"replay/{name}")) for name in _ENCODINGS)
        yield "replay/stages.txt", "# Each stage's folder, how often it may repeat, and whether it sees empty nodes.\n"
        model = self._rule_set.model
        sees = "yes" if isinstance(model, TreeModel) and model.empty_nodes else "no"
        for stage, step in zip(self.stages, self.steps, strict=True):
            limit = stage.limit or limits.current().steps if stage.repeat else 0
            yield "replay/stages.txt", f"{step.folder or './'} {limit} {sees}\n"
        yield _INPUT, "\n"


def _run(run: Runner, works: Sequence[Work], noting: ExportStep | None) -> None:
    def watch(work: Work, graph: Graph, rules: Sequence[Rule]) -> None:
        if noting:
            noting.note(work)

    for work in works:
        work.watcher = partial(watch, work)
    run(works)


def _in_standard_form(sentence: Sentence) -> str:
    """Plain CoNLL-U, so that the replay need not know of other line ends, columns or stray quotes."""
    lines = sentence.split(composed=False)[0]
    kept = (line for line in lines if not (sentence.columns and is_declaration(line[0])))
    return "".join("\t".join(line) + "\n" for line in kept) + "\n"
