"""Classes of graphs that are closed under vertex-minors, or under pivot-minors."""
