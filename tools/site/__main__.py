"""python -m tools.site"""

import sys

from tools import ROOT
from tools.notebooks.files import NotebookError
from tools.site.build import build

if __name__ == "__main__":
    out = ROOT / "build" / "site"
    try:
        faults = build(ROOT, out)
    except NotebookError as error:
        sys.exit(str(error))
    print(f"Open {(out / 'index.html').as_uri()}")
    sys.exit("\n".join(faults) or None)
