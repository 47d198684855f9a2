"""`from sgp_asp.depedit import DepEdit` stands in for `from depedit import DepEdit`."""

from sgp_asp.dropin.editor import DepEdit

__all__ = ["DepEdit"]
