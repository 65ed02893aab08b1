"""Secrets that go in links and headers. To revoke one, replace it or delete its row."""

import hashlib
import secrets

TOKEN_LENGTH = 43


def new_token() -> str:
    """256 random bits, safe in a URL."""
    return secrets.token_urlsafe(32)


def digest(token: str) -> str:
    """What to store for a token that is shown only once. It is too random to need a salt or a slow hash."""
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()
