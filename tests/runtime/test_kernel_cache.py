import _thread
import errno
import os
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pytest
from numba.core import caching

from vobench.kernels import jit
from vobench.kernels.jit import kernel
from vobench.runtime.digests import module_files

SOURCE = "from vobench.kernels.jit import kernel\n@kernel\ndef double(x):\n    return 2 * x\n"


def test_a_damaged_cache_is_compiled_again(here):
    (here / "own.py").write_text(SOURCE)
    call = [sys.executable, "-c", "import own; print(own.double(21))"]
    environment = {**os.environ, "NUMBA_CACHE_DIR": str(here / "cache")}
    assert subprocess.check_output(call, env=environment) == b"42\n"
    for ending, kept in ((".nbc", 100), (".nbi", 0)):
        [file] = (here / "cache").rglob(f"*{ending}")
        file.write_bytes(file.read_bytes()[:kept])
        assert subprocess.check_output(call, env=environment) == b"42\n"


def test_a_full_disk_fails_no_run(monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(caching.IndexDataCacheFile, "save", full)
    assert kernel(lambda values: values.sum())(np.arange(4)) == 6


def test_a_kernel_is_named_after_every_module_of_kernels_that_it_imports():
    folder = Path(jit.__file__).parent
    for file in folder.glob("[!_]*.py"):
        imported = {path for path in module_files(f"vobench.kernels.{file.stem}").values() if path.parent == folder}
        assert {path.read_bytes() for path in imported if path.stem != "__init__"} <= set(jit._sources(file))


def test_ctrl_c_during_a_kernel_that_returns_arrays_is_a_keyboard_interrupt():
    @kernel
    def slow(rounds):
        cells = np.ones(2)
        for _ in range(rounds):
            cells[0] = np.sqrt(cells[0] + cells[1])
        return cells, cells.copy()

    def run_until_interrupted():
        threading.Timer(0.05, _thread.interrupt_main).start()
        while True:
            slow(10**6)

    slow(1)
    with pytest.raises(KeyboardInterrupt):
        run_until_interrupted()
