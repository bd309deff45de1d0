"""Reading and writing graphs, one file for each format."""
