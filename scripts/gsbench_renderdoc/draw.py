"""One draw of a capture, and the files that are being made of it."""

import zlib
from typing import Any, Dict, Iterator, List, Optional

from .api import STAGES, Refused, is_bound, rd

CORNERS = {rd.Topology.PointList: 1, rd.Topology.LineList: 2, rd.Topology.TriangleList: 3}
# RenderDoc finds each instance's output by drawing all those before it again.
MOST_INSTANCES_COUNTED = 2000


class Draw:
    """It moves the replay to the draw. Its state is RenderDoc's own, and holds only while the replay is there."""

    def __init__(self, controller: Any, action: Any) -> None:
        self.controller = controller
        self.action = action
        self.event: int = action.eventId
        self.instances: int = max(action.numInstances, 1) if action.flags & rd.ActionFlags.Instanced else 1
        self.files: Dict[str, bytes] = {}
        self.unreproduced: List[str] = []
        controller.SetFrameEvent(self.event, False)
        self.pipe = controller.GetPipelineState()
        self.is_vulkan: bool = self.pipe.IsCaptureVK()
        self.state = controller.GetVulkanPipelineState() if self.is_vulkan else controller.GetGLPipelineState()

    def reflection(self, stage: str) -> Optional[Any]:
        has_it = is_bound(self.pipe.GetShader(STAGES[stage]))
        return self.pipe.GetShaderReflection(STAGES[stage]) if has_it else None

    def writes(self, built_in: Any) -> bool:
        """Whether the geometry shader has that output."""
        outputs = self.pipe.GetShaderReflection(rd.ShaderStage.Geometry).outputSignature
        return any(output.systemValue == built_in for output in outputs)

    def lacks(self, what: str, if_so: object = True) -> None:
        if if_so and what not in self.unreproduced:
            self.unreproduced.append(what)

    def keep(self, name: str, content: bytes, deflated: bool = False) -> str:
        """Returns the name of the file, which is that of an earlier one with the same content."""
        content = zlib.compress(content, 3) if deflated else bytes(content)
        name = "{}{}.{}".format(name, len(self.files), "zlib" if deflated else "bin")
        name = next((other for other, kept in self.files.items() if kept == content), name)
        self.files[name] = content
        return name

    def texture(self, resource: Any) -> Any:
        return next(each for each in self.controller.GetTextures() if each.resourceId == resource)

    def primitives(self) -> int:
        """That the geometry shader emits."""
        if self.instances <= MOST_INSTANCES_COUNTED:
            outputs = [self.controller.GetPostVSData(i, 0, rd.MeshDataStage.GSOut) for i in range(self.instances)]
            if outputs[0].topology in CORNERS:
                return sum(int(each.numIndices) for each in outputs) // CORNERS[outputs[0].topology]
        counter = rd.GPUCounter.RasterizerInvocations
        if counter not in self.controller.EnumerateCounters():
            raise Refused("RenderDoc cannot count what it emits")
        counts = [each.value.u64 for each in self.controller.FetchCounters([counter]) if each.eventId == self.event]
        self.controller.SetFrameEvent(self.event, True)
        return int(sum(counts))


def draws_with_geometry_shader(controller: Any, actions: Any) -> Iterator[Draw]:
    for action in actions:
        yield from draws_with_geometry_shader(controller, action.children)
        if action.flags & rd.ActionFlags.Drawcall and len(action.children) == 0:
            draw = Draw(controller, action)
            if draw.reflection("geometry") is not None:
                yield draw
