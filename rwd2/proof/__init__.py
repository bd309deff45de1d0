"""Proofs of the two theorems: the writer, and a checker that shares no code with the rest of rwd2."""
