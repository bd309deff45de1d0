"""All the guessing: which format a text has, how its lines split, and what its first lines are."""
