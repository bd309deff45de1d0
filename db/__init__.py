"""SQL only: the public views and the example queries."""
