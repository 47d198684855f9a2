"""The `Key=Value|Key=Value` lists of the FEATS and MISC columns."""

from functools import lru_cache


def item(column: str, key: str) -> str | None:
    """The value under a key. An item without `=` is a key with an empty value."""
    if key in column and column != "_":
        for entry in column.split("|"):
            name, _, value = entry.partition("=")
            if name == key:
                return value
    return None


@lru_cache(4096)
def with_item(column: str, key: str, value: str | None) -> str:
    """The column with one key set, or removed if the value is None. The other items stay as they are."""
    if item(column, key) == value:
        return column
    entries = [] if column == "_" else column.split("|")
    keys = [entry.partition("=")[0] for entry in entries]
    if key in keys:
        position = keys.index(key)
    else:
        position = next((index for index, other in enumerate(keys) if other.lower() > key.lower()), len(keys))
    entries = [entry for entry, other in zip(entries, keys, strict=True) if other != key]
    if value is not None:
        entries.insert(position, f"{key}={value}" if value else key)
    return "|".join(entries) or "_"
