"""Polynomials as structured eigenproblems, and the rank structure of matrices."""
