"""The version: a release's number, and a digest of the sources that tells any two states of the code apart.

The build runs this file by itself, so it imports nothing from the package.
"""

import hashlib
from pathlib import Path

RELEASE = "0.4.0"
_SOURCES = (".py", ".csv", ".js", ".jinja")


def version() -> str:
    """The same in a checkout and in a wheel that was built from it."""
    package = Path(__file__).resolve().parent
    configs = package / "conf" if (package / "conf").is_dir() else package.parent / "conf"
    files = {path.relative_to(package).as_posix(): path for path in package.rglob("*") if path.suffix in _SOURCES}
    files |= {path.relative_to(configs.parent).as_posix(): path for path in configs.rglob("*.yaml")}
    digest = hashlib.sha256()
    for name in sorted(files):
        digest.update(name.encode())
        digest.update(files[name].read_bytes().replace(b"\r\n", b"\n"))
    return f"{RELEASE}+s{digest.hexdigest()[:8]}"
