"""Running one long task where the limits on seconds and memory hold.

Python cannot interrupt the solver, so no command calls it in its own process, where it would also hold up Ctrl-C.
"""

from collections.abc import Callable, Generator, Iterable, Iterator
from functools import partial
from typing import Generic, TypeVar

from sgp_asp import limits, workers
from sgp_asp.diagnostics import Place
from sgp_asp.records import dataclass
from sgp_asp.treebank.sentence import Batch
from sgp_asp.workers import child
from sgp_asp.workers.parent import Worker, first_to_answer

R = TypeVar("R")


@dataclass(frozen=True)
class _Streaming(Generic[R]):
    """The worker's side. It sends its parent `[result]` for each result, and `[]` to ask for the next batch."""

    task: Callable[[Iterator[Batch]], Iterable[R]]

    def __call__(self, errand: Batch) -> None:
        with workers.isolated(False):
            for result in self.task(iter(partial(child.ask_parent, []), None)):
                child.ask_parent([result])


def streamed(
    task: Callable[[Iterator[Batch]], Iterable[R]],
    batches: Iterable[Batch],
    file: str,
    what: str,
    advice: str = "make the patterns or tables smaller",
) -> Generator[R, None, None]:
    """`task(batches)`, in one worker that is stopped at the limits. The task and its results must be picklable.

    The batches are read here, as the task asks for them. A refusal that knows no rule names the `file` and `what`.
    """
    source = iter(batches)
    suspect = limits.Suspect(what, Place(file), advice=advice)
    worker = Worker(_Streaming(task), limits.current())
    try:
        worker.send(child.Errand(file, 0, 0, "", suspect=suspect))
        while (reply := first_to_answer([worker]).receive()).result is not None:
            worker.answer(None if reply.result else next(source, None))
            yield from reply.result
        if reply.failure:
            raise reply.failure
    finally:
        worker.stop()


def _once(task: Callable[[], R], _batches: Iterator[Batch]) -> list[R]:
    return [task()]


def guarded(task: Callable[[], R], file: str, what: str = "the work on this file") -> R:
    """`task()`, in a worker that is stopped at the limits. The task and its result must be picklable."""
    (result,) = streamed(partial(_once, task), (), file, what)
    return result
