"""The `vobench` command. Each subcommand is a module with a `main`, imported only when it is asked for."""

import io
import os
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module
from typing import Any

import vobench
from vobench.core.errors import unknown

_COMMANDS = {
    "run": ("run", "sweep algorithms over graphs, with Hydra overrides"),
    "solve": ("solve", "order the graph in one file"),
    "inspect": ("inspect", "show how a file is read, without solving it"),
    "check": ("check", "score an ordering from anywhere"),
    "export": ("export", "write a sweep's graphs and best orderings"),
    "archive": ("archive", "put a sweep into one zip for a referee"),
    "verify": ("verify", "check the rows of a sweep or an archive against their graphs"),
    "rerun": ("rerun", "repeat a sweep or an archive, and set old beside new"),
    "report": ("report", "write the tables, figures and HTML page for stored results"),
    "list": ("listing", "show the algorithms, families, benchmark sets, formats and experiments"),
    "fetch": ("fetch", "download a benchmark set"),
    "compile": ("compile", "compile every kernel now, as for a cluster or a container"),
    "worst-case": ("worst_case", "search small graphs for an algorithm's highest ratio"),
}
_USAGE = "\n".join(
    [
        "usage: vobench COMMAND [--help] ...\n",
        f"{vobench.__doc__}\n",
        *(f"  {name:12}{summary}" for name, (_, summary) in _COMMANDS.items()),
        "\nTry: vobench run experiment=quickstart",
    ]
)


def main(arguments: Sequence[str] | None = None) -> int:
    """A mistake gets one message and status 1. With HYDRA_FULL_ERROR=1 it gets its traceback."""
    command, *rest = (sys.argv[1:] if arguments is None else arguments) or ["--help"]
    if command in ("-h", "--help", "--version"):
        print(f"vobench {vobench.__version__}" if command == "--version" else _USAGE)
        return 0
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a label that the terminal lacks must not cost the answer
    verbose = os.environ.get("HYDRA_FULL_ERROR") == "1"
    try:
        if command not in _COMMANDS:
            raise unknown("command", command, _COMMANDS)
        with warnings.catch_warnings():
            warnings.showwarning = _show_warning
            import_module(f"vobench.cli.{_COMMANDS[command][0]}").main(rest)
    except KeyboardInterrupt:
        advice = " Finished rows are kept, and the same command carries on." if command in ("run", "rerun") else ""
        print(f"\nvobench: interrupted.{advice}", file=sys.stderr)
        return 130
    except BrokenPipeError:  # as under `| head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except (ValueError, OSError, MemoryError) as error:
        if verbose:
            raise
        print(f"vobench: error: {error or 'out of memory'}", file=sys.stderr)
        return 1
    return 0


def _show_warning(message: Warning | str, *_: Any, **__: Any) -> None:
    print(f"vobench: WARNING: {message}", file=sys.stderr)
