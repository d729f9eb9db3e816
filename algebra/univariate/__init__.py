"""Resultants, root counting and root isolation in one variable."""
