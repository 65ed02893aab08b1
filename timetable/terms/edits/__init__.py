"""Edits of a term's tables, as pure functions from one `Problem` to the next. `services.documents` stores them."""
