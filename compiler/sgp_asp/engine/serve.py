"""The life of a worker process: batches in, results out, under a watchdog."""

import gc
import os
import pickle
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable
from typing import Any, BinaryIO, NamedTuple, NoReturn

from sgp_asp import limits
from sgp_asp.diagnostics import InputError, Place
from sgp_asp.treebank.sentence import Batch

GROWTH_ALLOWED = 1.1
BATCHES_IF_UNMEASURED = 8
SLOW_CALL_SECONDS = 1.0
_WATCH_INTERVAL = 0.05


class Reply(NamedTuple):
    """What became of one batch. `last` asks for this worker to be replaced."""

    result: Any = None
    failure: BaseException | None = None
    last: bool = False


def _peak_megabytes() -> float:
    """0 where the system does not tell."""
    if sys.platform == "win32":
        return 0
    if sys.platform == "linux":
        # Unlike getrusage, this does not carry over the peak of the process that started us.
        try:
            with open("/proc/self/status", "rb") as status:
                return int(status.read().partition(b"VmHWM:")[2].split()[0]) / 1000
        except (OSError, IndexError):
            pass
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def _pickled(reply: Reply) -> bytes:
    try:
        data = pickle.dumps(reply, pickle.HIGHEST_PROTOCOL)
        if reply.failure:
            pickle.loads(data)
    except Exception as problem:
        text = "".join(traceback.format_exception(reply.failure or problem))
        return pickle.dumps(Reply(failure=RuntimeError(f"a worker could not send its reply:\n{text}"), last=True))
    return data


class _Server:
    def __init__(self, job: Callable[[Batch], object], bounds: limits.Limits, parent: int, replies: BinaryIO) -> None:
        self._job = job
        self._bounds = bounds
        self._parent = parent
        self._replies = replies
        self._sending = threading.Lock()
        self._batch: Batch | None = None
        self._examined = -1.0

    def serve(self, requests: BinaryIO) -> None:
        threading.Thread(target=self._watch, args=[_peak_megabytes()], daemon=True).start()
        settled, done = 0.0, 0
        while True:
            batch = self._batch = pickle.load(requests)
            reply = self._attempt(batch)
            self._batch = None
            # Clingo never frees a symbol, so a worker only grows. Its first batch shows how much it really needs.
            peak, done = _peak_megabytes(), done + 1
            settled = settled or peak
            worn = peak > settled * GROWTH_ALLOWED if peak else done >= BATCHES_IF_UNMEASURED
            with self._sending:
                self._send(reply._replace(last=reply.last or worn))
            del batch, reply
            gc.collect()

    def _attempt(self, batch: Batch) -> Reply:
        try:
            with limits.applied(self._bounds):
                return Reply(self._job(batch))
        except InputError as problem:
            return Reply(failure=problem)
        except Exception as problem:
            problem.add_note(f"In a worker:\n{traceback.format_exc()}")
            return Reply(failure=problem, last=True)

    def _send(self, reply: Reply) -> None:
        self._replies.write(_pickled(reply))
        self._replies.flush()

    def _watch(self, megabytes_at_start: float) -> None:
        """Grounding cannot be interrupted, but it lets this thread run, and this thread can end the process."""
        try:
            with limits.applied(self._bounds):
                while sys.platform == "win32" or os.getppid() == self._parent:
                    time.sleep(_WATCH_INTERVAL)
                    batch = self._batch
                    if batch and (refusal := self._overrun(batch, _peak_megabytes() - megabytes_at_start)):
                        with self._sending:
                            if batch is self._batch:
                                self._send(Reply(failure=refusal, last=True))
                                return
        except Exception:
            traceback.print_exc()
        finally:
            os._exit(1)

    def _overrun(self, batch: Batch, megabytes: float) -> InputError | None:
        anywhere = f"the work on the sentences from number {batch.first_sentence} on"
        idle = time.process_time(), lambda: limits.Suspect(anywhere, Place(batch.file, batch.first_line))
        began, suspect = next(reversed(limits.solver_calls[:]), idle)
        seconds = time.process_time() - began
        if megabytes > self._bounds.memory:
            return suspect().refusal("memory")
        if seconds > self._bounds.seconds:
            return suspect().refusal("seconds")
        if seconds > SLOW_CALL_SECONDS and began != self._examined:
            self._examined = began
            if (found := suspect()).hopeless:
                return found.refusal("matches")
        return None


def serve(
    job: Callable[[Batch], object], bounds: limits.Limits, parent: int, requests: BinaryIO, replies: BinaryIO
) -> NoReturn:
    """Answer batches until the parent ends this process, or goes away."""
    try:
        # Ctrl-C reaches every process of a terminal's job, and it is for the parent to answer.
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        # Collecting what was inherited would copy its pages, and a batch makes many objects but few cycles.
        gc.freeze()
        gc.set_threshold(1_000_000)
        _Server(job, bounds, parent, replies).serve(requests)
    finally:
        os._exit(1)


def main() -> None:
    """A worker that was started afresh: it is told its job, and talks over stdin and stdout."""
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    try:
        job, bounds, parent = pickle.load(sys.stdin.buffer)
    except Exception as problem:
        replies.write(_pickled(Reply(failure=problem, last=True)))
        replies.flush()
    else:
        serve(job, bounds, parent, sys.stdin.buffer, replies)
