"""A search pattern in either of the languages that have them."""

import re

from sgp_asp.diagnostics import Source, error
from sgp_asp.dialects import Choices
from sgp_asp.ir.query import Query

_GREW_REQUEST = re.compile(r"(?:\s|%[^\n]*+)*+(?:pattern|match|with|without|global)\s*\{")


def lower(source: Source, dialect: str | None = None, config: str | None = None, as_rule: bool = False) -> Query:
    """Without a `dialect`, a text that starts like `pattern {` is a Grew request and any other is Semgrex."""
    dialect = dialect or ("grew" if _GREW_REQUEST.match(source.text) else "semgrex")
    if dialect == "grew":
        return _grew(source, config)
    if dialect not in ("semgrex", "semgrex-plus"):
        raise error("R060", f"there is no pattern language `{dialect}`", hint="give --dialect semgrex or grew")
    if config is not None:
        raise error("R060", "--config is for Grew requests", hint="leave it out with a Semgrex pattern")
    from sgp_asp.dialects.semgrex.query import query

    return query(source, as_rule)


def _grew(source: Source, config: str | None) -> Query:
    from sgp_asp.dialects.grew import request

    return request(source, Choices(config=config))
