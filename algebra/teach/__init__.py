"""Worked solutions, pictures and exercises."""
