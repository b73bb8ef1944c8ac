import errno
import os
import subprocess
import sys

import numpy as np
from numba.core import caching

from vobench.kernels.jit import kernel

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
