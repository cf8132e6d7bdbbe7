"""Questions about instances and fronts that need no solver."""
