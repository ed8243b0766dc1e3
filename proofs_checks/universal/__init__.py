"""Statements about all utilities of a shape."""
