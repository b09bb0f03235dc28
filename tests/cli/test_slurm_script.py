"""docs/catalog.slurm with the variables that Slurm sets. tests/servers runs it under Slurm."""
import subprocess
from pathlib import Path

import pytest

SCRIPT = Path(__file__).resolve().parents[2] / "docs" / "catalog.slurm"
STAR = "source_id,ra,dec,parallax,parallax_error,pmra,pmra_error,pmdec,pmdec_error," \
       "radial_velocity,radial_velocity_error\n{},10,20,5,0.1,1,0.1,2,0.1,30,1\n"


def run_script(app, *arguments, **variables):
    env = app.env | variables | {"PATH": f"{app.binary.parent}:{app.env['PATH']}"}
    return subprocess.run(["bash", SCRIPT, *arguments], cwd=app.folder, env=env, text=True,
                          capture_output=True)


def submit(app, *tasks):
    """Runs an array's tasks in turn, and returns their exit statuses."""
    array = {"SLURM_ARRAY_TASK_MIN": str(min(tasks)), "SLURM_ARRAY_TASK_MAX": str(max(tasks)),
             "SLURM_ARRAY_TASK_COUNT": str(len(tasks))}
    return [run_script(app, "in", "out", SLURM_ARRAY_TASK_ID=str(task), **array).returncode
            for task in tasks]


def outputs(app):
    return sorted((app.folder / "out").glob("*.fits"))


@pytest.fixture(autouse=True)
def four_files(app):
    (app.folder / "in").mkdir()
    for number in range(1, 5):
        (app.folder / "in" / f"part{number}.csv").write_text(STAR.format(number))


@pytest.mark.parametrize("tasks, shares", [
    ([2], [2]), ([1], [1]), ([2, 3], [2, 3]), ([1, 4], [1, 4]),
    ([1, 2], [1, 2, 3, 4]),  # a new, smaller array
])
def test_tasks_that_are_submitted_again_keep_their_shares(app, tasks, shares):
    assert submit(app, 1, 2, 3, 4) == [0] * 4
    whole = outputs(app)
    assert len(whole) == 4
    for path in whole:
        path.unlink()
    assert not any(submit(app, *tasks))
    assert outputs(app) == [whole[share - 1] for share in shares]


@pytest.mark.parametrize("tasks", [[2], [1, 3]])
def test_part_of_an_unknown_array_is_refused(app, tasks):
    assert set(submit(app, *tasks)) == {2} and not outputs(app)


@pytest.mark.parametrize("arguments", [[], ["in"], ["in", "out"]])
def test_usage(app, arguments):
    result = run_script(app, *arguments)
    assert result.returncode == 2 and "Usage: sbatch" in result.stderr
