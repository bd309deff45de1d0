"""Excluded vertex-minors and pivot-minors, rank-width and local equivalence."""
