"""Lists every feasible route of an instance."""
