"""Readers for the standard benchmark files of location-routing and vehicle routing."""
