import pytest

from rig.user import User


@pytest.fixture
def user(tmp_path):
    return User(tmp_path / "a user's home")
