"""The default method: one frontier of local classes, and one scan that finds both lists."""
