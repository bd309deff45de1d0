"""Pictures of graphs and rank-decompositions: where the vertices go, and how to write them down."""
