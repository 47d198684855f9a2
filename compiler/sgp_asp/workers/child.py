"""The life of a worker process: batches in, results out, under a watchdog."""

import gc
import os
import pickle
import signal
import sys
import threading
import time
from collections.abc import Callable
from functools import partial
from typing import Any, BinaryIO, ClassVar, NamedTuple, NoReturn

from sgp_asp import limits
from sgp_asp.diagnostics import InputError, Place
from sgp_asp.records import dataclass
from sgp_asp.treebank.sentence import Batch

GROWTH_ALLOWED = 1.2
BATCHES_IF_UNMEASURED = 8
SLOW_CALL_SECONDS = 1.0
_WATCH_INTERVAL = 0.05
_OBJECTS_WORTH_COLLECTING = 150_000


class Reply(NamedTuple):
    """What became of one batch. `last` asks for this worker to be replaced."""

    result: Any = None
    failure: BaseException | None = None
    last: bool = False


@dataclass(frozen=True, slots=True)
class Errand(Batch):
    """Starts a job that is not about one batch. `suspect` is what to blame if it passes a limit."""

    suspect: limits.Suspect | None = None


def _peak_megabytes() -> float:
    """0 where the system does not tell."""
    if sys.platform == "win32":
        import psutil

        return float(psutil.Process().memory_info().peak_wset) / 1e6
    if sys.platform == "linux":
        # Unlike getrusage, this does not carry over the peak of the process that started us.
        try:
            with open("/proc/self/status", "rb") as status:
                return int(status.read().partition(b"VmHWM:")[2].split()[0]) / 1000
        except (OSError, IndexError):
            pass
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def _is_alive(parent: int) -> bool:
    """On Windows an orphan is not given a new parent."""
    if sys.platform == "win32":
        import psutil

        return bool(psutil.pid_exists(parent))
    return os.getppid() == parent


def _pickled(reply: Reply) -> bytes:
    try:
        data = pickle.dumps(reply, pickle.HIGHEST_PROTOCOL)
        if reply.failure:
            pickle.loads(data)
    except Exception as problem:
        import traceback

        text = "".join(traceback.format_exception(reply.failure or problem))
        return pickle.dumps(Reply(failure=RuntimeError(f"a worker could not send its reply:\n{text}"), last=True))
    return data


def _whole(batch: Batch) -> limits.Suspect:
    """What to blame if nothing more exact is known."""
    if isinstance(batch, Errand) and batch.suspect:
        return batch.suspect
    what = f"the work on the sentences from number {batch.first_sentence} on"
    return limits.Suspect(what, Place(batch.file, batch.first_line))


class _Server:
    running: ClassVar["_Server"]

    def __init__(
        self, job: Callable[[Batch], object], bounds: limits.Limits, parent: int, requests: BinaryIO, replies: BinaryIO
    ) -> None:
        self._requests = requests
        self._job = job
        self._bounds = bounds
        self._parent = parent
        self._replies = replies
        self._sending = threading.Lock()
        self._batch: Batch | None = None
        self._examined = -1.0

    def serve(self) -> None:
        _Server.running = self
        threading.Thread(target=self._watch, args=[_peak_megabytes()], daemon=True).start()
        settled, done = 0.0, 0
        while True:
            batch = self._batch = pickle.load(self._requests)
            reply = self._attempt(batch)
            self._batch = None
            # Clingo never frees a symbol, so a worker only grows. Its first batch shows how much it really needs.
            peak, done = _peak_megabytes(), done + 1
            settled = settled or peak
            worn = peak > settled * GROWTH_ALLOWED if peak else done >= BATCHES_IF_UNMEASURED
            with self._sending:
                self._send(reply._replace(last=reply.last or worn))
            del batch, reply
            if gc.get_count()[0] > _OBJECTS_WORTH_COLLECTING:
                gc.collect()

    def ask(self, message: object) -> Any:
        with self._sending:
            self._send(Reply(message))
        return pickle.load(self._requests)

    def _attempt(self, batch: Batch) -> Reply:
        try:
            with limits.applied(self._bounds):
                return Reply(self._job(batch))
        except InputError as problem:
            return Reply(failure=problem)
        except Exception as problem:
            import traceback

            problem.add_note(f"In a worker:\n{traceback.format_exc()}")
            return Reply(failure=problem, last=True)

    def _send(self, reply: Reply) -> None:
        self._replies.write(_pickled(reply))
        self._replies.flush()

    def _watch(self, megabytes_at_start: float) -> None:
        """Grounding cannot be interrupted, but it lets this thread run, and this thread can end the process."""
        try:
            with limits.applied(self._bounds):
                while _is_alive(self._parent):
                    time.sleep(_WATCH_INTERVAL)
                    batch = self._batch
                    if batch and (refusal := self._overrun(batch, _peak_megabytes() - megabytes_at_start)):
                        with self._sending:
                            if batch is self._batch:
                                self._send(Reply(failure=refusal, last=True))
                                return
        except Exception:
            sys.excepthook(*sys.exc_info())
        finally:
            os._exit(1)

    def _overrun(self, batch: Batch, megabytes: float) -> InputError | None:
        began, named = next(reversed(limits.solver_calls[:]), (time.process_time(), None))
        suspect = named or partial(_whole, batch)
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
        _Server(job, bounds, parent, requests, replies).serve()
    finally:
        os._exit(1)


def ask_parent(message: object) -> Any:
    """For a job in mid-run: the parent receives `message` as a result, and this gives what it answers."""
    return _Server.running.ask(message)


def main() -> None:
    """A worker that was started afresh: it is told its job, and talks over stdin and stdout."""
    replies = os.fdopen(os.dup(1), "wb")
    # A stray print must not get in among the replies. A program with no console has no stderr to send it to.
    os.dup2(2 if sys.stderr else os.open(os.devnull, os.O_WRONLY), 1)
    try:
        bounds, parent, pickled_job = pickle.load(sys.stdin.buffer)
        with limits.applied(bounds):  # Unpickling compiles the rules.
            job = pickle.loads(pickled_job)
    except Exception as problem:
        replies.write(_pickled(Reply(failure=problem, last=True)))
        replies.flush()
    else:
        serve(job, bounds, parent, sys.stdin.buffer, replies)
