"""Run a command under `supervisor.py`, so that none of its processes and none of its temporary files are left."""

import os
import select
import signal
import socket
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from vobench.runtime import supervisor
from vobench.runtime.clock import Times


class Ending(NamedTuple):
    """`status` is negative for a signal. The times cover all the command's processes, and the peak its largest."""

    status: int
    times: Times
    peak_bytes: int

    def describe(self) -> str:
        if -32 < self.status < 0:
            return f"was killed by {signal.Signals(-self.status).name}"
        return f"exited with status {self.status}"


class Supervised:
    """`folder` is removed when the command ends. `options` go to `subprocess.Popen`, and so to the command.

    `pid` is the command's, and `began` is its start on `time.monotonic`. Raises OSError if it cannot be started.
    """

    def __init__(self, words: list[str], folder: Path | str, pass_fds: tuple[int, ...] = (), **options: Any) -> None:
        self._socket, theirs = socket.socketpair()
        self._lock = threading.Lock()
        self._ending: Ending | None = None
        self.pid = 0
        with theirs:
            launch = [sys.executable, "-I", "-S", supervisor.__file__, str(theirs.fileno()), str(folder)]
            self.supervisor = subprocess.Popen(
                [*launch, *words], pass_fds=(theirs.fileno(), *pass_fds), start_new_session=True, **options
            )
        self._reports = self._socket.makefile("rb", buffering=0)
        event, *details = self._reports.readline().split() or [b"failed", b"0"]
        if event == b"failed":
            self.close()
            raise OSError(int(details[0]), os.strerror(int(details[0])))
        self.pid = int(details[0])
        self.began = float(details[1])

    def wait(self, seconds: float | None = None) -> Ending | None:
        """None if it is still running after so many seconds."""
        with self._lock:
            if self._ending is None and _is_readable(self._socket, seconds):
                self._ending = self._read_ending()
            return self._ending

    def terminate(self) -> None:
        """SIGTERM to all its processes, and a second later SIGKILL."""
        with suppress(OSError):
            self._socket.send(supervisor.TERMINATE)

    def close(self) -> None:
        """Kill whatever is left, and wait until it is gone."""
        with suppress(OSError):
            self._socket.shutdown(socket.SHUT_WR)
        self.wait()
        self.supervisor.wait()
        self._reports.close()
        self._socket.close()

    def _read_ending(self) -> Ending:
        with suppress(OSError, ValueError):
            _, status, seconds, user, system, peak = self._reports.readline().split()
            return Ending(int(status), Times(float(seconds), float(user) + float(system), float(system)), int(peak))
        for group in filter(None, (self.supervisor.pid, self.pid)):  # the supervisor itself was killed
            with suppress(OSError):
                os.killpg(group, signal.SIGKILL)
        return Ending(-signal.SIGKILL, Times(0, 0, 0), 0)


def _is_readable(connection: socket.socket, seconds: float | None) -> bool:
    poll = select.poll()  # `select.select` fails once a process has over 1,024 files open
    poll.register(connection, select.POLLIN)
    return bool(poll.poll(None if seconds is None else 1000 * seconds))
