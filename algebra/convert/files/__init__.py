"""Files and pasted text: decoding, and the layouts of matrices and systems."""
