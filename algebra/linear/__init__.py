"""Elimination, determinants, characteristic polynomials and normal forms."""
