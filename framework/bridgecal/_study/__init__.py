"""Study files: their keys, and loading them."""
