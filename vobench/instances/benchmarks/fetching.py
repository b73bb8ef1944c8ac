"""Download benchmark files into the cache.

pooch writes to a temporary file, checks its SHA-256 and only then renames it. So neither an interruption nor a second
process can leave a half-written file under a real name.
"""

import hashlib
import os
import re
import sys
import time
from collections.abc import Sequence
from email.utils import mktime_tz, parsedate_tz
from typing import Any
from urllib.parse import quote

from vobench.instances.benchmarks.sets import SETS, BenchmarkFile, cache_folder

PUBLIC_HOST = "https://raw.githubusercontent.com"
RETRIES = 2
TIMEOUT_SECONDS = 30
MOST_WAITS = 3  # for a busy server, in each try
LONGEST_WAIT_SECONDS = 300


def address(file: BenchmarkFile) -> str:
    base = os.environ.get("VOBENCH_MIRROR") or PUBLIC_HOST
    benchmark = SETS[file.set_name]
    return f"{base.rstrip('/')}/{benchmark.repository}/{benchmark.commit}/{quote(file.path)}"


def is_cached(file: BenchmarkFile) -> bool:
    """Whether it is there, and whole."""
    return file.cached_path.is_file() and hashlib.sha256(file.cached_path.read_bytes()).hexdigest() == file.sha256


def fetch(files: Sequence[BenchmarkFile]) -> int:
    """Download those that are missing or damaged. Returns their number."""
    missing = [file for file in files if not is_cached(file)]
    if missing:
        from rich.console import Console
        from rich.progress import track

        print(f"Fetching {len(missing):,} file(s) into {cache_folder()}.", file=sys.stderr, flush=True)
        console = Console(stderr=True)
        for file in track(missing, "", console=console, transient=True, disable=not console.is_terminal):
            _download(file)
    return len(missing)


def _download(file: BenchmarkFile) -> None:
    import pooch
    import requests

    pooch.get_logger().setLevel("ERROR")
    url = address(file)
    folder = file.cached_path.parent
    folder.mkdir(parents=True, exist_ok=True)
    registry = pooch.Pooch(folder, "", {file.name: file.sha256}, {file.name: url}, retry_if_failed=RETRIES)
    try:
        registry.fetch(file.name, downloader=_receive)
    except requests.RequestException as error:
        raise OSError(f"Cannot download {_public(url)}: {_explain(error, file)}") from None
    except ValueError:
        raise ValueError(
            f"{_public(url)} has the wrong SHA-256 checksum, so it is not the file that the best-known value is for. "
            "It was not kept. Check VOBENCH_MIRROR, and any proxy on the way."
        ) from None


def _receive(url: str, temporary: str, registry: object) -> None:
    """pooch's downloader, which also waits for as long as a busy server asks."""
    import pooch
    import requests

    os.unlink(temporary)  # it is private. A new file gets the user's usual permissions, as a shared cache needs.
    for waits_left in range(MOST_WAITS, -1, -1):
        try:
            return pooch.HTTPDownloader(timeout=TIMEOUT_SECONDS)(url, temporary, registry)
        except requests.HTTPError as error:
            seconds = _asked_to_wait(error.response)
            if seconds is None or not waits_left:
                raise
            if seconds > LONGEST_WAIT_SECONDS:
                message = f"The server is busy, and asks for a pause of {seconds:.0f} s. Give the same command then."
                raise OSError(f"Cannot download {_public(url)}. {message}") from None
            print(f"The server is busy. Waiting {seconds:.0f} s, as it asks.", file=sys.stderr, flush=True)
            time.sleep(seconds)


def _asked_to_wait(response: Any) -> float | None:
    """The seconds of a `Retry-After`, which is a number or a date."""
    if response is None or response.status_code not in (429, 503):
        return None
    asked = response.headers.get("Retry-After", "").strip()
    if asked.isdigit():
        return float(asked)
    if moment := parsedate_tz(asked):
        return max(0.0, mktime_tz(moment) - time.time())
    return None


def _explain(error: Exception, file: BenchmarkFile) -> str:
    import requests

    if isinstance(error, requests.exceptions.SSLError):
        return (
            "the secure connection (TLS) failed. If a proxy or the mirror has a certificate of its own, "
            "name its authority's file in REQUESTS_CA_BUNDLE."
        )
    if isinstance(error, requests.HTTPError) and error.response is not None:
        return f"the server answered {error.response.status_code}. VOBENCH_MIRROR names another server."
    return (
        f"the network or the server is down. If this machine is offline, run `vobench fetch {file.set_name}` on one "
        f"that is online, and copy the folder that it names to {file.cached_path.parent}. VOBENCH_CACHE moves the "
        "cache, and VOBENCH_MIRROR names another server."
    )


def _public(url: str) -> str:
    """Without the user and the password that a mirror's address may hold."""
    return re.sub(r"(?<=//).*@|^[^/]*@", "", url)
