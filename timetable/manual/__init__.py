"""The pages of docs/, served as help in the reader's language."""
