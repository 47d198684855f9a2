"""One worker process, as its parent sees it.

The standard pools will not do. They either cannot replace a forked worker or wait for ever for one that was killed,
and where they do not fork they run the user's main script a second time.
"""

import os
import pickle
import signal
import sys
import threading
import time
from collections.abc import Callable, Collection
from contextlib import suppress
from io import BufferedReader
from typing import IO, cast

from sgp_asp import limits
from sgp_asp.diagnostics import InputError, Place, error
from sgp_asp.treebank.sentence import Batch
from sgp_asp.workers.child import Reply, serve

LOST = "W001"

_START = "import sys; sys.path[:] = sys.argv[1:]; from sgp_asp.workers.child import main; main()"
_CAN_SELECT = sys.platform != "win32"
_POLL_SECONDS = 0.005


def can_fork() -> bool:
    """A fork starts at once with the compiled rules in place, but is unsafe with threads or macOS's libraries."""
    return sys.platform == "linux" and threading.active_count() == 1 and os.environ.get("SGP_ASP_WORKERS") != "spawn"


class Worker:
    """Takes one batch at a time: `send` it, and `receive` what became of it."""

    _requests: IO[bytes]
    _replies: IO[bytes]

    def __init__(self, job: Callable[[Batch], object], bounds: limits.Limits) -> None:
        self._place = Place("")
        self._status: int | None = None
        self._listener: threading.Thread | None = None
        try:
            self._end = self._fork(job, bounds) if can_fork() else self._spawn(job, bounds)
        except OSError as problem:
            message = f"cannot start a worker process: {(problem.strerror or str(problem)).lower()}"
            raise error("W002", message, hint="use fewer --jobs, or close other programs") from None

    def _fork(self, job: Callable[[Batch], object], bounds: limits.Limits) -> Callable[[], int]:
        assert sys.platform != "win32"
        (their_requests, requests), (replies, their_replies) = os.pipe(), os.pipe()
        parent = os.getpid()
        # A signal must not raise in the child while it is still on the parent's stack, where it would clean up.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
        try:
            child = os.fork()
            if child == 0:
                try:
                    os.close(requests)
                    os.close(replies)
                    signal.pthread_sigmask(signal.SIG_SETMASK, mask)
                    serve(job, bounds, parent, os.fdopen(their_requests, "rb"), os.fdopen(their_replies, "wb"))
                finally:
                    os._exit(1)
        finally:
            os.close(their_requests)
            os.close(their_replies)
            self._requests, self._replies = os.fdopen(requests, "wb"), os.fdopen(replies, "rb")
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)

        def end() -> int:
            with suppress(ProcessLookupError, ChildProcessError):
                os.kill(child, signal.SIGKILL)
                return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
            return 0

        return end

    def _spawn(self, job: Callable[[Batch], object], bounds: limits.Limits) -> Callable[[], int]:
        import subprocess

        greeting = pickle.dumps((bounds, os.getpid(), pickle.dumps(job, pickle.HIGHEST_PROTOCOL)))
        # In a session (on Windows, a group) of its own, it does not see a Ctrl-C that comes before it can ignore one.
        process = subprocess.Popen(
            [sys.executable, "-c", _START, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        assert process.stdin and process.stdout
        self._requests, self._replies = process.stdin, process.stdout

        def end() -> int:
            process.kill()
            return process.wait()

        try:
            self._write(greeting)
        except BaseException:  # Ctrl-C, while nobody else knows of the process yet
            end()
            raise
        return end

    def fileno(self) -> int:
        """Becomes readable when `receive` has something to say."""
        return self._replies.fileno()

    def has_answered(self) -> bool:
        """For systems that cannot wait on several pipes: a thread waits on this one."""
        if self._listener is None:
            self._listener = threading.Thread(target=self._listen, daemon=True)
            self._listener.start()
        return not self._listener.is_alive()

    def _listen(self) -> None:
        with suppress(OSError, ValueError):
            cast(BufferedReader, self._replies).peek(1)

    def _write(self, data: bytes) -> None:
        with suppress(OSError):  # If it is dead, `receive` will find out.
            self._requests.write(data)
            self._requests.flush()

    def send(self, batch: Batch) -> None:
        self._place = Place(batch.file, batch.first_line)
        self.answer(batch)

    def answer(self, message: object) -> None:
        """What the job's call of `ask_parent` is to give."""
        self._write(pickle.dumps(message, pickle.HIGHEST_PROTOCOL))

    def receive(self) -> Reply:
        """After a reply that is its last, the process is gone."""
        self._listener = None
        try:
            reply: Reply = pickle.load(self._replies)
        except (EOFError, pickle.UnpicklingError):
            return Reply(failure=self._lost(self.stop()), last=True)
        if reply.last:
            self.stop()
        return reply

    def stop(self) -> int:
        """End the process, if it has not ended, and give its exit status."""
        if self._status is None:
            self._status = self._end()
            for pipe in (self._requests, self._replies):
                with suppress(OSError):
                    pipe.close()
        return self._status

    def _lost(self, status: int) -> InputError:
        names = {number.value: number.name for number in signal.Signals}
        how = f"was killed ({names.get(-status, -status)})" if status < 0 else f"died (exit status {status})"
        hint = "run the command again; if the system ran out of memory, use fewer --jobs"
        work = "the sentences from this line on" if self._place.line else "this file"
        return error(LOST, f"a worker process {how} while it had {work}", self._place, hint)


def first_to_answer(workers: Collection[Worker]) -> Worker:
    """Waits in a way that Ctrl-C can end, which on Windows a read from a pipe is not."""
    if _CAN_SELECT and len(workers) == 1:
        return next(iter(workers))
    if _CAN_SELECT:
        import selectors

        with selectors.DefaultSelector() as selector:
            for worker in workers:
                selector.register(worker, selectors.EVENT_READ, worker)
            ready: Worker = selector.select()[0][0].data
        return ready
    while not (answered := [worker for worker in workers if worker.has_answered()]):
        time.sleep(_POLL_SECONDS)
    return answered[0]
