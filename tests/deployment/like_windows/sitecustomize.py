"""On PYTHONPATH, this takes from each Python process what it would lack on Windows."""

import os
import signal
import subprocess
import sys

# These choose their calls when imported, and have others for Windows.
import billiard.compat  # noqa: F401
import filelock  # noqa: F401

sys.modules["fcntl"] = sys.modules["resource"] = None
for module, names in {os: "nice sched_getaffinity", signal: "SIGHUP pthread_kill"}.items():
    for name in names.split():
        vars(module).pop(name, None)
subprocess.Popen.terminate = subprocess.Popen.kill
sys.stdin = None  # a thread that waits on it would keep NumPy from being imported
