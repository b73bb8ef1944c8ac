"""Download benchmark files into the cache.

pooch writes to a temporary file, checks its SHA-256 and only then renames it. So neither an interruption nor a second
process can leave a half-written file under a real name.
"""

import hashlib
import os
import sys
from collections.abc import Sequence
from urllib.parse import quote

from vobench.instances.benchmarks.sets import SETS, BenchmarkFile, cache_folder

PUBLIC_HOST = "https://raw.githubusercontent.com"
RETRIES = 2
TIMEOUT_SECONDS = 30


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
        registry.fetch(file.name, downloader=pooch.HTTPDownloader(timeout=TIMEOUT_SECONDS))
    except requests.RequestException as error:
        cause = "the network or the server is down"
        if isinstance(error, requests.HTTPError) and error.response is not None:
            cause = f"the server answered {error.response.status_code}"
        raise OSError(
            f"Cannot download {url}: {cause}. If this machine is offline, run `vobench fetch {file.set_name}` on one "
            f"that is online, and copy the folder that it names to {folder}. VOBENCH_CACHE moves the cache, "
            "and VOBENCH_MIRROR names another server."
        ) from None
    except ValueError:
        raise ValueError(
            f"{url} has the wrong SHA-256 checksum, so it is not the file that the best-known value is for. "
            "It was not kept. Check VOBENCH_MIRROR, and any proxy on the way."
        ) from None
