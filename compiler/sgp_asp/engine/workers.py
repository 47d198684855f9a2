"""Running one job over many batches, with the results in order."""

from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

from sgp_asp.treebank.sentence import Batch

R = TypeVar("R")


def run(
    job: Callable[[Batch], R], batches: Iterable[Batch], jobs: int | None = None, scheduler: str | None = None
) -> Iterator[R]:
    """`job(batch)` for each batch. The job and its results must be picklable."""
    return map(job, batches)
