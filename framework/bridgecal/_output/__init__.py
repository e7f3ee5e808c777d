"""Writing results to disk."""
