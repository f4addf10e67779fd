"""Put the workflow into the wheel, where `sigmoidnet reproduce` finds it."""

from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class WorkflowHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":  # it runs the checkout's workflow, and a copy would go stale
            return
        folders = [path.name for path in Path(self.root, "workflow").iterdir() if path.is_dir()]
        shipped = [f"workflow/{name}" for name in folders if name != "lib" and name[0] not in "._"]
        for part in [
            "Snakefile",
            "workflow/Snakefile",
            "config",
            "profiles",
            "envs/environment.yaml",
            *sorted(shipped),
        ]:
            build_data["force_include"][part] = f"sigmoidnet/_pipeline/{part}"
