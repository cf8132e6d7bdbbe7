"""Weaker bounds, for instances whose routes cannot be listed."""
