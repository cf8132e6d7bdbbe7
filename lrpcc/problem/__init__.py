"""Instances, plans and fronts, and the compiled route evaluator that every solver shares."""
