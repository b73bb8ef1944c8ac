"""A real one-node Slurm on loopback. Needs root, and Debian's slurmctld, slurmd, slurm-client and munge."""

import os
import socket
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest
from waiting import wait_for

import vobench

pytestmark = pytest.mark.slurm

CONF = """
ClusterName=vobench
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket={folder}/munge.socket
SlurmUser=root
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
NodeName={host} NodeAddr=127.0.0.1 CPUs=2 RealMemory=4096
PartitionName=main Nodes=ALL Default=YES State=UP
"""


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]


@pytest.fixture
def slurm(monkeypatch):
    daemons = []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        folder.chmod(0o755)
        (folder / "key").write_bytes(os.urandom(128))
        (folder / "key").chmod(0o600)
        host = socket.gethostname().partition(".")[0]
        (folder / "slurm.conf").write_text(CONF.format(host=host, folder=folder, ports=[free_port(), free_port()]))
        monkeypatch.setenv("SLURM_CONF", str(folder / "slurm.conf"))
        files = [f"--{kind}-file={folder / kind}" for kind in ("key", "pid", "seed", "log")]
        try:
            daemons.append(subprocess.Popen(["munged", "-F", "-f", f"--socket={folder}/munge.socket", *files]))
            wait_for((folder / "munge.socket").exists)
            daemons += [subprocess.Popen([daemon, "-D"]) for daemon in ("slurmctld", "slurmd")]
            wait_for(lambda: b"idle" in subprocess.run(["sinfo", "-h"], capture_output=True).stdout)
            yield
        finally:
            for daemon in reversed(daemons):
                daemon.terminate()
                daemon.wait()


def test_shards_run_as_one_array_job(slurm, here):
    grid = ["n=[8,10]", "seeds=3", "shards=3", "shard=range(3)", "output=out"]
    subprocess.run([sys.executable, "-m", "vobench", "run", "-m", "hydra/launcher=submitit_slurm", *grid], check=True)
    rows = vobench.load_results("out")
    assert list(rows.status) == ["ok"] * 18
    assert list(rows.writer.value_counts()) == [6, 6, 6]
    assert vobench.load_provenance("out").slurm_job.nunique() == 3
    assert len((here / "out" / "results.csv").read_text().splitlines()) == 19
