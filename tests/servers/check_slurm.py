"""docs/catalog.slurm under Slurm."""
import subprocess

import pytest
from test_slurm_script import SCRIPT, four_files, outputs  # noqa: F401 (four_files is a fixture)


@pytest.fixture(scope="module")
def slurm(server_folder, start_server):
    start_server("start_slurm")
    return server_folder / "slurm.conf"


@pytest.fixture
def sbatch(app, slurm):
    env = app.env | {"SLURM_CONF": str(slurm), "PATH": f"{app.binary.parent}:{app.env['PATH']}"}
    return lambda *arguments: subprocess.run(["sbatch", "--wait", *arguments], cwd=app.folder,
                                             env=env, timeout=240).returncode


def test_an_array_and_then_one_of_its_tasks(app, sbatch):
    assert sbatch("--array=1-4", SCRIPT, "in", "out") == 0
    whole = outputs(app)
    assert len(whole) == 4
    for path in whole:
        path.unlink()
    assert sbatch("--array=2", SCRIPT, "in", "out") == 0
    assert outputs(app) == [whole[1]]


def test_usage(app, sbatch):
    assert sbatch("--array=1", "--output=log", SCRIPT) == 2
    assert "Usage: sbatch" in (app.folder / "log").read_text()
