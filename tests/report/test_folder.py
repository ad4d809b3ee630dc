import signal
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path
from types import SimpleNamespace

import pytest
from filelock import FileLock

from paperlib import InputError
from paperlib.report import folder, publish, save
from paperlib.report.folder import replace_folder


def result(version):
    files = {"README.md": f"<!-- ours -->\n{version}", "tables/a.csv": version, "tables/b.csv": version}
    return SimpleNamespace(files=lambda: files)


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_text() for path in folder.rglob("*") if path.is_file()}


def on_second_move(monkeypatch, event):
    replace, calls = Path.replace, []

    def move(source, target):
        calls.append(source)
        if len(calls) == 2:
            event()
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", move)


def test_a_rerun_replaces_our_files_and_keeps_the_users(tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    save(result("old"), tmp_path)
    (tmp_path / "tables/mine.csv").write_text("mine")
    save(result("new"), tmp_path)
    assert contents(tmp_path) == result("new").files() | {"notes.txt": "mine", "tables/mine.csv": "mine"}


@pytest.mark.parametrize("name", ["README.md", "tables/a.csv", "tables"])
def test_a_file_that_is_not_ours_is_never_replaced(tmp_path, name):
    (tmp_path / name).parent.mkdir(exist_ok=True)
    (tmp_path / name).write_text("mine")
    with pytest.raises(InputError, match=name):
        save(result("new"), tmp_path)
    assert contents(tmp_path) == {name: "mine"}


def test_a_failure_half_way_leaves_the_earlier_results_whole(tmp_path, monkeypatch):
    def fail():
        raise OSError(28, "No space left on device")

    save(result("old"), tmp_path)
    on_second_move(monkeypatch, fail)
    with pytest.raises(InputError, match=f"{tmp_path.name}: No space left on device$"):
        save(result("new"), tmp_path)
    assert contents(tmp_path) == result("old").files()


def test_an_interrupt_half_way_waits_until_the_results_are_whole(tmp_path, monkeypatch):
    save(result("old"), tmp_path)
    on_second_move(monkeypatch, lambda: signal.raise_signal(signal.SIGINT))
    new, seen = result("new"), []
    # It raises nothing, as a KeyboardInterrupt could land in the finaliser of another test's garbage.
    before = signal.signal(signal.SIGINT, lambda *_: seen.append({n: (tmp_path / n).read_text() for n in new.files()}))
    try:
        save(new, tmp_path)
    finally:
        signal.signal(signal.SIGINT, before)
    assert seen == [new.files()]


def test_a_run_that_starts_half_way_through_another_waits_its_turn(tmp_path, monkeypatch):
    with ThreadPoolExecutor() as pool:
        later = []

        def start_another():
            later.append(pool.submit(save, result("second"), tmp_path))
            wait(later, timeout=0.3)

        on_second_move(monkeypatch, start_another)
        save(result("first"), tmp_path)
        later[0].result()
    assert contents(tmp_path) == result("second").files()


def test_a_lock_that_is_never_freed_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr(folder, "LOCK_WAIT", 0)
    with FileLock(tmp_path / folder.LOCK), pytest.raises(InputError, match="another run") as refusal:
        save(result("new"), tmp_path)
    assert refusal.value.argument == "folder"
    assert not (tmp_path / "README.md").exists()


def test_the_lock_file_of_a_run_that_died_is_no_obstacle(tmp_path):
    (tmp_path / folder.LOCK).touch()
    save(result("new"), tmp_path)
    assert contents(tmp_path) == result("new").files()


def test_publish_writes_only_where_it_is_told_to(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    made = result("new")
    assert publish(made) is made
    assert contents(tmp_path) == {}
    monkeypatch.setenv("PAPERLIB_RESULTS", str(tmp_path))
    publish(made)
    assert contents(tmp_path) == made.files()


def test_replacing_a_folder_drops_its_stale_files(tmp_path):
    save(result("old"), tmp_path / "results")
    (tmp_path / "results/stale.csv").write_text("old")
    save(result("new"), tmp_path / "staging")
    replace_folder(tmp_path / "staging", tmp_path / "results")
    assert contents(tmp_path / "results") == result("new").files()
    assert [path.name for path in tmp_path.iterdir()] == ["results"]


def test_a_link_out_of_the_folder_is_kept_only_if_it_leads_somewhere(tmp_path):
    (tmp_path / "here.py").touch()
    page = "[a](../../here.py#L3), [b](../../gone.py#L3) and [c](../README.md)"
    save(SimpleNamespace(files=lambda: {"catalogue/item.md": page}), tmp_path / "out")
    assert (tmp_path / "out/catalogue/item.md").read_text() == "[a](../../here.py#L3), b and [c](../README.md)"
