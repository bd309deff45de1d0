"""Where a graph stands, with or without a catalog."""

from rwd2.report.lookup import Entry, Facts, entry_of, facts_of
from rwd2.store.catalog import open_catalog

__all__ = ["Entry", "Facts", "entry_of", "facts_of", "open_catalog"]
