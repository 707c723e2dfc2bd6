"""The paper's algorithms and baselines, as printed."""
