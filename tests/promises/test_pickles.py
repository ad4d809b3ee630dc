"""Pickles of each release load whole, and today's do not depend on the layout."""

import copy
import io
import pickle
import pickletools
import subprocess
import sys

import pytest

import paperlib as pl
from paperlib.core import pickling
from tests.promises.programs import ESTIMATES, HERE, USES, plain, run
from tests.promises.test_programs import RELEASED, roughly

PICKLES = {
    (commit, name): data
    for commit in RELEASED
    for name, data in pickle.loads((HERE / f"{commit}.pickle").read_bytes()).items()
}


def is_compared_by_content(program):
    return not program.startswith("read(")


@pytest.mark.parametrize(("commit", "name"), [key for key in PICKLES if key[1] not in ESTIMATES])
def test_an_old_pickle_loads_whole(commit, name):
    old, program = pickle.loads(PICKLES[commit, name]), name.partition("  #")[0]
    for thing in old, pickle.loads(pickle.dumps(old)):
        assert plain(run(USES[program], thing)) == roughly(RELEASED[commit]["stored"][program])
        assert all(hasattr(thing, name) for name in dir(thing) if not name.startswith("_"))
        assert thing == old or not is_compared_by_content(program)
    if program.startswith("pl.") and "chosen_fit" not in program:  # the paper's tables may differ in spare digits
        assert old == (new := run(program))
        assert "check_formula" in program or hash(old) == hash(new)


@pytest.mark.parametrize("commit", RELEASED)
@pytest.mark.parametrize("program", ESTIMATES)
def test_an_old_estimate_loads(commit, program):
    old = pickle.loads(PICKLES[commit, program])
    assert type(old) is type(run(program))
    assert plain((old.value, old.error)) == RELEASED[commit]["estimates"][program]


def test_each_loads_in_an_interpreter_that_has_imported_nothing():
    script = """
import pickle, sys
for data in pickle.load(sys.stdin.buffer):
    for name in [name for name in sys.modules if name.partition(".")[0] == "paperlib"]:
        del sys.modules[name]
    print(type(pickle.loads(data)).__name__)
"""
    old = {(commit, type(pickle.loads(data)).__name__): data for (commit, _), data in PICKLES.items()}
    new = {name: pickle.dumps(pickle.loads(old["d6221dc", name])) for name in ("Rule", "Estimate", "Equation")}
    given = pickle.dumps([*old.values(), *new.values()])
    done = subprocess.run([sys.executable, "-P", "-c", script], input=given, capture_output=True)
    assert done.stdout.decode().split() == [*(name for _, name in old), *new], done.stderr.decode()


class Watching(pickle.Unpickler):
    def find_class(self, module, name):
        assert not module.startswith("paperlib."), f"{module}.{name} needs `pickled_by_name`, and a row in CLASSES"
        return super().find_class(module, name)


@pytest.mark.parametrize("program", [*USES, *ESTIMATES])
def test_a_new_pickle_names_no_inner_module_and_no_private_field(program):
    thing, use = run(program), USES.get(program, "it")
    expected = plain(run(use, thing))  # which fills its caches
    copies = [Watching(io.BytesIO(pickle.dumps(thing, protocol))).load() for protocol in (0, 2, 5)]
    for other in [*copies, copy.deepcopy(thing)]:
        assert type(other) is type(thing)
        assert plain(run(use, other)) == expected
        assert program in ESTIMATES or not is_compared_by_content(program) or other == thing
    texts = {text for _, text, _ in pickletools.genops(pickle.dumps(thing)) if isinstance(text, str)}
    assert {text for text in texts if text.startswith("_")} <= {"_restore", "_reconstruct", "_frombuffer"}


@pytest.mark.parametrize("program", USES)
def test_loading_computes_nothing(program):
    data, called = pickle.dumps(run(program)), set()

    def note(frame, event, _):
        if event == "call" and frame.f_globals.get("__name__", "").startswith("paperlib"):
            called.add(frame.f_code.co_name)

    sys.setprofile(note)
    try:
        pickle.loads(data)
    finally:
        sys.setprofile(None)
    assert {name for name in called if not name.startswith(("<", "_"))} <= {"find_class"}
    assert not {"__post_init__", "_build", "_entries"} & called


@pytest.mark.parametrize("name", pickling.CLASSES)
def test_the_table_of_classes_is_true(name):
    assert isinstance(pickling.find_class(name), type)


class Mine(pl.Interpolant):
    pass


def test_a_users_subclass_stays_itself():
    assert type(copy.deepcopy(Mine([0, 1], [0, 1]))) is Mine
