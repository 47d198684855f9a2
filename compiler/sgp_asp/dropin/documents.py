"""Running rules over one document and writing it as DepEdit does."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from sgp_asp.diagnostics import Diagnostic
from sgp_asp.engine.in_turn import InTurnRunner
from sgp_asp.engine.sentence_run import Work
from sgp_asp.graphs.tokens.compat_writing import CompatLayout, normalised_lines
from sgp_asp.graphs.tokens.graph import TokenGraph
from sgp_asp.graphs.tokens.model import CompatTokenGraph
from sgp_asp.ir.rules import Rule
from sgp_asp.records import dataclass, replace
from sgp_asp.treebank.decoding import BOM
from sgp_asp.treebank.flaws import as_warnings
from sgp_asp.treebank.sentence import Batch, Sentence, sentences

_COMMENT = re.compile(rf"^{BOM}?(#.*)", re.MULTILINE)


class Edited(NamedTuple):
    """`steps` shows each sentence after each rule that matched it, if that was asked for."""

    text: str
    steps: str
    warnings: list[Diagnostic]


class _Shown(Work):
    """A sentence that is written down after each rule."""

    __slots__ = ("_tokens", "shown")

    def __init__(self, sentence: Sentence, graph: TokenGraph) -> None:
        super().__init__(sentence, graph, trace=True)
        self._tokens = graph
        self.shown = ""

    def record(self, rule: Rule, matches: Sequence[dict[str, str]]) -> None:
        self.shown += f"# Rule {rule.number}: {rule.span.text}\n"
        self.shown += normalised_lines(self._tokens, CompatLayout(comments=False)) + "\n\n"


class Editor:
    """Rules, compiled once for any number of documents."""

    def __init__(self, rules: Sequence[Rule]) -> None:
        self._rules = rules
        self.run = InTurnRunner(rules, careful=False)

    def __reduce__(self) -> tuple[type["Editor"], tuple[Sequence[Rule]]]:
        return Editor, (self._rules,)


@dataclass
class DocumentJob:
    """Edits the batches that `regrouped` gives for the document `name`."""

    editor: Editor
    name: str
    layout: CompatLayout
    stepwise: bool = False

    def __call__(self, batch: Batch) -> Edited:
        return self.finish(self.edit(batch))

    def edit(self, batch: Batch) -> list[Work]:
        works = []
        before = ""
        for sentence in sentences(batch):
            graph = CompatTokenGraph.read(sentence, compat=True)
            graph.document = self.name
            if "#" in (outside := before + sentence.lead):
                # Comments that stand alone belong to the sentence after them.
                graph.comments[:0] = _COMMENT.findall(outside)
            works.append((_Shown if self.stepwise else Work)(sentence, graph))
            before = sentence.trailer
        self.editor.run(works)
        return works

    def finish(self, works: Sequence[Work]) -> Edited:
        pieces: list[str] = []
        for work in works:
            graph, sentence = work.graph, work.sentence
            assert isinstance(graph, TokenGraph)
            work.warnings += as_warnings(flaw.diagnostic(sentence) for flaw in graph.flaws())
            if sentence.lead and (sentence.number > 1 or not graph.nodes()):
                pieces.append(_blank_lines(sentence.lead))
            if graph.nodes():
                pieces += normalised_lines(graph, self.layout), _blank_lines(sentence.trailer)
        steps = "".join(work.shown for work in works if isinstance(work, _Shown))
        return Edited("".join(pieces), steps, [warning for work in works for warning in work.warnings])


def _blank_lines(outside: str) -> str:
    return "\n" * (outside.count("\n") - (len(_COMMENT.findall(outside)) if "#" in outside else 0))


def regrouped(batches: Iterable[Batch]) -> Iterator[Batch]:
    """The batches of one document, with the lone comments at the end of each moved to the next.

    Those at the end of the document belong to no sentence, and DepEdit leaves them out.
    """
    carried = ""
    pending = iter(batches)
    batch = next(pending, None)
    while batch:
        following = next(pending, None)
        text, line = carried + batch.text, batch.first_line - carried.count("\n")
        cut = _start_of_lone_comments(text)
        text, carried = text[:cut], text[cut:]
        if carried and not following:
            text = text.rstrip() + carried[len(carried.rstrip()) :]
        yield replace(batch, text=text, first_line=line)
        batch = following


def _start_of_lone_comments(text: str) -> int:
    """Where the first comment after the last token's line starts, if there is one."""
    cut = end = len(text)
    while end > 0:
        start = text.rfind("\n", 0, end - 1) + 1
        line = text[start:end].strip().removeprefix(BOM)
        if line and not line.startswith("#"):
            break
        cut, end = start if line else cut, start
    return cut
