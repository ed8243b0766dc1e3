"""Theorem 1: the path, the second route, the arrangement and the witnesses."""
