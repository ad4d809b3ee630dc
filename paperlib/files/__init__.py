"""Read tables as people and instruments save them.

`source` decodes the file, and `cells` cuts a line. `layout` and `header` find the table and its names, and `columns`
those that are asked for. `rows` gives their cells, `numbers` and `times` read these, and `reader` makes a `FileTable`.
"""

from paperlib.files.reader import read_table
from paperlib.files.table import FileTable

__all__ = ["FileTable", "read_table"]
