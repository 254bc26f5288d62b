import io
import sys
import textwrap
from types import SimpleNamespace

import pytest
from hypothesis import HealthCheck, settings

from nzl_framework.cli import main

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=60,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture
def cli(capsys, monkeypatch):
    """Runs `nzl` in this process. The first argument is split at spaces."""

    def run(command, *more, stdin=b""):
        data = stdin.encode() if isinstance(stdin, str) else stdin
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
        with pytest.raises(SystemExit) as stop:
            main([*command.split(), *map(str, more)])
        out, err = capsys.readouterr()
        return SimpleNamespace(status=stop.value.code or 0, out=out, err=err)

    return run


@pytest.fixture
def write(tmp_path):
    def write_file(name, content):
        path = tmp_path / name
        path.write_bytes(
            content if isinstance(content, bytes) else textwrap.dedent(content).encode()
        )
        return path

    return write_file


@pytest.fixture
def run(cli, write, tmp_path):
    """Runs an experiment given as text, on one worker and with no report unless asked."""

    def run_experiment(text, options="--workers 1 --no-report", out="out"):
        result = cli(f"run {options}", write("experiment.toml", text), "--out", tmp_path / out)
        result.folder = tmp_path / out
        return result

    return run_experiment
