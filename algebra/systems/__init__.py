"""Gröbner bases, quotient algebras, solving and curve intersection."""
