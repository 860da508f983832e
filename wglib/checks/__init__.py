"""Slow, independent routes to the library's results, and the ledger that compares them."""

from .ledger import CheckError, check, check_below, check_differs

__all__ = ["CheckError", "check", "check_below", "check_differs"]
