"""When teachers, classes and rooms can be used, and what teachers wish for."""
