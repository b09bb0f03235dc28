"""Starts the servers, but only inside the namespaces that tests/servers/run makes."""
import os
import socket
import subprocess
import sys
from pathlib import Path

import pytest

HERE = Path(__file__).resolve().parent
sys.path.append(str(HERE.parent / "cli"))


@pytest.fixture(scope="module")
def server_folder(request):
    root = os.environ.get("GAIAPROP_SERVERS")
    if not root or [name for _, name in socket.if_nameindex()] != ["lo"]:
        pytest.exit("Run these tests with tests/servers/run, on a network with only loopback.", 2)
    folder = Path(root) / request.module.__name__
    folder.mkdir()
    return folder


@pytest.fixture(scope="module")
def start_server(server_folder):
    return lambda script: subprocess.run([HERE / script, server_folder], check=True)
