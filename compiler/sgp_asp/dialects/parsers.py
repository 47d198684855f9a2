"""Building a dialect's LALR parser, which takes longer than reading most rule files with it."""

import os
from pathlib import Path
from typing import Any

import lark


def lalr_parser(grammar: Path, **options: Any) -> lark.Lark:
    """The parser for a .lark file. Its tables are kept in the user's cache folder, if there is one to write in.

    lark builds them again when the grammar, the options or its own version have changed, or the file is damaged.
    """
    return lark.Lark(grammar.read_text(encoding="utf-8"), parser="lalr", cache=_cache_file(grammar), **options)


def _cache_file(grammar: Path) -> str | bool:
    try:
        named = Path(os.environ.get("XDG_CACHE_HOME", ""))
        folder = (named if named.is_absolute() else Path.home() / ".cache") / "sgp-asp"
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        status = folder.stat()
    except (OSError, RuntimeError):
        return False
    # The tables are a pickle, so nobody else may have had the chance to write them.
    if hasattr(os, "getuid") and (status.st_uid != os.getuid() or status.st_mode & 0o022):
        return False
    return str(folder / f"{grammar.parent.name}-{grammar.stem}-{lark.__version__}.tables")
