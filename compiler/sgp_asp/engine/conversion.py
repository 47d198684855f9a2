"""A whole conversion: a job run over all batches, in order."""

from collections import deque
from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import closing

from sgp_asp import workers
from sgp_asp.engine.batch import BatchResult, FilePart, Job
from sgp_asp.engine.sentence_run import DroppedMatch
from sgp_asp.treebank.joining import Joiner
from sgp_asp.treebank.reader import bundled
from sgp_asp.treebank.sentence import Batch


class ConflictError(Exception):
    """Rules conflict and the policy is `error`. `conflicts` are those of the first such sentence."""

    def __init__(self, conflicts: Sequence[DroppedMatch]) -> None:
        super().__init__(conflicts)
        self.conflicts = tuple(conflicts)

    def __str__(self) -> str:
        return "\n".join(map(str, self.conflicts))


def results(
    job: Job, batches: Iterable[Batch], jobs: int | None = None, scheduler: str | None = None, separate: bool = False
) -> Generator[tuple[Sequence[Batch], BatchResult], None, None]:
    """Each result, after the part of the input that each of its pieces was made from.

    The texts of the pieces, end to end, are the converted treebank. If `separate`, those of each file are one.
    """
    preamble = pending = job.rule_set.model.preamble(job.options.compat)
    joiner = Joiner()
    under_way: deque[Batch] = deque()

    def sent() -> Iterator[Batch]:
        for batch in bundled(batches):
            under_way.append(batch)
            yield batch

    with closing(workers.run(job, sent(), jobs, scheduler)) as finished:
        for result in finished:
            if result.conflicts and job.options.on_conflict == "error":
                first = result.conflicts[0].sentence
                raise ConflictError([conflict for conflict in result.conflicts if conflict.sentence == first])
            parts = under_way.popleft().parts()
            for part, piece in zip(parts, result.pieces, strict=True):
                if separate and part.first_line == 1:
                    joiner, pending = Joiner(), preamble if part.text else ""
                text, pending = pending + joiner.declared(piece.text, piece.columns), ""
                if piece.lengths:
                    piece.lengths[0] += len(text) - len(piece.text)
                piece.text = text
            yield parts, result
    if pending and not separate:
        yield [Batch("", 1, 1, "")], BatchResult([FilePart(pending, [])])
