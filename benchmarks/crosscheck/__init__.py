"""A differential run of the public functions against other systems, on degenerate input."""
