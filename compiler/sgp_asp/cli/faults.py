"""How a command ends when it cannot finish: one message, and an exit status that tells the cause."""

import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import NoReturn

from sgp_asp.cli.console import say
from sgp_asp.diagnostics import InputError, Place, error

BAD_INPUT = 2
_UNKNOWN_CODE = "U007"
_BY_SIGNAL = 128
_CLOSED_PIPE = _BY_SIGNAL + 13
_SIGNALS = [signal.Signals[name] for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)]


class _Stopped(KeyboardInterrupt):
    """Carries the signal. It unwinds the stack as Ctrl-C does, so that workers and partial files are removed."""


def _stop(number: int, _frame: object) -> NoReturn:
    # An impatient second Ctrl-C must not cut the cleaning up short.
    for other in _SIGNALS:
        signal.signal(other, signal.SIG_IGN)
    raise _Stopped(number)


@contextmanager
def _signals_raise() -> Iterator[None]:
    """A signal that was ignored, as under `nohup`, stays so."""
    heeded = _SIGNALS if threading.current_thread() is threading.main_thread() else []
    before = {number: signal.getsignal(number) for number in heeded}
    for number, handler in before.items():
        if handler is not signal.SIG_IGN:
            signal.signal(number, _stop)
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler or signal.SIG_DFL)


def _end(status: int, message: object = "") -> NoReturn:
    try:
        if sys.stdout is not None:
            sys.stdout.flush()
    except OSError:
        # Python would try again at exit, and complain.
        with suppress(OSError), open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), sys.stdout.fileno())
    if message:
        say(str(message))
    raise SystemExit(status) from None


def _pointer_to_help(problem: InputError) -> str:
    """A last line for a person at a terminal. What programs and logs get stays as it is."""
    codes = [each.code for each in problem.diagnostics if each.code != _UNKNOWN_CODE]
    if not codes or sys.stderr is None or not sys.stderr.isatty():
        return ""
    return f"\n\n`sgp-asp help {codes[0]}` explains this code."


@contextmanager
def reported() -> Iterator[None]:
    """Turn whatever can go wrong outside the program into a message and `SystemExit`."""
    with _signals_raise():
        try:
            try:
                yield
            finally:
                if sys.stdout is not None and not isinstance(sys.exception(), InputError | KeyboardInterrupt):
                    sys.stdout.flush()
        except InputError as problem:
            _end(BAD_INPUT, f"{problem}{_pointer_to_help(problem)}")
        except BrokenPipeError:
            _end(_CLOSED_PIPE)
        except KeyboardInterrupt as stopped:
            number = signal.Signals(stopped.args[0]) if isinstance(stopped, _Stopped) else signal.SIGINT
            cause = "Ctrl-C" if number == signal.SIGINT else number.name
            say(f"interrupted by {cause}: the run is not complete, and unfinished output files were left as they were")
            raise SystemExit(_BY_SIGNAL + number) from None
        except MemoryError:
            hint = "use fewer --jobs, or give the patterns' nodes more conditions"
            _end(BAD_INPUT, error("W004", "the system ran out of memory", hint=hint))
        except OSError as problem:
            place = Place(str(problem.filename)) if problem.filename else None
            _end(BAD_INPUT, error("F004", (problem.strerror or str(problem)).lower(), place))
