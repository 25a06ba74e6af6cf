"""The resource that a run's steps share: each inventory's workspace, locked until the run ends."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import replace

import dagster as dg

from nfr_metals.defs.dead_runs import alive
from nfr_metals.defs.project import Project
from nfr_metals.defs.run_tags import request_of
from nfr_metals.faults import Fault, Refusal
from nfr_metals.stages.edits import edited_since_read
from nfr_metals.stages.workspace import Workspace, open_workspace


class Workspaces:
    def __init__(self, projects: Sequence[Project], run: dg.DagsterRun, locks: ExitStack) -> None:
        self._projects, self._run, self._locks = {project.name: project for project in projects}, run, locks
        self._opened: dict[str, Workspace] = {}
        self._up_to_date: set[str] = set()
        """The inventories whose stored inputs this run has read from the folder, or has compared with it."""

    def of(self, project: Project) -> Workspace:
        # Two runs that both take in several inventories lock them in the same order, or each might wait for the other.
        selected = {key.path[0] for key in self._run.asset_selection or ()}
        for name in sorted({project.name, *selected} - self._opened.keys()):
            own = self._projects[name]
            request = request_of(self._run, own)
            opening = open_workspace(request.folder, request.out, request.years, own.watcher.waiting)
            self._opened[name] = replace(self._locks.enter_context(opening), made_on_demand=own.unasked)
        return self._opened[project.name]

    def note_inputs_read(self, project: Project) -> None:
        self._up_to_date.add(project.name)

    def refuse_edited_inputs(self, project: Project) -> None:
        """A run that does not read the folder must not end in success on inputs that have been edited since."""
        if project.name in self._up_to_date:
            return
        workspace = self.of(project)
        remedy = f"it has changed since the inputs were last read; launch the job {project.whole_series_job}"
        if edited := edited_since_read(workspace.folder, workspace.store):
            raise Refusal(*(Fault(name, remedy) for name in edited))
        self._up_to_date.add(project.name)


def resource(projects: Sequence[Project]) -> dg.ResourceDefinition:
    folders = ", ".join(str(project.out) for project in projects)

    @dg.resource(description=f"The asset store in each inventory's output folder, locked for one run: {folders}")
    def workspaces(context: dg.InitResourceContext) -> Iterator[Workspaces]:
        assert context.run
        with alive(context.run.run_id), ExitStack() as locks:
            yield Workspaces(projects, context.run, locks)

    return workspaces
