"""A document as terminal text, Markdown and LaTeX."""
