"""Order, identity and comparisons as ASP arithmetic, the same in every form of a program."""

import math
import struct

from sgp_asp.ir.patterns import Distance

LARGEST = 2**30  # clingo's numbers have 32 bits; no sentence is this long


def distance(atom: Distance, left: str, right: str) -> list[str]:
    least, most = (None if bound is None else max(-LARGEST, min(bound, LARGEST)) for bound in (atom.least, atom.most))
    if least is not None and least == most:
        return [f"{right} = {left}{least:+}"]
    literals = []
    if least is not None:
        literals.append(f"{left} < {right}" if least == 1 else f"{right}-{left} >= {least}")
    if most is not None:
        literals.append(f"{right} < {left}" if most == -1 else f"{right}-{left} <= {most}")
    return literals


def closer(anchor: str, near: str, far: str) -> str:
    return f"(|{near}-{anchor}|,{near}) < (|{far}-{anchor}|,{far})"


def whole_number(text: str) -> int | None:
    try:
        number = int(text)
    except ValueError:
        return None
    return number if abs(number) < LARGEST else None


def number_key(text: str) -> str | None:
    """Text that sorts as the number does, since ASP has no fractions. None if it is no number."""
    try:
        number = float(text) + 0.0
    except ValueError:
        return None
    if math.isnan(number):
        return None
    (bits,) = struct.unpack(">Q", struct.pack(">d", number))
    return f"{bits ^ (2**64 - 1 if number < 0 else 2**63):016x}"
