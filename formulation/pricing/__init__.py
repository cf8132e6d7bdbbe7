"""Finds routes by their reduced cost, without a list of them all."""
