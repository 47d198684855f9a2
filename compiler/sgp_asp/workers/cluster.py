"""Running batches on a Dask cluster.

Each task hands its batch to a worker process of our own on that machine. So a Dask worker's memory stays flat, the
limits hold there too, and its threads work side by side.
"""

import logging
import pickle
import threading
import time
import uuid
from collections import deque
from collections.abc import Callable, Generator, Iterator
from contextlib import closing, contextmanager, suppress
from typing import Any, TypeVar

from sgp_asp import limits
from sgp_asp.diagnostics import InputError, error
from sgp_asp.treebank.sentence import Batch
from sgp_asp.workers.child import Reply
from sgp_asp.workers.parent import LOST, Worker

R = TypeVar("R")

CONNECT_SECONDS = 10
WAIT_FOR_WORKERS_SECONDS = 120
_POLL_SECONDS = 2

_idle: list[tuple[str, Worker]] = []
_finished: deque[str] = deque(maxlen=100)
_lock = threading.Lock()


def _worker(run_id: str, task: bytes) -> Worker:
    """One that has this run's rules already, or a new one in place of one that another run left behind."""
    with _lock:
        index = next((index for index, (owner, _) in enumerate(_idle) if owner == run_id), None)
        if index is not None:
            return _idle.pop(index)[1]
        if _idle:
            _idle.pop(0)[1].stop()
    return Worker(*pickle.loads(task))


def _was_lost(reply: Reply) -> bool:
    return isinstance(reply.failure, InputError) and reply.failure.diagnostics[0].code == LOST


def _process(run_id: str, task: bytes, batch: Batch) -> bytes:
    """Runs on the cluster. The reply stays pickled, so that Dask does not look inside it."""
    for _ in range(2):
        worker = _worker(run_id, task)
        worker.send(batch)
        reply = worker.receive()
        if not _was_lost(reply):
            break
    with _lock:
        if reply.last or run_id in _finished:
            worker.stop()
        else:
            _idle.append((run_id, worker))
    return pickle.dumps(reply, pickle.HIGHEST_PROTOCOL)


def _release(run_id: str) -> None:
    """Runs on the cluster, at the end."""
    with _lock:
        _finished.append(run_id)
        for entry in [entry for entry in _idle if entry[0] == run_id]:
            _idle.remove(entry)
            entry[1].stop()


def _fault(address: str, cause: str, hint: str) -> InputError:
    return error("W003", f"the cluster at {address} {cause}", hint=hint)


@contextmanager
def _connected(address: str) -> Iterator[Any]:
    try:
        from distributed import Client
    except ImportError:
        raise error("W003", "--scheduler needs Dask", hint="install it with `pip install 'sgp-asp[cluster]'`") from None
    # Dask logs a traceback for each fault that we go on to put in plain words.
    levels = {log: log.level for log in map(logging.getLogger, ("distributed", "distributed.client"))}
    for log in levels:
        log.setLevel(logging.CRITICAL)
    try:
        try:
            client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
        except (OSError, ValueError, TypeError, RuntimeError):
            hint = "give the address that `dask scheduler` prints, such as tcp://HOST:8786"
            raise _fault(address, "cannot be reached", hint) from None
        with client:
            yield client
    finally:
        for log, level in levels.items():
            log.setLevel(level)


def _threads(client: Any, address: str) -> int:
    """Waits for there to be any, since a cluster may be starting up or replacing its last worker."""
    deadline = time.monotonic() + WAIT_FOR_WORKERS_SECONDS
    while not (threads := sum(client.nthreads().values())):
        if time.monotonic() > deadline:
            raise _fault(address, "has no workers", f"start some with `dask worker {address}`")
        time.sleep(0.1)
    return int(threads)


def _reply(future: Any, client: Any, address: str) -> Reply:
    while True:
        try:
            reply: Reply = pickle.loads(future.result(_POLL_SECONDS))
            return reply
        except TimeoutError:
            _threads(client, address)


def _replies(
    client: Any, address: str, task: bytes, batches: Iterator[Batch], most: int | None
) -> Generator[Reply, None, None]:
    run_id = uuid.uuid4().hex
    in_flight: deque[Any] = deque()
    try:
        # A task, unlike scattered data, is made again if the worker that holds it dies.
        shared = client.submit(bytes, task, key=f"sgp-asp-rules-{run_id}")
        for number, batch in enumerate(batches):
            key = f"sgp-asp-batch-{run_id}-{number}"
            in_flight.append(client.submit(_process, run_id, shared, batch, key=key, priority=-number))
            while len(in_flight) >= (most or 2 * _threads(client, address)):
                yield _reply(in_flight.popleft(), client, address)
        while in_flight:
            yield _reply(in_flight.popleft(), client, address)
    except InputError:
        raise
    except Exception as problem:
        cause = f"failed: {(str(problem).splitlines() or [type(problem).__name__])[0]}"
        hint = "see that it is still running, with this version of sgp-asp on the scheduler and on every worker"
        raise _fault(address, cause, hint) from None
    finally:
        with suppress(Exception):
            if client.status == "running":
                client.cancel(list(in_flight))
                client.run(_release, run_id, on_error="ignore")


def run(job: Callable[[Batch], R], batches: Iterator[Batch], address: str, jobs: int | None) -> Iterator[R]:
    """Results in order, with `jobs` batches in flight, or two for each thread of the cluster."""
    task = pickle.dumps((job, limits.current()), pickle.HIGHEST_PROTOCOL)
    with _connected(address) as client, closing(_replies(client, address, task, batches, jobs)) as replies:
        for reply in replies:
            if reply.failure:
                raise reply.failure
            yield reply.result
