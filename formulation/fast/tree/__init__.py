"""A compiled branch and bound for one depot set and many points of the front at once."""
