"""One worker process, as its parent sees it.

The standard pools will not do. They either cannot replace a forked worker or wait for ever for one that was killed,
and where they do not fork they run the user's main script a second time.
"""

import os
import pickle
import signal
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import IO

from sgp_asp import limits
from sgp_asp.diagnostics import InputError, Place, error
from sgp_asp.engine.serve import Reply, serve
from sgp_asp.treebank.sentence import Batch

LOST = "W001"

_START = "import sys; sys.path[:] = sys.argv[1:]; from sgp_asp.engine.serve import main; main()"


def can_fork() -> bool:
    """A fork starts at once with the compiled rules in place, but is unsafe with threads or macOS's libraries."""
    return sys.platform == "linux" and threading.active_count() == 1


class Worker:
    """Takes one batch at a time: `send` it, and `receive` what became of it."""

    _requests: IO[bytes]
    _replies: IO[bytes]

    def __init__(self, job: Callable[[Batch], object], bounds: limits.Limits) -> None:
        self._place = Place("")
        self._status: int | None = None
        try:
            self._end = self._fork(job, bounds) if can_fork() else self._spawn(job, bounds)
        except OSError as problem:
            message = f"cannot start a worker process: {(problem.strerror or str(problem)).lower()}"
            raise error("W002", message, hint="use fewer --jobs, or close other programs") from None

    def _fork(self, job: Callable[[Batch], object], bounds: limits.Limits) -> Callable[[], int]:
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
        from subprocess import PIPE, Popen

        greeting = pickle.dumps((job, bounds, os.getpid()), pickle.HIGHEST_PROTOCOL)
        # In a session of its own, it does not see a Ctrl-C that comes before it can ignore one.
        process = Popen([sys.executable, "-c", _START, *sys.path], stdin=PIPE, stdout=PIPE, start_new_session=True)
        assert process.stdin and process.stdout
        self._requests, self._replies = process.stdin, process.stdout
        self._write(greeting)

        def end() -> int:
            process.kill()
            return process.wait()

        return end

    def fileno(self) -> int:
        """Becomes readable when `receive` has something to say."""
        return self._replies.fileno()

    def _write(self, data: bytes) -> None:
        with suppress(OSError):  # If it is dead, `receive` will find out.
            self._requests.write(data)
            self._requests.flush()

    def send(self, batch: Batch) -> None:
        self._place = Place(batch.file, batch.first_line)
        self._write(pickle.dumps(batch, pickle.HIGHEST_PROTOCOL))

    def receive(self) -> Reply:
        """After a reply that is its last, the process is gone."""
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
        return error(LOST, f"a worker process {how} while it had the sentences from this line on", self._place, hint)
