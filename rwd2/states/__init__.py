"""Stabilizer states as graphs with a gate on each qubit, and the steps between graphs as gates."""
