"""The domain protocol, the built-in rings, and the values users hold."""
