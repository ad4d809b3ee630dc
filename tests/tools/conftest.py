import pytest


@pytest.fixture(scope="session")
def write_files():
    """Lay out a small project from the text of each of its files."""

    def write(folder, files):
        for name, text in files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_text(text, encoding="utf-8")
        return folder

    return write
