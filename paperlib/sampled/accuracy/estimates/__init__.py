"""The error of an interpolated result: `estimate` gives it, from the `accuracy.assessment` of its window."""
