import os
import subprocess

import pytest
from helpers import DRIVERS, environment


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(params=DRIVERS)
def driver(request):
    return DRIVERS[request.param]


@pytest.fixture
def start():
    """Starts a command in the background, with its output in "log", and kills it after the test."""
    processes = []

    def start_one(*command, env=None, **options):
        log = os.open("log", os.O_WRONLY | os.O_CREAT | os.O_APPEND)
        processes.append(
            subprocess.Popen(list(map(str, command)), stdout=log, stderr=log, env=environment(env), **options)
        )
        os.close(log)
        return processes[-1]

    yield start_one
    for process in processes:
        process.kill()
        process.wait()
