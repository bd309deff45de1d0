"""Checkers of catalogs and certificates that do not trust the code that made them."""
