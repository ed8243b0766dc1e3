"""Instances, their constraints, and allocations."""
