"""What `rwd2` offers and `cli/` calls, one file a topic. Public is what `rwd2.__all__` lists."""
