#!/usr/bin/env python3
"""Runs clang-tidy on the given sources, and skips those that have passed unchanged before.

A header is checked through a source that includes it. Passes are remembered by content, in
$XDG_CACHE_HOME/coldfield/tidy, so all checkouts share them.
"""
import functools
import hashlib
import json
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build"
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "coldfield" / "tidy"
INCLUDE = re.compile(r'^\s*#\s*include\s+"([^"]+)"', re.MULTILINE)


@functools.cache
def included_by(file: Path) -> list[Path]:
    folders = [file.parent, ROOT / "include", ROOT / "src", ROOT / "tests"]
    candidates = [folder / name for name in INCLUDE.findall(file.read_text()) for folder in folders]
    return [candidate.resolve() for candidate in candidates if candidate.is_file()]


def with_headers(source: Path) -> list[Path]:
    """The source, and the project's headers that it reads."""
    files = [source]
    for file in files:
        files += [header for header in included_by(file) if header not in files]
    return files


@functools.cache
def linter_identity() -> bytes:
    version = subprocess.check_output(["clang-tidy", "--version"]).splitlines()[0]
    return version + (ROOT / ".clang-tidy").read_bytes()


def fingerprint(source: Path, command: str) -> str:
    digest = hashlib.sha256(linter_identity())
    digest.update(command.replace(str(ROOT), "").replace(" -Werror", "").encode())
    for file in with_headers(source):
        digest.update(file.read_bytes())
    return digest.hexdigest()


def passes(source: Path, command: str) -> bool:
    record = CACHE / fingerprint(source, command)
    if record.exists():
        return True
    tidy = subprocess.run(["clang-tidy", "-p", BUILD, "--quiet", source],
                          capture_output=True, text=True)
    if tidy.returncode != 0:
        print(tidy.stdout or tidy.stderr, flush=True)
        return False
    record.touch()
    return True


def main() -> int:
    database = json.loads((BUILD / "compile_commands.json").read_text())
    commands = {Path(entry["file"]).resolve(): entry["command"] for entry in database}
    chosen = [Path(name).resolve() for name in sys.argv[1:]]
    sources = [file for file in chosen if file.suffix == ".cc"]
    for file in chosen:
        if not any(file in with_headers(source) for source in sources):
            sources += [source for source in commands if file in with_headers(source)][:1]

    CACHE.mkdir(parents=True, exist_ok=True)
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        verdicts = list(pool.map(lambda source: passes(source, commands.get(source, "")), sources))
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
