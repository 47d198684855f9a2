"""Running one job over many batches, with the results in order."""

import os
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from itertools import chain, islice
from typing import Any, TypeVar

from sgp_asp import limits
from sgp_asp.diagnostics import InputError, error
from sgp_asp.treebank.sentence import GAP, Batch
from sgp_asp.workers.child import Reply
from sgp_asp.workers.parent import Worker, first_to_answer

R = TypeVar("R")

SMALL_INPUT = 500_000
LONG_SENTENCE = 100

_ISOLATED: ContextVar[bool] = ContextVar("isolated", default=False)


@contextmanager
def isolated(wanted: bool = True) -> Iterator[None]:
    """Within the `with` block even a small input goes to a worker, where the limits on seconds and memory hold."""
    token = _ISOLATED.set(wanted)
    try:
        yield
    finally:
        _ISOLATED.reset(token)


def usable_cores() -> int:
    """The cores that this process may run on, or its container's share if that is less."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    with suppress(OSError, ValueError), open("/sys/fs/cgroup/cpu.max", "rb") as share:
        quota, period = map(int, share.read().split())
        cores = min(cores, -(-quota // period))
    return cores


class _Pool:
    """At most `size` workers, each started when a batch needs it and replaced when it asks to be."""

    def __init__(self, job: Callable[[Batch], object], size: int) -> None:
        self._job = job
        self._size = size
        self._bounds = limits.current()
        self._workers: list[Worker] = []
        self._busy: dict[Worker, int] = {}
        self._replies: dict[int, Reply] = {}
        self._sent = self._delivered = 0

    def results(self, batches: Iterator[Batch]) -> Iterator[Any]:
        # One batch is read ahead, and a worker gets it before any result is handed on, so that workers do not wait.
        upcoming = next(batches, None)
        while upcoming or self._delivered < self._sent:
            if upcoming and len(self._busy) < self._size and self._sent - self._delivered < 2 * self._size:
                self._send(upcoming)
                upcoming = next(batches, None)
            elif self._delivered in self._replies:
                yield self._deliver()
            else:
                self._collect()

    def _send(self, batch: Batch) -> None:
        worker = next((worker for worker in self._workers if worker not in self._busy), None)
        if worker is None:
            worker = Worker(self._job, self._bounds)
            self._workers.append(worker)
        worker.send(batch)
        self._busy[worker] = self._sent
        self._sent += 1

    def _collect(self) -> None:
        worker = first_to_answer(self._busy)
        reply = self._replies[self._busy.pop(worker)] = worker.receive()
        if reply.last:
            self._workers.remove(worker)

    def _deliver(self) -> Any:
        reply = self._replies.pop(self._delivered)
        self._delivered += 1
        if reply.failure:
            raise reply.failure
        return reply.result

    def stop(self) -> None:
        for worker in self._workers:
            worker.stop()


def _is_small(batch: Batch) -> bool:
    """Too little to be worth a worker, and with no sentence so long that a pattern is likely to explode on it."""
    text = "".join(part.text for part in batch.parts())
    return len(text) < SMALL_INPUT and all(block.count("\n") < LONG_SENTENCE for block in GAP.split(text))


def _locally(job: Callable[[Batch], R], batches: Iterator[Batch], jobs: int) -> Iterator[R]:
    if not _ISOLATED.get():
        first = list(islice(batches, 2))
        if len(first) < 2 and all(map(_is_small, first)):
            yield from map(job, first)
            return
        batches = chain(first, batches)
    pool = _Pool(job, jobs)
    try:
        yield from pool.results(batches)
    finally:
        pool.stop()


def run(
    job: Callable[[Batch], R], batches: Iterable[Batch], jobs: int | None = None, scheduler: str | None = None
) -> Generator[R, None, None]:
    """`job(batch)` for each batch, in `jobs` processes or on the Dask cluster at `scheduler`.

    The job and its results must be picklable. Errors come in the order of the input, however the work is shared out.
    """
    if jobs is not None and jobs < 1:
        raise error("W002", f"--jobs must be at least 1, not {jobs}", hint="leave it out to use every core")
    unreadable: list[InputError] = []

    def readable() -> Iterator[Batch]:
        try:
            yield from batches
        except InputError as problem:
            unreadable.append(problem)

    if scheduler is None:
        yield from _locally(job, readable(), jobs or usable_cores())
    else:
        from sgp_asp.workers import cluster

        yield from cluster.run(job, readable(), scheduler, jobs)
    if unreadable:
        raise unreadable[0]
