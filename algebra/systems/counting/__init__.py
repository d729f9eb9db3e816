"""Counting the real solutions of a system in a region."""
