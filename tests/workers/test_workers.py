"""Workers give results in order, are replaced as they grow, and are stopped at the limits."""

import os
import signal
import time
from operator import attrgetter

import psutil
import pytest

from sgp_asp import limits, workers
from sgp_asp.asp.solver import solve
from sgp_asp.diagnostics import InputError, Place, error
from sgp_asp.treebank.sentence import Batch
from sgp_asp.workers import parent as process

needs_fork = pytest.mark.skipif(
    not hasattr(os, "sched_getaffinity"), reason="local functions reach only forked workers"
)


@pytest.fixture(autouse=True)
def no_process_is_left(monkeypatch):
    # The test runner may have threads of its own, none of which a worker needs.
    monkeypatch.setattr(process, "can_fork", lambda: True)
    before = set(psutil.Process().children())
    yield
    assert set(psutil.Process().children()) <= before


def numbered(count):
    return (Batch("in.conllu", 10 * number + 1, number, "text") for number in range(count))


def process_id(batch):
    return os.getpid()


@needs_fork
@pytest.mark.parametrize("jobs", [1, 3])
def test_results_keep_their_order(jobs):
    def slower_when_earlier(batch):
        time.sleep(0.01 * (2 - batch.first_sentence % 3))
        return batch.first_sentence, os.getpid()

    numbers, processes = zip(*workers.run(slower_when_earlier, numbered(9), jobs), strict=True)
    assert numbers == tuple(range(9))
    assert len(set(processes) - {os.getpid()}) >= jobs


def test_workers_can_be_started_without_a_fork(monkeypatch):
    monkeypatch.setattr(process, "can_fork", lambda: False)
    assert list(workers.run(attrgetter("first_sentence"), numbered(5), 2)) == [0, 1, 2, 3, 4]


@needs_fork
def test_a_small_input_needs_no_worker_unless_it_is_to_be_isolated():
    assert list(workers.run(process_id, numbered(1))) == [os.getpid()]
    with workers.isolated():
        assert list(workers.run(process_id, numbered(1))) != [os.getpid()]


@needs_fork
def test_reading_does_not_run_ahead_of_a_slow_batch():
    source = iter(list(numbered(100)))
    results = workers.run(lambda batch: time.sleep(0.1 * (batch.first_sentence == 0)), source, 2)
    next(results)
    results.close()
    assert next(source).first_sentence <= 5


@needs_fork
def test_a_worker_is_replaced_only_when_it_has_grown():
    kept = []
    share = psutil.Process().memory_info().rss // 8

    def leak(batch):
        kept.append(b"x" * share)
        return len(kept)

    assert max(workers.run(leak, numbered(8), 1)) <= 3
    assert len(set(workers.run(process_id, numbered(8), 1))) == 1


@needs_fork
@pytest.mark.parametrize("jobs", [1, 3])
def test_the_first_error_of_the_input_is_the_one_reported(jobs):
    def source():
        yield from numbered(3)
        raise error("F002", "unreadable")

    def fail(batch):
        if batch.first_sentence:
            time.sleep(0.05 * (batch.first_sentence == 1))
            raise error("T001", f"batch {batch.first_sentence}")

    with pytest.raises(InputError, match="batch 1"):
        list(workers.run(fail, source(), jobs))
    with pytest.raises(InputError, match="unreadable"):
        list(workers.run(process_id, source(), jobs))


@needs_fork
def test_a_bug_keeps_its_traceback():
    with pytest.raises(ZeroDivisionError, match="in <lambda>"):
        list(workers.run(lambda batch: 1 / 0, numbered(2)))


@needs_fork
def test_a_killed_worker_is_reported():
    def die(batch):
        if batch.first_sentence == 2:
            os.kill(os.getpid(), signal.SIGKILL)

    with pytest.raises(InputError, match=r"in\.conllu:21: .* was killed \(SIGKILL\)"):
        list(workers.run(die, numbered(6), 2))


RUNAWAYS = {
    "memory": (20, "n(1..200). p(A,B,C,D) :- n(A), n(B), n(C), n(D)."),
    "seconds": (0.2, "n(1..200). p :- n(A), n(B), n(C), n(D), n(E), A + B + C + D + E < 0."),
}


@needs_fork
@pytest.mark.parametrize("limit", RUNAWAYS)
def test_grounding_without_end_is_stopped(limit):
    bound, program = RUNAWAYS[limit]

    def ground(batch):
        with limits.watched(lambda: limits.Suspect("rule 3", Place("my.rules", 7))):
            solve(program)

    refused = pytest.raises(InputError, match=rf"(?s)my\.rules:7: .*rule 3 takes too many .*--max-{limit}")
    with refused, limits.applied(limits.Limits(**{limit: bound})):
        list(workers.run(ground, numbered(2), 1))
