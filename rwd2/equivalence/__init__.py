"""Local and pivot equivalence: words, keys, automorphisms and minors."""
