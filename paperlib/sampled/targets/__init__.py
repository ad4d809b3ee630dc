"""From a call's queries and limits to the places on each unbroken segment, and from their results to the call's.

`one_grid` does it for series that share their x, with `breaks`, `periodic` and `integrals`. Where each series has its
own x, `own_grids` solves a `batch` of them at a time, and leaves those that are unusual to `one_grid`.
"""
