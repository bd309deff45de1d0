"""Graphs, plain and as bitmasks: cut-rank, local complementation, reductions, primeness."""
