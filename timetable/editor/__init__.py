"""Moving lessons by hand."""
