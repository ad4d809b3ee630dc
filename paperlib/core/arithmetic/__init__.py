"""Numbers: reading them exactly, the three kinds of result, and the balls that make every digit certain."""

from paperlib.core.pickling import find_class

__getattr__ = find_class
