from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def reference():
    """The rows of one kind in the file of reference values, without that kind."""
    lines = (Path(__file__).parents[3] / "tests/data/reference.tsv").read_text(encoding="utf-8").splitlines()

    def rows(kind):
        found = [row[1:] for row in (line.split("\t") for line in lines) if row[0] == kind]
        assert found
        return found

    return rows
