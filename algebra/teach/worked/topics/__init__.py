"""One module for each algorithm: it makes the recorded run, and puts it into words."""
