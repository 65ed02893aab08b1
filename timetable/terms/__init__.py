"""A term's data: reading and changing it, its tables, the matrix and the checklist."""
