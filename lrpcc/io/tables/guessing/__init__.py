"""Completes a mapping: what the user has not stated is guessed from names and cells."""
