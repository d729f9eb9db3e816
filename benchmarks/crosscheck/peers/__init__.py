"""The other systems. Each is a class with a method for every job that it can do.

A method takes a `Case` and returns the `Answers` to whichever questions the system can settle.
"""
