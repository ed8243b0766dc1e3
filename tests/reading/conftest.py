import pytest

from exactfair import read_instance


@pytest.fixture
def read(tmp_path):
    def read(text, name="t.csv", saved_as="utf-8", **options):
        (tmp_path / name).write_bytes(text.encode(saved_as))
        return read_instance(tmp_path / name, **options)

    return read
