"""Stabilizer states as people write them: generators, check matrices and circuits."""
