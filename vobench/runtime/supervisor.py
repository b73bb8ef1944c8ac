"""A small process that starts one command, and makes sure that nothing the command started outlives it.

    python supervisor.py SOCKET FOLDER COMMAND...

`timeout` and `setsid` leave the process group, so killing the group is not enough. On Linux the supervisor adopts every
orphan below it. It can therefore find them all, and it collects their CPU time when it reaps them. It cleans up when
the command ends or the socket closes, so it also does so when its own parent is killed. On other systems the command
gets a process group, and that is all that the supervisor knows.

`supervised.py` is the other end of the socket. This file imports little, because it starts once for every run of a
user's program.
"""

import ctypes
import os
import select
import signal
import sys
import time

GRACE_SECONDS = 1  # from SIGTERM to SIGKILL
TERMINATE = b"T"  # any other message, or none, means kill
_PR_SET_CHILD_SUBREAPER = 36
ADOPTS_ORPHANS = sys.platform == "linux"
_GROUP_POLL_SECONDS = 0.005


class _Command:
    def __init__(self, words: list[str]) -> None:
        self.status: int | None = None
        self.began = time.monotonic()
        own_group: dict = {} if ADOPTS_ORPHANS else {"setpgroup": 0}
        self.pid = os.posix_spawnp(words[0], words, os.environ, setsigdef=(signal.SIGPIPE, signal.SIGXFSZ), **own_group)

    def reap(self) -> bool:
        """Collect the processes that have ended. Returns whether any are left."""
        try:
            while (ended := os.waitpid(-1, os.WNOHANG))[0]:
                if ended[0] == self.pid:
                    self.status = os.waitstatus_to_exitcode(ended[1])
        except ChildProcessError:
            return not ADOPTS_ORPHANS and _send(-self.pid, 0)
        return True

    def send(self, number: int) -> None:
        for pid in _descendants() if ADOPTS_ORPHANS else [-self.pid]:
            _send(pid, number)


def _send(pid: int, number: int) -> bool:
    """Returns whether there is such a process. A negative number stands for a group."""
    try:
        os.kill(pid, number)
    except (ProcessLookupError, PermissionError):
        return False
    return True


def main(socket: int, folder: str, words: list[str]) -> None:
    import resource  # Windows has none, and must be able to import this file

    os.set_inheritable(socket, False)
    if ADOPTS_ORPHANS:
        ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
    alarm = _signal_pipe()
    try:
        command = _Command(words)
    except OSError as error:
        _finish(socket, folder, f"failed {error.errno}")
        return
    _report(socket, f"started {command.pid} {command.began}")
    _release_files(keep=(socket, *alarm))
    _wait(command, socket, alarm[0])
    seconds = time.monotonic() - command.began
    give_up = time.monotonic() + 10  # a process may be stuck in the kernel, or belong to another user
    while command.reap() and time.monotonic() < give_up:
        command.send(signal.SIGKILL)
        time.sleep(0.001)
        if not ADOPTS_ORPHANS and command.status is not None:  # the rest of the group is for others to reap
            break
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    status = -signal.SIGKILL if command.status is None else command.status
    _finish(socket, folder, f"ended {status} {seconds} {used.ru_utime} {used.ru_stime} {_peak_bytes(used.ru_maxrss)}")
    os.killpg(0, signal.SIGKILL)  # in case the system refused to let it adopt orphans


def _wait(command: _Command, socket: int, alarm: int) -> None:
    """Until the command ends. After SIGTERM, until all have ended: a script dies at once, but not its solver."""
    kill_at = None
    while command.reap() and (command.status is None or kill_at):
        patience = None if kill_at is None else max(0.0, kill_at - time.monotonic())
        if patience == 0:
            return
        if patience and not ADOPTS_ORPHANS:  # no signal tells of an orphan's end
            patience = min(patience, _GROUP_POLL_SECONDS)
        ready, _, _ = select.select([socket, alarm], [], [], patience)
        if alarm in ready:
            os.read(alarm, 4096)
        if socket in ready:
            try:
                if os.read(socket, 1) != TERMINATE:
                    return
            except OSError:
                return
            kill_at = time.monotonic() + GRACE_SECONDS
            command.send(signal.SIGTERM)


def _signal_pipe() -> tuple[int, int]:
    """A pipe that becomes readable at each signal. None of them may end the supervisor before it has cleaned up."""
    reading, writing = os.pipe()
    os.set_blocking(writing, False)
    signal.set_wakeup_fd(writing, warn_on_full_buffer=False)
    for number in (signal.SIGCHLD, signal.SIGTERM, signal.SIGINT, signal.SIGHUP):
        signal.signal(number, lambda *_: None)
    return reading, writing


def _release_files(keep: tuple[int, ...]) -> None:
    """Close the pipes that were passed on to the command, so that their readers see the end."""
    for descriptor in set(map(int, os.listdir("/dev/fd"))).difference(keep):
        os.closerange(descriptor, descriptor + 1)


def _descendants() -> list[int]:
    children: dict[int, list[int]] = {}
    for name in filter(str.isdigit, os.listdir("/proc")):
        try:
            with open(f"/proc/{name}/stat", "rb") as file:
                parent = int(file.read().rpartition(b")")[2].split()[1])
        except (OSError, IndexError):
            continue
        children.setdefault(parent, []).append(int(name))
    found = [os.getpid()]
    for pid in found:
        found += children.pop(pid, [])
    return found[1:]


def _peak_bytes(reported: int) -> int:
    """Linux starts a child's peak at its parent's, so a peak that is not above ours says nothing, and counts as 0."""
    if sys.platform != "linux":
        return reported
    with open("/proc/self/status") as status:
        own = next((int(line.split()[1]) for line in status if line.startswith("VmHWM")), 0)
    return 1024 * reported if reported > own else 0


def _finish(socket: int, folder: str, message: str) -> None:
    for parent, folders, files in os.walk(folder, topdown=False):
        for path in (os.path.join(parent, name) for name in (*files, *folders)):
            _remove(path)
    _remove(folder)
    _report(socket, message)


def _remove(path: str) -> None:
    """Without shutil, whose import takes longer than all else here."""
    try:
        (os.rmdir if os.path.isdir(path) and not os.path.islink(path) else os.unlink)(path)
    except OSError:
        return


def _report(socket: int, message: str) -> None:
    try:
        os.write(socket, f"{message}\n".encode())
    except OSError:  # the parent is gone
        return


if __name__ == "__main__":
    main(int(sys.argv[1]), sys.argv[2], sys.argv[3:])
