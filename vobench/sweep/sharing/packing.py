"""The user's files for an archive, and their names there. No name or text keeps a trace of this machine's folders."""

import getpass
import glob
import os
import re
import shlex
import shutil
from collections import defaultdict
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from vobench.runtime.digests import digest, module_files

_SOURCE_ENDINGS = (".c", ".cc", ".cpp", ".cxx", ".h", ".hpp", ".rs", ".go", ".java", ".jl", ".hs", ".f90")
_ON_EVERY_MACHINE = ("dev", "proc")
_WORD = re.compile(r"""[^\s'"=;|&<>()]+""")
_FOLDERS = re.compile(
    r"""(?<![\w.~:/}*])(?:~|\.\.)?/(?:[^\s/'":,;]+/)+"""
)  # of an absolute path, without its last part


class Packing:
    """`files` maps names inside the archive's working folder to files here. `kinds` lists those names by what they are.

    `needed` are the programs and installed packages that stay out.
    """

    def __init__(self, working_folder: Path) -> None:
        self.files: dict[str, Path] = {}
        self.kinds: dict[str, dict[str, None]] = defaultdict(dict)
        self.needed: dict[str, None] = {}
        self._working = working_folder
        self._renamed: dict[str, str] = {}
        self._user = ""
        with suppress(OSError, KeyError):
            self._user = getpass.getuser()

    def add(self, path: Path | str, kind: str) -> str:
        """A file or a folder. Returns its name in the archive."""
        path = Path(os.path.abspath(self._working / Path(path).expanduser()))
        name = self._name(path)
        inside = [file for file in sorted(path.rglob("*")) if "__pycache__" not in file.parts]
        for file in filter(Path.is_file, (path, *inside)):
            self._keep(Path(name, file.relative_to(path)).as_posix(), file, kind)
        return name

    def add_matches(self, pattern: str, kind: str) -> list[str]:
        names = []
        for match in sorted(glob.glob(pattern, recursive=True)) or [pattern]:
            names.append(self.add(match, kind))
            if os.path.normpath(match) != names[-1]:
                self._renamed[match.rstrip("/")] = f"./{names[-1]}"
        return names

    def add_module(self, dotted_name: str) -> None:
        """The module of a function or a problem, and all that it imports from its own project."""
        module = dotted_name.rpartition(".")[0]
        files = module_files(module)
        if not files or any(part.endswith("-packages") for part in files[module].parts):
            self.needed[f"the Python package {module.partition('.')[0]}"] = None
            return
        for name, file in files.items():
            depth = name.count(".") + (file.stem == "__init__")
            root = file.parents[depth]
            for own in (file, *(folder / "__init__.py" for folder in file.parents[:depth])):
                if own.is_file():
                    self._keep(own.relative_to(root).as_posix(), own, "solver files")

    def add_command(self, command: str) -> str:
        """The files that it names. Returns the command as it runs in the archive."""
        program, *arguments = shlex.split(command)
        if self._is_installed(program):
            self._renamed[program] = "python3" if _is_python(program) else Path(program).name
            self.needed[f"the program {self._renamed[program]}"] = None
        else:
            self.add_word(program)
        for word in (*arguments, *(word.partition("=")[2] for word in arguments), *_WORD.findall(command)):
            if word not in self._renamed:
                self.add_word(word)
        return self._portable(command)

    def add_word(self, word: Any) -> Any:
        """If it names a file, that file, with the sources and modules beside it. Returns the word for the archive."""
        if not isinstance(word, str):
            return word
        if not os.path.isfile(path := os.path.expanduser(word)):
            return self._portable(word)
        if os.path.isabs(path) and self._is_installed(path):
            self._renamed[word] = Path(path).name
            return self._renamed[word]
        name = self.add(path, "solver files")
        for source in filter(Path.is_file, (Path(path).with_suffix(ending) for ending in _SOURCE_ENDINGS)):
            self.add(source, "solver files")
        if path.endswith(".py"):
            self._add_imports(Path(path).absolute(), Path(name).parent)
        if os.path.normpath(word) != name:
            self._renamed[word] = f"./{name}"
        return self._renamed.get(word, word)

    def scrubbed(self, value: Any) -> Any:
        """Text, or a config, in which a path of this machine has only its last part left."""
        if isinstance(value, dict):
            return {key: self.scrubbed(item) for key, item in value.items()}
        if isinstance(value, list):
            return list(map(self.scrubbed, value))
        if not isinstance(value, str):
            return value
        text = _FOLDERS.sub("", self._relocated(value))
        if not self._user:
            return text
        as_a_word = rf"(?<![^\s/@~'\"=]){re.escape(self._user)}(?![^\s/@'\":,.])"
        return re.sub(as_a_word, "user", text)

    def revealing(self, members: Mapping[str, bytes | str]) -> list[str]:
        """The packed files whose own content names a folder of this machine. They go in unchanged."""
        marks = [os.fsencode(f"{folder}/") for folder in (Path.home(), self._working) if len(folder.parts) > 1]
        own = [name for kind, names in self.kinds.items() if kind != "graph files" for name in names]
        contents = {name: self.files[name].read_bytes() for name in own}
        contents |= {name: content for name, content in members.items() if isinstance(content, bytes)}
        return [name for name, content in contents.items() if any(mark in content for mark in marks)]

    def _add_imports(self, script: Path, place: Path) -> None:
        """The modules beside a script that it imports. `place` is its folder in the archive."""
        for file in module_files(script.stem, script.parent).values():
            if file.is_relative_to(script.parent):
                self._keep((place / file.relative_to(script.parent)).as_posix(), file, "solver files")

    def _keep(self, name: str, file: Path, kind: str) -> None:
        if name not in self.files:
            self.files[name] = file
            self.kinds[kind][name] = None

    def _name(self, path: Path) -> str:
        for own in (path, path.resolve()):
            if own.is_relative_to(self._working) and self._user not in own.relative_to(self._working).parts:
                return own.relative_to(self._working).as_posix()
        return f"outside/{digest(str(path.parent))[:6]}/{path.name}"

    def _is_installed(self, program: str) -> bool:
        path = Path(program)
        if os.sep not in program:
            return True
        is_system_wide = path.is_absolute() and path.parts[1] in ("usr", "bin") and shutil.which(path.name)
        return _is_python(program) or bool(is_system_wide)

    def _portable(self, text: str) -> str:
        """A command or a parameter. A path of this machine that is no packed file keeps only its last part."""

        def shortened(word: re.Match) -> str:
            top = Path(word[0]).parts[:2]
            if not word[0].startswith("/") or len(top) < 2 or top[1] in _ON_EVERY_MACHINE or not Path(*top).exists():
                return word[0]
            self.needed[f"the folder or file {self.scrubbed(Path(word[0]).name)}"] = None
            return self.scrubbed(Path(word[0]).name)

        return _WORD.sub(shortened, self._relocated(text))

    def _relocated(self, text: str) -> str:
        for old in sorted(self._renamed, key=len, reverse=True):
            if old in text:
                text = re.sub(
                    rf"(?<![\w./~-]){re.escape(old)}(?![\w-]|\.\w)", self._renamed[old].replace("\\", r"\\"), text
                )
        for folder, short in ((self._working, "."), (Path.home(), "~")):
            if len(folder.parts) > 1:
                text = re.sub(rf"(?<![\w.]){re.escape(str(folder))}(?![\w.-])", short, text)
        return text


def _is_python(program: str) -> bool:
    return re.fullmatch(r"python[\d.]*", Path(program).name) is not None
