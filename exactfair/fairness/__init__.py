"""The notions of fairness, and the tuning of an optimum towards them."""
