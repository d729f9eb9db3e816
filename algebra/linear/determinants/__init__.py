"""Determinants: the fast algorithms, and the chooser between them and Bareiss."""
