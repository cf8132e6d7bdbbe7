"""The rules of a shift, a file for each. The paper's own are always on, and have no `RULE`."""
