"""The marks of an availability grid."""

PREFERRED, AVAILABLE, RELUCTANT, UNAVAILABLE = "+", ".", "?", "x"
