"""Searches for one fair allocation, for the smallest set, and for hard instances."""
