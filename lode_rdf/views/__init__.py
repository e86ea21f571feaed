"""How results are shown: as documents for the terminal and for HTML, as JSON, and as pictures."""
