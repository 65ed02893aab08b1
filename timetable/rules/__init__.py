"""The pages of a term's rules."""
