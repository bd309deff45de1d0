"""The job service: claim a chunk, compute, commit."""
