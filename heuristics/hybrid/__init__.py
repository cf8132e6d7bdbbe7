"""The default search: ruin and recreate with annealing, over depots, vehicles and routes."""
