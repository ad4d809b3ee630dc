"""Weights for a derivative or an integral, and their errors."""

from paperlib.core.pickling import find_class

__getattr__ = find_class  # pickles of the first release look for Rule here
