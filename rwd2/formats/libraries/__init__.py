"""Thin adapters to other libraries, each imported only when its format or its object turns up."""
