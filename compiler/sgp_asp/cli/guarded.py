"""Running one task where the limits on seconds and memory hold."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

from sgp_asp.engine import workers
from sgp_asp.treebank.sentence import Batch

R = TypeVar("R")


@dataclass(frozen=True)
class _Once(Generic[R]):
    task: Callable[[], R]

    def __call__(self, batch: Batch) -> R:
        return self.task()


def guarded(task: Callable[[], R], file: str) -> R:
    """`task()`, in a worker that is stopped if a pattern explodes. The task and its result must be picklable."""
    with workers.isolated():
        (result,) = workers.run(_Once(task), [Batch(file, 1, 1, "")], jobs=1)
    return result
