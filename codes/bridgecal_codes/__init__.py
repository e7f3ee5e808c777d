"""The built-in design codes."""
