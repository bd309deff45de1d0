"""Classes of graphs that are closed under vertex-minors."""
