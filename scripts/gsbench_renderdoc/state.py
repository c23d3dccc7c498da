"""The manifest's "state", with the viewports and the scissor; and the names of the state that it cannot hold."""

from typing import Any, List

from .api import Json, Refused, name_of, rd
from .draw import Draw

COMPARISONS = {
    "Never": "never",
    "Less": "less",
    "Equal": "equal",
    "LessEqual": "less_or_equal",
    "Greater": "greater",
    "NotEqual": "not_equal",
    "GreaterEqual": "greater_or_equal",
    "AlwaysTrue": "always",
}
FACTORS = {
    "Zero": "zero",
    "One": "one",
    "SrcCol": "src_color",
    "SrcAlpha": "src_alpha",
    "DstCol": "dst_color",
    "DstAlpha": "dst_alpha",
    "SrcAlphaSat": "src_alpha_saturate",
    "FactorRGB": "constant_color",
    "FactorAlpha": "constant_alpha",
}
OPERATIONS = {
    "Add": "add",
    "Subtract": "subtract",
    "ReversedSubtract": "reverse_subtract",
    "Minimum": "min",
    "Maximum": "max",
}
# What a manifest means if it does not say.
DEFAULTS = {
    "blend": "none",
    "depth_test": True,
    "depth_write": True,
    "color_write": True,
    "alpha_write": True,
    "depth_compare": "less",
    "depth_range": [0, 1],
    "depth_bias": [0, 0],
    "point_size": 1,
    "line_width": 1,
    "unused_clip_planes": [],
}


def comparison_of(function: Any) -> str:
    return COMPARISONS[name_of(function, rd.CompareFunction)]


def factor_of(draw: Draw, factor: Any) -> str:
    name = name_of(factor, rd.BlendMultiplier)
    draw.lacks("blending by a second output, for which the first stands in", "Src1" in name)
    plain = FACTORS[name.replace("Inv", "").replace("Src1", "Src")]
    return "one_minus_" + plain if name.startswith("Inv") else plain


def blending_of(draw: Draw, constant: List[float]) -> Json:
    target = draw.pipe.GetColorBlends()[0]
    draw.lacks("the logic operation", target.logicOperationEnabled)
    draw.lacks("the colour mask, which keeps some of red, green and blue", target.writeMask & 7 not in (0, 7))
    draw.lacks("the writes to alpha alone", target.writeMask == 8)
    state: Json = {"color_write": target.writeMask & 7 != 0, "alpha_write": target.writeMask & 8 != 0}
    if target.enabled:
        blend = state["blend"] = {}
        for equation, suffix in ((target.colorBlend, ""), (target.alphaBlend, "_alpha")):
            blend["source" + suffix] = factor_of(draw, equation.source)
            blend["destination" + suffix] = factor_of(draw, equation.destination)
        if any("constant" in each for each in blend.values()):
            blend["constant"] = constant
        blend["operation"] = OPERATIONS[name_of(target.colorBlend.operation, rd.BlendOperation)]
        if target.alphaBlend.operation != target.colorBlend.operation:
            blend["alpha_operation"] = OPERATIONS[name_of(target.alphaBlend.operation, rd.BlendOperation)]
    return state


def opengl_state(draw: Draw) -> Json:
    gl = draw.state
    raster, depth, vertices = gl.rasterizer.state, gl.depthState, gl.vertexProcessing
    draw.lacks("the stencil test and its writes", gl.stencilState.stencilEnable)
    draw.lacks("the depth bounds test", depth.depthBounds)
    draw.lacks("the recording by transform feedback", gl.transformFeedback.active and not gl.transformFeedback.paused)
    draw.lacks("smooth lines or polygons", gl.hints.lineSmoothingEnabled or gl.hints.polySmoothingEnabled)
    draw.lacks(
        "shading for each sample, or a mask of samples",
        raster.sampleShading or raster.sampleMask or raster.sampleCoverage,
    )
    draw.lacks(
        "that gl_PointSize is ignored", draw.writes(rd.ShaderBuiltin.PointSize) and not raster.programmablePointSize
    )
    draw.lacks("the origin of gl_PointCoord", not raster.pointOriginUpperLeft)
    if vertices.discard:
        raise Refused("it discards all that it emits")
    clips = draw.writes(rd.ShaderBuiltin.ClipDistance)
    return {
        "depth_test": depth.depthEnable,
        "depth_write": depth.depthWrites,
        "depth_compare": comparison_of(depth.depthFunction),
        "depth_clamp": raster.depthClamp,
        "depth_bias": [raster.slopeScaledDepthBias, raster.depthBias],
        "depth_zero_to_one": not vertices.clipNegativeOneToOne,
        "flip_y": not vertices.clipOriginLowerLeft,
        "clockwise": not raster.frontCCW,
        "first_provokes": not gl.vertexInput.provokingVertexLast,
        "point_size": min(max(raster.pointSize, 1), 64),
        "alpha_to_coverage": raster.alphaToCoverage,
        "unused_clip_planes": [i for i, is_on in enumerate(vertices.clipPlanes) if clips and not is_on],
    }


