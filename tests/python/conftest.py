"""Fixtures and rules for every test of the bundles."""

import os
import subprocess
import sys

import pytest

from harness import VST3, require

# `cargo xtask test` sets this once it has built for Windows and started Wine.
if "ALLVERB_WINDOWS_BUILD" not in os.environ:
    collect_ignore = ["test_windows.py"]


def pytest_sessionstart():
    if not VST3.exists():
        pytest.exit(f"{VST3} is missing: run the tests with `cargo xtask pytest`", returncode=1)


def pytest_collection_modifyitems(items):
    if sys.platform != "linux":
        items[:] = [item for item in items if not item.get_closest_marker("linux")]


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("CI") == "true":
        report.outcome = "failed"
        report.longrepr = f"A skip is a failure where CI=true. {report.longrepr[2]}"
    return report


@pytest.fixture
def start_display():
    """Starts an X server with extra arguments, and gives the environment for its clients."""
    servers = []

    def start(*arguments):
        command = [require("Xvfb", "xvfb libgl1 libgl1-mesa-dri"), "-displayfd", "1", "-noreset"]
        command += ["-nolisten", "tcp", "-screen", "0", "2560x1600x24", *arguments]
        server = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)
        servers.append(server)
        number = server.stdout.readline().strip()
        assert number, "Xvfb did not start"
        return os.environ | {"DISPLAY": f":{number}"}

    yield start
    for server in servers:
        server.terminate()
        server.communicate()


@pytest.fixture
def display(start_display):
    """The environment for a process that opens windows, on an X server of its own."""
    return start_display()
