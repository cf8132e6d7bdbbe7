"""One set of depots for many days."""
