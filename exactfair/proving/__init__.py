"""Statements about all utilities of a shape, decided by a SAT solver and exact LPs."""
