"""Prints pip requirements that pin each dependency in pyproject.toml to the lowest version that it allows."""

import re
import tomllib
from pathlib import Path

project = tomllib.loads(Path("pyproject.toml").read_text(encoding="utf-8"))["project"]
extras = project["optional-dependencies"]
for requirement in (*project["dependencies"], *extras["cluster"], *extras["validate"]):
    floor = re.fullmatch(r"([\w.-]+)>=([\d.]+)[^;]*(;.*)?", requirement)
    if floor is None:
        raise SystemExit(f"`{requirement}` needs a lowest version, as in name>=1.2")
    print(f"{floor[1]}=={floor[2]}{floor[3] or ''}")
