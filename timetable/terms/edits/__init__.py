"""Edits of a term's tables, as pure functions from one `Problem` to the next. `change_term` stores them."""
