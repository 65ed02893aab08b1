"""Drafts and published versions: copying, comparing, publishing and generating again."""
