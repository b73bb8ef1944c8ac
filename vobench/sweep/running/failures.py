"""From an exception to the status and message of a row."""

import errno
import os
import re
import traceback
from typing import Any

import vobench
from vobench.core.errors import FalseClaim, InvalidOrdering, NotApplicable, ProgramTimedOut, TooLarge
from vobench.sweep.records import Row

_MACHINE_ERRORS = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EIO, errno.EMFILE, errno.ENFILE, errno.ESTALE)

# The advice of `vobench solve` and of Python, and how a sweep says the same.
_ADVICE = {
    r"graph\.to_directed\(\), or --directed for a file": "a directed family, or instance.files.directed=true",
    r"--unweighted( \(weighted=False\))?": "instance.files.weighted=false",
    r"--undirected": "instance.files.directed=false",
    r"--(directed|reverse)": r"instance.files.\1=true",
    r"--columns '?([^\s'`]*,[^\s'`:;]*[^\s'`:;.,])'?": r"'instance.files.columns=[\1]'",
    r"--decimal ([.,])": r'''"instance.files.decimal='\1'"''',
    r"--format ([a-z_6]+)(?=[`.,;:)]|$| or)": r"instance.files.format=\1",
    r"--(format|columns|decimal|encoding)": r"instance.files.\1",
    r"With time_limit,": "With algorithm.NAME.time_limit=SECONDS,",
}


def failure(error: BaseException) -> dict[str, Any]:
    """The fields of the row."""
    if isinstance(error, NotApplicable):
        cause = "memory" if isinstance(error, TooLarge) else None
        return {"status": "skipped", "message": as_overrides(str(error)), "cause": cause}
    if isinstance(error, InvalidOrdering | FalseClaim):
        return {"status": "invalid", "message": str(error)}
    if isinstance(error, ProgramTimedOut):
        return {"status": "timeout", "message": str(error)}
    message = f"{type(error).__name__}: {error}"[:2000]
    if isinstance(error, MemoryError):
        return {"status": "out_of_memory", "message": message, "cause": "memory"}
    place = traceback.extract_tb(error.__traceback__)[-1]
    if isinstance(error, ValueError) and place.filename.startswith(os.path.dirname(vobench.__file__)):
        is_about_program = "Its stderr ends" in str(error)  # which may name flags of its own
        message = str(error) if is_about_program else as_overrides(str(error))
    else:
        message += f" ({os.path.basename(place.filename)}, line {place.lineno})"
    return {"status": "error", "message": message, "cause": "machine" if _blames_machine(message) else None}


def is_machine_failure(row: Row) -> bool:
    """Such a row says nothing about the algorithm, so the next sweep repeats it. Older rows tell by their message."""
    return row.cause == "machine" or (row.status == "error" and _blames_machine(row.message or ""))


def as_overrides(message: str) -> str:
    for pattern, override in _ADVICE.items():
        message = re.sub(pattern, override, message)
    return message


def _blames_machine(message: str) -> bool:
    return any(os.strerror(number) in message for number in _MACHINE_ERRORS)
