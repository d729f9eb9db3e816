"""Text, files and other libraries' values, turned into ring elements."""
