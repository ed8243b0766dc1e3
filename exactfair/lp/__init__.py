"""Exact linear programming on the transportation polytope of P̄(t)."""
