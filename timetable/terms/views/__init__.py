"""The pages of a term and of its tables."""
