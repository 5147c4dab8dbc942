"""Regroups a build's sources for clang-tidy, and prints the units with the largest first.

usage: tidy_units.py BUILD_FOLDER OUTPUT_FOLDER

clang-tidy spends most of its time in library headers, so a target that is compiled by folder
becomes one unit, and a file that several targets share is checked once.
"""

import json
import re
import sys
from collections import defaultdict
from pathlib import Path

Command = dict[str, str]


def sources_of(command: Command, build: Path) -> list[Path]:
    """The project's own files that a command compiles, without those that the build generates."""
    file = Path(command["file"])
    if file.parent.name == "Unity":
        return [Path(name) for name in re.findall(r'#include "(.*)"', file.read_text())]
    return [] if file.resolve().is_relative_to(build) else [file]


def can_be_joined(source: Path) -> bool:
    """A Highway kernel includes itself for each instruction set, and libsim has two called Grid."""
    return "foreach_target.h" not in source.read_text() and source.name != "convolution.cpp"


def units_of(build: Path) -> list[tuple[Command, list[Path]]]:
    targets: dict[str, list[Command]] = defaultdict(list)
    for command in json.loads((build / "compile_commands.json").read_text()):
        targets[re.findall(r"CMakeFiles/([^/]+)\.dir/", command["command"])[0]].append(command)

    units = []
    seen: set[Path] = set()
    for commands in targets.values():
        is_joined = any(Path(command["file"]).parent.name == "Unity" for command in commands)
        joined = []
        for command in commands:
            for source in sources_of(command, build):
                if source in seen:
                    continue
                seen.add(source)
                if is_joined and can_be_joined(source):
                    joined.append(source)
                else:
                    units.append((command, [source]))
        if joined:
            units.append((commands[0], joined))
    return sorted(units, key=lambda unit: -sum(source.stat().st_size for source in unit[1]))


def main(build: Path, output: Path) -> None:
    output.mkdir(parents=True, exist_ok=True)
    database = []
    for number, (command, sources) in enumerate(units_of(build)):
        unit = sources[0]
        if len(sources) > 1:
            unit = output / f"unit_{number}.cpp"
            unit.write_text("".join(f'#include "{source}"\n' for source in sources))
        line = command["command"].replace(command["file"], str(unit))
        database.append({"directory": command["directory"], "command": line, "file": str(unit)})
        print(unit)
    (output / "compile_commands.json").write_text(json.dumps(database, indent=1))


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve(), Path(sys.argv[2]).resolve())
