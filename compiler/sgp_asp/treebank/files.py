"""Opening the user's files."""

from pathlib import Path

from sgp_asp.diagnostics import Place, Source, Span, error


def read_source(path: Path, named_at: Span | None = None) -> Source:
    """A rule file, table or lexicon. `named_at` is where another file asks for it."""
    try:
        return Source(str(path), path.read_text(encoding="utf-8-sig"))
    except (OSError, UnicodeError) as problem:
        raise error("F001", f"cannot read {path}: {problem}", named_at or Place(str(path))) from None
