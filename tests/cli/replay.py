"""Draws the cases in folders from `gsbench shaders`, knowing only what each README.md says.

replay.py DIR OUT.png [DIR OUT.png]...   all for one API
replay.py --time DIR OTHER               prints the median of DIR's frame time over OTHER's, in paired rounds
"""

import re
import statistics
import sys
import time
from pathlib import Path

import numpy as np
from PIL import Image


def as_python(code):
    """The README's C++ is Python, but for its declarations, loops, braces and whole-number division."""
    for pattern, replacement in (
        (r"\s*// .*", ""),
        (r"std::vector<uint32_t> (\w+)\((.*)\);", r"\1 = [0] * (\2)"),
        (r"for \(uint32_t i = 0; i < (.*?); \+\+i\) ", r"for i in range(\1): "),
        (r"(?m)^(auto|GLuint|uint32_t|std::vector<uint32_t>) ", ""),
        (r" / ", " // "),
        (r"->", "."),
        (r"\{", "["),
        (r"\}", "]"),
    ):
        code = re.sub(pattern, replacement, code)
    return code


class Case:
    def __init__(self, folder, api):
        self.folder = Path(folder)
        blocks = re.findall(r"```cpp\n(.*?)```", (self.folder / "README.md").read_text(), re.DOTALL)
        self.player = api(self.folder)
        self.names = self.player.names("".join(blocks)) | {
            "bytes_of": lambda file: len(self.read(file)),
            "read_words": lambda file: np.frombuffer(self.read(file), np.uint32).tolist(),
            "make_buffer": lambda of: self.player.buffer(self.read(of)),
            "make_zeroed_buffer": lambda size: self.player.buffer(bytes(size)),
            "make_table": self.make_table,
            "make_texture": lambda file, *size: self.player.texture(self.read(file), "RGBA8", *size),
            "make_depth_texture": lambda file, *size: self.player.texture(self.read(file), "DEPTH", *size),
            "make_stored_texture": self.make_stored_texture,
            "set_sampler": self.player.set_sampler,
            "ZEROS": bytes,
        }
        once, self.before, self.frame = (compile(as_python(code), "README.md", "exec") for code in blocks)
        exec(once, self.names)

    def read(self, source):
        return (self.folder / source).read_bytes() if isinstance(source, str) else np.uint32(source).tobytes()

    def make_table(self, file, texel, width):
        content = self.read(file)
        row = 4 * texel.index("32") * width
        content += bytes(-len(content) % row)
        return self.player.texture(content, texel, width, len(content) // row)

    def make_stored_texture(self, file, _target, texel, width, height, *depth_and_levels):
        assert depth_and_levels == (1, 1)
        return self.player.texture(self.read(file), texel.upper(), width, height)

    def draw(self):
        """Returns the seconds that the frame took."""
        exec(self.before, self.names)
        self.player.finish()
        start = time.perf_counter()
        exec(self.frame, self.names)
        self.player.finish()
        return time.perf_counter() - start


def api_of(folder):
    language = re.search(r"The shaders are in (.*)\.\n", Path(folder, "README.md").read_text())[1]
    if language.startswith("GLSL"):
        import replay_opengl

        replay_opengl.open_context(language)
        return replay_opengl.Player
    import replay_vulkan

    return {"Vulkan's": replay_vulkan.Vulkan, "HLSL": replay_vulkan.Direct3D}[language.split()[0]]


def time_ratio(folders):
    api = api_of(folders[0])
    cases = [Case(folder, api) for folder in folders]
    ratios = []
    for turn in range(43):
        times = {case: case.draw() for case in (cases if turn % 2 else cases[::-1])}
        ratios.append(times[cases[0]] / times[cases[1]])
    return statistics.median(ratios[3:])


def main(words):
    if words[0] == "--time":
        print(time_ratio(words[1:]))
        return
    for folder, picture in zip(words[::2], words[1::2], strict=True):
        print(folder, flush=True)
        case = Case(folder, api_of(folder))
        for _ in range(2):  # since a frame must leave things fit for the next
            case.draw()
        Image.fromarray(np.concatenate(case.player.layers())).save(picture)


if __name__ == "__main__":
    main(sys.argv[1:])
