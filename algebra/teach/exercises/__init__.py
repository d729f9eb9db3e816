"""Seeded exercises, each built backwards from its answer."""
