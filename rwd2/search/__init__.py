"""The searches as pure functions, graphs in and graphs out. Nothing here knows SQL."""
