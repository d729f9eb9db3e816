"""Grevlex Gröbner bases by F4, modulo a prime and over the integers."""
