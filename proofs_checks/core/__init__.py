"""The mathematics on which a conclusion rests, on data that is already read into numbers.

Read in this order: instance, feasibility, envy, prices, trees, pareto, theorem_1.
"""
