import tomllib

from tests.support import ROOT


def test_uv_and_pip_get_the_same_pins():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    pins = [line for line in (ROOT / "constraints.txt").read_text("utf-8").splitlines() if not line.startswith("#")]
    assert project["tool"]["uv"]["constraint-dependencies"] == pins
