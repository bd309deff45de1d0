"""Exports, drawings and the HTML page."""
