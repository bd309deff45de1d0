"""Keys past 24 vertices, where a word no longer fits one mask and not all vertex sets can be tried."""
