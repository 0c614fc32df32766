import pytest

from gainnet_gui import formats
from gainnet_gui.network import InputError


@pytest.fixture
def load(tmp_path):
    """Save text or bytes under a name, and read that file."""

    def load(content, name="arcs.csv", **options):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return formats.read(path, formats.ReadOptions(**options))

    return load


@pytest.fixture
def refusal(load):
    """The error for a bad file, which must name that file."""

    def refusal(content, name="arcs.csv", **options):
        with pytest.raises(InputError) as caught:
            load(content, name, **options)
        assert name in str(caught.value)
        return caught.value

    return refusal
