"""Isolating intervals for the real roots of a square-free integer polynomial."""
