"""The manifest's "framebuffer", and its contents before and after the draw: only at the pixels that it covers."""

import struct
from typing import Any, Dict, List, Optional

from .api import Json, Refused, is_bound, rd
from .bindings import attachment_view
from .draw import Draw
from .formats import format_of, masked, read_texels

MOST_LAYERS = 16
ANY_BIT = bytes([0] + [255] * 255)
NO_BIT = bytes([255] + [0] * 255)


def either(a: bytes, b: bytes) -> bytes:
    return (int.from_bytes(a, "little") | int.from_bytes(b, "little")).to_bytes(len(a), "little")


def changed(before: bytes, after: bytes, pixels: int) -> bytes:
    """A mask, which has a byte of 0 or 255 for each pixel."""
    bits = (int.from_bytes(before, "little") ^ int.from_bytes(after, "little")).to_bytes(len(before), "little")
    mask, step = bytes(pixels), len(before) // pixels
    for i in range(step):
        mask = either(mask, bits[i::step])
    return mask.translate(ANY_BIT)


def only_under(mask: bytes, content: bytes, elsewhere: bytes) -> bytes:
    step = len(content) // len(mask)
    wide = bytearray(len(content))
    for i in range(step):
        wide[i::step] = mask
    rest = masked(elsewhere * (len(content) // len(elsewhere)), bytes(wide.translate(NO_BIT)))
    return either(masked(content, bytes(wide)), rest)


class Target:
    def __init__(self, draw: Draw) -> None:
        self.draw = draw
        colors = [attachment_view(each) for each in draw.pipe.GetOutputTargets()]
        if draw.is_vulkan:  # what they are resolved into follows
            colors = colors[: len(draw.state.currentPass.renderpass.colorAttachments)]
        draw.lacks("every colour target but the first", any(is_bound(each.resource) for each in colors[1:]))
        views = {"depth": attachment_view(draw.pipe.GetDepthTarget()), **({"color": colors[0]} if colors else {})}
        self.views: Dict[str, Any] = {key: view for key, view in views.items() if is_bound(view.resource)}
        if not self.views:
            raise Refused("it draws into no target")
        self.first = self.views.get("color") or self.views["depth"]
        self.texture = draw.texture(self.first.resource)
        self.formats = {key: self.format_of(key) for key in self.views}
        self.views = {key: view for key, view in self.views.items() if self.formats[key]}
        self.size = [max(side >> self.first.firstMip, 1) for side in (self.texture.width, self.texture.height)]
        self.samples: int = max(self.texture.msSamp, 1)
        self.layers = self.count_layers()

    def format_of(self, key: str) -> Optional[str]:
        draw, view = self.draw, self.views[key]
        name = format_of(draw, draw.texture(view.resource))
        is_encoded = view.kind == rd.CompType.UNormSRGB if draw.is_vulkan else draw.state.framebuffer.framebufferSRGB
        if name == "srgb8_alpha8" or (name == "rgba8" and draw.is_vulkan):
            name = "srgb8_alpha8" if is_encoded else "rgba8"
        if name is None or name.endswith("i"):
            draw.lacks(f"the {key} target, whose format is {draw.texture(view.resource).format.Name()}")
            return None
        return name

    def count_layers(self) -> int:
        if not self.draw.writes(rd.ShaderBuiltin.RTIndex):
            return 1
        if self.texture.depth > 1:
            raise Refused("it draws into the slices of a 3D texture")
        layers: int = self.texture.arraysize - self.first.firstSlice
        if self.draw.is_vulkan:
            layers = min(layers, self.draw.state.currentPass.framebuffer.layers)
        if layers > MOST_LAYERS:
            raise Refused(f"it draws into {layers} layers, and gsbench has {MOST_LAYERS}")
        return layers

    def keys(self) -> Json:
        """Of the manifest itself."""
        if not self.draw.writes(rd.ShaderBuiltin.RTIndex):
            return {}
        is_cube = self.texture.cubemap and self.layers == 6
        return {"target": "cube"} if is_cube else {"target": "array", "layers": self.layers}

    def framebuffer(self) -> Json:
        formats = {key: self.formats[key] for key in sorted(self.views)}
        return {"size": self.size, **formats, "samples": self.samples, "top_down": self.draw.is_vulkan}

    def read(self, key: str) -> bytes:
        """A depth target may be larger than the colour target."""
        view = self.views[key]
        texture = self.draw.texture(view.resource)
        width, height = (max(side >> view.firstMip, 1) for side in (texture.width, texture.height))
        images = []
        for layer in range(view.firstSlice, view.firstSlice + self.layers):
            for sample in range(self.samples):
                image = read_texels(self.draw, texture, view.firstMip, layer, sample)
                step = len(image) // (width * height)
                rows = (image[y * width * step : (y + 1) * width * step] for y in range(self.size[1]))
                images += [row[: self.size[0] * step].ljust(self.size[0] * step, b"\0") for row in rows]
        return b"".join(images)

    def covered(self) -> bytes:
        """By RenderDoc's overlay, which shows the draw's pixels whether or not they pass its tests."""
        controller, pixels = self.draw.controller, self.size[0] * self.size[1]
        output = controller.CreateOutput(rd.CreateHeadlessWindowingData(16, 16), rd.ReplayOutputType.Texture)
        masks: List[bytes] = []
        try:
            display = rd.TextureDisplay()
            display.resourceId, display.overlay = self.first.resource, rd.DebugOverlay.Drawcall
            for layer in range(self.first.firstSlice, self.first.firstSlice + self.layers):
                display.subresource = rd.Subresource(self.first.firstMip, layer, 0)
                output.SetTextureDisplay(display)  # to display it as well would crash lavapipe
                for sample in range(self.samples):
                    at = rd.Subresource(self.first.firstMip, layer, sample)
                    reds = controller.GetTextureData(output.GetDebugOverlayTexID(), at)[1::8]  # of RGBA16F
                    masks.append(reds.translate(ANY_BIT) if len(reds) == pixels else b"\xff" * pixels)
        finally:
            output.Shutdown()
        return b"".join(masks)

    def contents(self, keys: List[str], farthest: float) -> Dict[str, Json]:
        """The files of "before" and of "after". It moves the replay."""
        draw = self.draw
        after = {key: self.read(key) for key in keys}
        mask = self.covered()
        draw.controller.SetFrameEvent(draw.event - 1, True)
        before = {key: self.read(key) for key in keys}
        draw.controller.SetFrameEvent(draw.event, True)
        if before == after:
            raise Refused("it changes no pixel when it is replayed, so nothing could be verified")
        for key in keys:
            mask = either(mask, changed(before[key], after[key], len(mask)))
        blank = {"color": b"\0", "depth": struct.pack("f", farthest)}
        return {
            when: {key: draw.keep(f"{key}-{when}", only_under(mask, images[key], blank[key]), True) for key in keys}
            for when, images in (("before", before), ("after", after))
        }
