"""The paper's seven algorithms and the hybrid search."""
