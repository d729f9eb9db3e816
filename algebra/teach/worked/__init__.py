"""Worked solutions, written from the recorded runs of the textbook algorithms."""
