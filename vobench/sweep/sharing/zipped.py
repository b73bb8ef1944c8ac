"""The layout of an archive, and unpacking one that came from a stranger."""

import json
import shutil
import stat
import zipfile
import zlib
from pathlib import Path, PurePosixPath, PureWindowsPath
from typing import Any

from vobench.sweep.planning import in_memory
from vobench.sweep.planning.benchmark_files import PLACE_PREFIX
from vobench.sweep.sharing.stored import StoredSweep, origin

MANIFEST = "manifest.json"
RESULTS = "results"  # the sweep's folder
WORK = "work"  # the folder in which it ran, with the user's graphs and code
FORMAT = 1

_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, OSError)


def open_sweep(path: Path, scratch: Path) -> tuple[StoredSweep, dict[str, Any] | None]:
    """A sweep's folder, an archive, or an unpacked one; with its manifest if it has one. A zip goes into `scratch`."""
    path = path.expanduser()
    if not path.exists():
        raise ValueError(f"There is no {path}. Give the `output` folder of a sweep, or an archive.")
    if path.is_file():
        _unpack(path, scratch)
        path = scratch
    if not (path / MANIFEST).is_file():
        return StoredSweep(path.resolve()), None
    manifest = _manifest(path / MANIFEST)
    sweep = StoredSweep((path / RESULTS).resolve())
    _check_stays_inside(sweep, path.resolve())
    return sweep, manifest


def _unpack(archive: Path, folder: Path) -> None:
    """Nothing is written unless every name stays inside the folder and every checksum is right."""
    try:
        with zipfile.ZipFile(archive) as zipped:
            members = zipped.infolist()
            for member in members:
                _check_member(archive, member)
            if MANIFEST not in zipped.namelist():
                raise ValueError(f"{archive} has no {MANIFEST}, so `vobench archive` did not make it.")
            _check_room(archive, sum(member.file_size for member in members), folder)
            if broken := zipped.testzip():
                raise zipfile.BadZipFile(f"{broken} fails its checksum")
    except _DAMAGE as error:
        raise ValueError(f"{archive} is damaged, or is no zip file: {error}.") from None
    shutil.rmtree(folder, ignore_errors=True)
    with zipfile.ZipFile(archive) as zipped:
        for member in members:
            written = Path(zipped.extract(member, folder))
            if member.external_attr >> 16 & stat.S_IXUSR:
                written.chmod(written.stat().st_mode | 0o111)


def _check_member(archive: Path, member: zipfile.ZipInfo) -> None:
    for path in (PurePosixPath(member.filename), PureWindowsPath(member.filename)):
        if path.anchor or ".." in path.parts:
            raise ValueError(f"{archive} is refused: the path {member.filename!r} leaves the archive's folder.")
    if stat.S_ISLNK(member.external_attr >> 16):
        raise ValueError(f"{archive} is refused: {member.filename!r} is a link, which may leave the archive's folder.")


def _check_room(archive: Path, size: int, folder: Path) -> None:
    existing = next(parent for parent in (folder.absolute(), *folder.absolute().parents) if parent.exists())
    if size > shutil.disk_usage(existing).free:
        raise ValueError(f"{archive} unpacks to {size:,} bytes, and the disk has less room.")


def _manifest(path: Path) -> dict[str, Any]:
    try:
        manifest = json.loads(path.read_text(encoding="utf-8"))
        found = manifest["format"]
    except (ValueError, KeyError, TypeError):
        raise ValueError(f"The archive's {MANIFEST} is damaged.") from None
    if found != FORMAT:
        raise ValueError(f"The archive has format {found}, and this vobench reads format {FORMAT}. Upgrade vobench.")
    return manifest


def _check_stays_inside(sweep: StoredSweep, root: Path) -> None:
    for record in {(record.writer, record.file): record for record in sweep.records}.values():
        named = [".", sweep.headers[record.writer or ""].get("working_folder")]
        if not (record.file or "").startswith((PLACE_PREFIX, in_memory.PREFIX)):
            named.append(record.file)
        for name in filter(None, named):
            if not (origin(record) / str(name)).resolve().is_relative_to(root):
                raise ValueError(f"The archive is refused: the path {name!r} in its rows leaves the archive's folder.")
