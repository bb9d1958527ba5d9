import psplib
from support.files import refusal, written

from orgcast.scenarios.files.loading import load_scenario


def test_psplib_files_read_as_the_psplib_package_reads_them(shared):
    for path in sorted((shared / "benchmarks" / "psplib").glob("*.sm"))[::6]:
        ours, theirs = load_scenario(path), psplib.parse(path)
        assert list(ours.resources.values()) == [r.capacity for r in theirs.resources]
        for task, activity in zip(ours.tasks, theirs.activities, strict=True):
            assert task.duration == activity.modes[0].duration
            assert [task.uses.get(pool, 0) for pool in ours.resources] == activity.modes[0].demands
            assert sorted(int(s) - 1 for s in ours.graph.successors(task.id)) == activity.successors


def test_a_damaged_psplib_file_names_the_line(shared, tmp_path):
    lines = (shared / "benchmarks" / "psplib" / "j301_1.sm").read_text().splitlines()
    assert "nothing is listed" in refusal(written(tmp_path / "a.sm", "\n".join(lines[:60])))
    lines[19] += " 7"
    assert "line 20" in refusal(written(tmp_path / "a.sm", "\n".join(lines)))
