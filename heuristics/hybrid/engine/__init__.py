"""The compiled half of the hybrid search: one annealing run, and the data it works on."""
