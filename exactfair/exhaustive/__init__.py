"""Searches of all allocations, with the records from which the checker can repeat them."""
