"""Pareto optimality: weights, branch and bound, and the frontier."""
