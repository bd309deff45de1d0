"""The checks of a catalog, which do not trust the search that wrote it."""
