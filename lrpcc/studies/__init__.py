"""The paper's experiments, and sweeps of any setting: many independent runs and their tables."""
