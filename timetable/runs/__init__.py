"""Generating: the queue, the searches, the sweep, explanations and what-if questions."""
