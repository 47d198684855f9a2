"""Telling a slip of the hand from a tag, label or feature that a corpus merely lacks."""

from collections.abc import Iterable

from sgp_asp.diagnostics import nearest

# Names of Universal Dependencies that are one letter away from another.
_LOOKALIKES = frozenset(
    {"obj", "iobj", "nsubj", "csubj", "ccomp", "xcomp", "amod", "nmod", "CONJ", "CCONJ", "SCONJ", "PRON", "PROPN"}
)
# Short names such as `Ind` and `Inf` often differ in one letter on purpose.
_SHORTEST_WITH_A_WRONG_LETTER = 5
_SHORTEST_WITH_A_LETTER_MORE = 4


def suggestion(text: str, known: Iterable[str]) -> tuple[str, bool]:
    """The nearest known spelling, if there is one, and whether `text` is likely a typo for it."""
    names = sorted(known)
    # A label whose main part is in use, as `xcomp` is in `xcomp:obj`, can only be wrong in its subtype.
    main = text.partition(":")[0]
    alike = [name for name in names if name.partition(":")[0] == main]
    slips = (
        name for name in (alike if alike or main in _LOOKALIKES else names) if _is_slip(text.lower(), name.lower())
    )
    meant = next((name for name in names if name.lower() == text.lower()), None) or next(slips, None)
    return (meant, True) if meant else (nearest(text, names) or "", False)


def _is_slip(one: str, other: str) -> bool:
    """Whether two neighbouring letters are swapped, or one is missing, added or wrong."""
    if abs(len(one) - len(other)) > 1:
        return False
    longest = max(len(one), len(other))
    start = next((at for at in range(longest) if one[at : at + 1] != other[at : at + 1]), longest)
    short, long = sorted((one[start:], other[start:]), key=len)
    if len(short) < len(long):
        return short == long[1:] and longest >= _SHORTEST_WITH_A_LETTER_MORE
    if short[1:] == long[1:]:
        # Another mark, as in `aux@pass` for `aux:pass`, is rather another scheme.
        return longest >= _SHORTEST_WITH_A_WRONG_LETTER and (short[:1] + long[:1]).isalpha()
    return short[:2] == long[1::-1] and short[2:] == long[2:] and longest > 2
