import subprocess
import sys

WITHOUT_UNIX = """
import os, select, signal, sys

for module in ("resource", "fcntl", "pwd", "grp", "termios"):
    sys.modules[module] = None
sys.modules["psutil"] = type(sys)("psutil")  # its code for Linux needs those modules; that for Windows does not
sys.modules["psutil"].Process = object
sys.modules["psutil"].virtual_memory = lambda: type("Memory", (), {"available": 2**33})
for name in ("SIGKILL", "SIGCHLD", "SIGHUP", "SIGPIPE"):
    delattr(signal, name)
del os.killpg, os.posix_spawnp, os.sched_getaffinity, select.poll

import vobench
from vobench.cli import main

graph = vobench.generate("tournament", 26)
assert vobench.solve(graph, "fas", "held_karp").optimal
assert vobench.solve(graph, "fas", lambda graph, problem: list(graph)).value
assert all(hasattr(vobench, name) for name in vobench.__all__)
open("g.edges", "w").write("a b\\nb c\\nc a\\n")
for command in (["solve", "g.edges"], ["inspect", "g.edges"], ["list"], ["verify", sys.argv[1]]):
    assert main(command) == 0
"""


def test_only_sweeps_and_programs_need_unix(here, request):
    folder = request.config.rootpath / "results" / "reference" / "depth"
    subprocess.run([sys.executable, "-c", WITHOUT_UNIX, folder], check=True, stdout=subprocess.DEVNULL)
