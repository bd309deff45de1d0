"""Published lists and counts, for names and checks. The search never imports them."""
