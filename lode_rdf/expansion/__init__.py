"""The course's operations on a knowledge base, in plain Python: unfold, expand and contract."""
