"""Ideals, their Gröbner bases and their quotient algebras."""
