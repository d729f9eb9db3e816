"""Seeded generators: each turns a `random.Random` into a `Case`."""
