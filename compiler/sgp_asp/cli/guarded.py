"""Running work that is no series of batches where the limits on seconds and memory hold.

Python cannot interrupt the solver, so no command calls it in its own process, where it would also hold up Ctrl-C.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import Generic, TypeVar

from sgp_asp import limits
from sgp_asp.diagnostics import Place
from sgp_asp.engine.process import Worker, first_to_answer
from sgp_asp.engine.serve import Errand
from sgp_asp.treebank.sentence import Batch

R = TypeVar("R")
S = TypeVar("S")


@dataclass
class _Keeper(Generic[S]):
    """The worker's side: makes the object when it is first needed, and runs tasks on it."""

    make: Callable[[], S]

    @cached_property
    def _kept(self) -> S:
        return self.make()

    def __call__(self, errand: Batch) -> object:
        assert isinstance(errand, Errand) and errand.task
        return errand.task(self._kept)


@dataclass(frozen=True)
class Remote(Generic[S]):
    """An object that lives in a worker."""

    _worker: Worker
    _file: str
    _what: str

    def call(self, task: Callable[[S], R]) -> R:
        """`task(the object)`. The task and its result must be picklable."""
        suspect = limits.Suspect(self._what, Place(self._file), advice="make its patterns or tables smaller")
        self._worker.send(Errand(self._file, 0, 0, "", task=task, suspect=suspect))
        reply = first_to_answer([self._worker]).receive()
        if reply.failure:
            raise reply.failure
        result: R = reply.result
        return result


@contextmanager
def remote(make: Callable[[], S], file: str, what: str) -> Iterator[Remote[S]]:
    """Keeps `make()` in a worker for the length of a `with` block. A refusal names the `file` and `what` was done."""
    worker = Worker(_Keeper(make), limits.current())
    try:
        yield Remote(worker, file, what)
    finally:
        worker.stop()


def _itself(result: R) -> R:
    return result


def guarded(task: Callable[[], R], file: str, what: str = "the work on this file") -> R:
    """`task()`, in a worker that is stopped at the limits. The task and its result must be picklable."""
    with remote(task, file, what) as result:
        return result.call(_itself)
