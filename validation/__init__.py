"""Checks plans against the arc model, without the compiled evaluator."""
