"""The forms of a term and of its tables."""
