"""Gathering everything that is wrong with a rule file."""

from types import TracebackType

from sgp_asp.diagnostics import Diagnostic, InputError


class Problems:
    """An `InputError` ends a `with` block of this object, and is kept for the report."""

    def __init__(self) -> None:
        self.errors: list[Diagnostic] = []
        self.warnings: list[Diagnostic] = []

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, problem: BaseException | None, traceback: TracebackType | None) -> bool:
        if isinstance(problem, InputError):
            self.errors += problem.diagnostics
        return isinstance(problem, InputError)
