"""Plane curves: implicit equations and intersections."""
