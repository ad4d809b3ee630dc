import subprocess
import sys


def test_the_paper_and_its_reports_load_no_matplotlib_or_flint_until_needed():
    code = "import sys, paperlib.paper, paperlib.report; print(*{'flint', 'matplotlib'} & sys.modules.keys())"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout == "\n"
