"""Against a server on loopback, with a small set that the test makes up."""

import hashlib
import re
import threading
import zipfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

import vobench
from vobench.cli import main
from vobench.instances.benchmarks import fetching, sets

TRIANGLE = b"0 1\n1 2\n2 0\n"


@pytest.fixture
def server(tmp_path, monkeypatch):
    """`server.replies` holds what to send next, and is the whole file once it is empty."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            server.paths.append(self.path)
            if server.pauses:
                self.send_response(429)
                self.send_header("Retry-After", server.pauses.pop(0))
                self.end_headers()
                return
            body, length = server.replies.pop(0) if server.replies else (TRIANGLE, len(TRIANGLE))
            self.send_response(200)
            self.send_header("Content-Length", str(length))
            self.end_headers()
            self.wfile.write(body)

        def log_message(self, *_):
            pass

    server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
    server.paths = []
    server.replies = []
    server.pauses = []
    server.slept = []
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    iscas = sets.SETS["iscas"]
    file = replace(iscas.files[0], path="a/triangle.al", sha256=hashlib.sha256(TRIANGLE).hexdigest(), best_known=1)
    monkeypatch.setattr(type(iscas), "files", property(lambda _: (file,)))
    monkeypatch.setenv("VOBENCH_MIRROR", f"http://127.0.0.1:{server.server_port}")
    monkeypatch.setenv("VOBENCH_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    monkeypatch.setattr("time.sleep", server.slept.append)  # between retries
    server.file = file
    yield server
    server.shutdown()
    server.server_close()


def test_a_sweep_fetches_what_is_missing_once_and_measures_the_deviation(server, tmp_path, blank_figures):
    overrides = ["instance=benchmark", "instance.benchmark.set=iscas", "algorithm=greedy", f"output={tmp_path}/out"]
    [row] = vobench.run(overrides).itertuples()
    assert (row.instance, row.value, row.best_known, row.deviation) == ("iscas/triangle.al", 1, 1, 0)
    main(["fetch", "iscas"])
    iscas = sets.SETS["iscas"]
    assert server.paths == [f"/{iscas.repository}/{iscas.commit}/a/triangle.al"]
    with pytest.raises(ValueError, match="are for fas, not for ola"):
        vobench.run([*overrides, "problem=ola"])


def test_an_archive_names_a_benchmark_file_by_its_checksum(server, command, blank_figures):
    command("run instance=benchmark instance.benchmark.set=iscas algorithm=greedy output=out")
    assert "by checksum only" in command("archive out --output a.zip")[1]
    with zipfile.ZipFile("a.zip") as zipped:
        assert server.file.sha256 in zipped.read("manifest.json").decode()
        assert not any("triangle" in name for name in zipped.namelist())
    assert "Scored 1 ordering" in command("verify a.zip")[1]
    server.file.cached_path.unlink()
    assert "1 row(s), because the set iscas is not on this machine" in command("verify a.zip")[1]


def test_a_benchmark_file_gets_a_proof_only_on_request(server, tmp_path, monkeypatch, blank_figures):
    monkeypatch.setattr(sets.BenchmarkSet, "files", (replace(server.file, proven=False),))
    overrides = ["instance=benchmark", "instance.benchmark.set=iscas", "algorithm=greedy", f"output={tmp_path}/out"]
    assert vobench.run(overrides)["optimum"].isna().all()
    assert vobench.run([*overrides, "reference_timeout=10"])["optimum"].tolist() == [1]


def test_a_download_that_breaks_off_is_retried(server):
    server.replies.append((TRIANGLE[:5], len(TRIANGLE)))
    fetching.fetch([server.file])
    assert [path.read_bytes() for path in server.file.cached_path.parent.iterdir()] == [TRIANGLE]


def test_a_wrong_checksum_keeps_nothing(server):
    server.replies += [(b"0 1\n", 4)] * 3
    with pytest.raises(ValueError, match="wrong SHA-256"):
        fetching.fetch([server.file])
    assert not list(server.file.cached_path.parent.iterdir())


def test_two_at_once_replace_a_damaged_file(server):
    server.file.cached_path.parent.mkdir(parents=True)
    server.file.cached_path.write_bytes(TRIANGLE[:3])
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(fetching._download, [server.file] * 2))
    assert [path.read_bytes() for path in server.file.cached_path.parent.iterdir()] == [TRIANGLE]


def test_offline_it_says_how_to_fill_the_cache(server):
    server.shutdown()
    server.server_close()
    with pytest.raises(OSError, match=r"vobench fetch iscas.*copy the folder"):
        fetching.fetch([server.file])


def test_it_waits_as_long_as_a_busy_server_asks(server):
    server.pauses += ["7", "20", "9999"]
    with pytest.raises(OSError, match="a pause of 9999 s"):
        fetching.fetch([server.file])
    assert server.slept == [7, 20]


def test_a_failure_of_tls_is_named_and_the_password_is_not(server, monkeypatch):
    monkeypatch.setenv("VOBENCH_MIRROR", f"https://ada:s3cr%40t@127.0.0.1:{server.server_port}")
    with pytest.raises(OSError, match=r"https://127.0.0.1.*TLS") as error:
        fetching.fetch([server.file])
    assert not re.search("s3cr|network", str(error.value))


def test_a_fetched_file_is_as_readable_as_any_new_file(server, tmp_path):
    fetching.fetch([server.file])
    (tmp_path / "new").touch()
    assert server.file.cached_path.stat().st_mode == (tmp_path / "new").stat().st_mode


def test_a_partial_set_says_so(command):
    listed = command("list")[1]
    partial = {"rand_a1": (77, 100), "pace2024": (92, 100), "iscas": (11, 33), "petit": (21, 22), "rand_a2": (74, 75)}
    assert all(f"{name} has {own} of the {whole} published" in listed for name, (own, whole) in partial.items())


def test_the_sets_hold_every_file_once():
    files = [file for benchmark in sets.SETS.values() for file in benchmark.files]
    assert (len(sets.SETS), len({file.cached_path for file in files})) == (11, 635)
