"""The arithmetic on the windows of a table.

`newton`, `least_squares` and `many_digits` serve any table. The rest are quick kernels for common cases. Each has a
`fill`, which fills what it can of `out` and returns the stretches of places that are left: all of them, to decline.
"""
