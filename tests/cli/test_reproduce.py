import csv
import json
import re
from pathlib import Path

from paperlib.report import Reproduction

COMMITTED = Path(__file__).parents[2] / "results"


def test_it_writes_what_the_notebooks_committed(cli, tmp_path):
    run = cli("reproduce", "--out", tmp_path)
    assert run.status == 0
    assert "0 differ without one" in run.out
    names = [*(f"table{number}" for number in range(1, 10)), "equations"]
    tables = [f"tables/{name}.{suffix}" for name in names for suffix in ("csv", "md", "tex")]
    for name in ["comparison.csv", "ledger.json", *tables]:
        assert (tmp_path / name).read_bytes() == (COMMITTED / name).read_bytes(), name
    links = re.findall(r"\]\(([^)#]+)\)", (tmp_path / "README.md").read_text(encoding="utf-8"))
    written = {path.relative_to(tmp_path).as_posix() for path in tmp_path.rglob("*.*")}
    assert set(links) == written - {"README.md"}
    assert json.loads((tmp_path / "ledger.json").read_bytes())["schema_version"] == 1


def test_a_difference_from_the_paper_fails_and_names_the_cell(cli, tmp_path, misprint, monkeypatch):
    misprint("table7", "3.00e-02", "3.01e-02")
    monkeypatch.setattr(Reproduction, "_parts", lambda self: [])  # the figures take time
    run = cli("reproduce", "--out", tmp_path)
    assert run.status == 1
    assert "mismatch: table-7, row 0.85, column newton_forward: printed 3.01e-02, computed 3.004" in run.err
    with (tmp_path / "comparison.csv").open(encoding="utf-8") as file:
        assert [row["printed"] for row in csv.DictReader(file) if row["status"] == "mismatch"] == ["3.01e-02"]


def test_too_few_digits_are_refused(cli, tmp_path):
    run = cli("reproduce", "--dps", 8, "--out", tmp_path / "new")
    assert (run.status, run.out) == (2, "")
    assert "dps" in run.err
    assert not (tmp_path / "new").exists()
