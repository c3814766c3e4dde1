"""Lets a build from source fetch a Node.js, on a computer that has none new enough."""

import runpy
from pathlib import Path

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class NodeHook(BuildHookInterface):
    def dependencies(self) -> list[str]:
        # A build does not have the project's folder on its import path.
        node = runpy.run_path(str(Path(self.root, "scripts", "install_node.py")))
        return [] if node["has_node"]() else [node["LAST_RESORT"]]
