"""A whole conversion: a job run over all batches, in order."""

from collections.abc import Generator, Iterable, Sequence
from contextlib import closing

from sgp_asp import workers
from sgp_asp.engine.batch import BatchResult, Job
from sgp_asp.engine.sentence_run import Conflict
from sgp_asp.treebank.joining import Joiner
from sgp_asp.treebank.sentence import Batch


class ConflictError(Exception):
    """Rules conflict and the policy is `error`. `conflicts` are those of the first such sentence."""

    def __init__(self, conflicts: Sequence[Conflict]) -> None:
        super().__init__(conflicts)
        self.conflicts = tuple(conflicts)

    def __str__(self) -> str:
        return "\n".join(map(str, self.conflicts))


def results(
    job: Job, batches: Iterable[Batch], jobs: int | None = None, scheduler: str | None = None
) -> Generator[BatchResult, None, None]:
    """The results whose texts, end to end, are the converted treebank."""
    preamble = job.rule_set.model.preamble(job.options.compat)
    joiner = Joiner()
    with closing(workers.run(job, batches, jobs, scheduler)) as finished:
        for result in finished:
            if result.conflicts and job.options.on_conflict == "error":
                first = result.conflicts[0].sentence
                raise ConflictError([conflict for conflict in result.conflicts if conflict.sentence == first])
            result.text, preamble = preamble + joiner.declared(result.text, result.columns), ""
            yield result
    if preamble:
        yield BatchResult(preamble)