def vulkan_state(draw: Draw) -> Json:
    """The target keeps Vulkan's rows, so that gl_FragCoord and every texture that was drawn into stay as they are."""
    vk = draw.state
    raster, depth = vk.rasterizer, vk.depthStencil
    draw.lacks("the stencil test and its writes", depth.stencilTestEnable)
    draw.lacks("the depth bounds test", depth.depthBoundsEnable)
    draw.lacks("conservative rasterisation", raster.conservativeRasterization != rd.ConservativeRaster.Disabled)
    draw.lacks("shading for each sample", vk.multisample.sampleShadingEnable)
    if raster.rasterizerDiscardEnable:
        raise Refused("it discards all that it emits")
    if draw.pipe.MultiviewBroadcastCount() > 1:
        raise Refused("it is drawn with multiview")
    flips = draw.pipe.GetViewport(0).height < 0
    return {
        "depth_test": depth.depthTestEnable,
        "depth_write": depth.depthWriteEnable,
        "depth_compare": comparison_of(depth.depthFunction),
        "depth_clamp": raster.depthClampEnable,
        "depth_bias": [raster.slopeScaledDepthBias, raster.depthBias] if raster.depthBiasEnable else [0, 0],
        "depth_zero_to_one": not vk.viewportScissor.depthNegativeOneToOne,
        "flip_y": flips,
        "clockwise": raster.frontCCW != flips,
        "first_provokes": getattr(raster, "provokingVertexFirst", True),
        "alpha_to_coverage": vk.colorBlend.alphaToCoverageEnable,
    }


def read_state(draw: Draw, has_color: bool, has_depth: bool) -> Json:
    raster = draw.state.rasterizer if draw.is_vulkan else draw.state.rasterizer.state
    blending = draw.state.colorBlend if draw.is_vulkan else draw.state.framebuffer.blendState
    viewport = draw.pipe.GetViewport(0)
    if raster.cullMode == rd.CullMode.FrontAndBack:
        raise Refused("it culls both faces")
    draw.lacks("the drawing of triangles as points", raster.fillMode == rd.FillMode.Point)
    state = {
        **(blending_of(draw, list(blending.blendFactor)) if has_color else {"color_write": False}),
        **(vulkan_state(draw) if draw.is_vulkan else opengl_state(draw)),
        "depth_range": [viewport.minDepth, viewport.maxDepth],
        "cull_back_faces": raster.cullMode == rd.CullMode.Back,
        "cull_front_faces": raster.cullMode == rd.CullMode.Front,
        "wireframe": raster.fillMode == rd.FillMode.Wireframe,
        "line_width": min(raster.lineWidth, 64) or 1,
    }
    if not (has_depth and state["depth_test"]):
        state.update(depth_test=False, depth_write=True, depth_compare="less")
    return {key: value for key, value in state.items() if value != DEFAULTS.get(key, False)}


def read_viewports(draw: Draw, size: List[int]) -> Json:
    whole = [0, 0, *size]
    most = len(draw.state.viewportScissor.viewportScissors) if draw.is_vulkan else 16
    count = most if draw.writes(rd.ShaderBuiltin.ViewportIndex) else 1
    viewports, scissors = [], []
    for i in range(count):
        own, cut = draw.pipe.GetViewport(i), draw.pipe.GetScissor(i)
        exact = [own.x, min(own.y, own.y + own.height), own.width, abs(own.height)]
        viewports.append([round(side) for side in exact])
        draw.lacks("the fractions of a pixel in a viewport", viewports[-1] != exact)
        is_cut = draw.is_vulkan or cut.enabled
        scissors.append([cut.x, cut.y, min(cut.width, 32767), min(cut.height, 32767)] if is_cut else whole)
    while len(viewports) > 1 and viewports[-1] == whole and not draw.is_vulkan:  # as all are that were never set
        viewports.pop()
    is_one = all(each == scissors[0] for each in scissors[: len(viewports)])
    draw.lacks(
        "the scissors, which differ between its viewports", not is_one and scissors[: len(viewports)] != viewports
    )
    placed: Json = {"viewports": viewports} if count > 1 or viewports != [whole] else {}
    return {**placed, **({"scissor": scissors[0]} if is_one and scissors[0] != whole else {})}
