"""Equivalence and minor tests, with the steps that prove a yes."""
