"""People, roles, signing in, tokens and the change log."""
