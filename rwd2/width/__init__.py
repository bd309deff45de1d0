"""Rank-width: the block-merging test, exact search and decompositions."""
