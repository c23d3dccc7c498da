// The limits on what users hand in. docs/inputs.md lists them; past one, the input is refused at once.
#pragma once

#include <cstdint>

namespace gsb::bounds {

constexpr uint64_t mebibyte = uint64_t{1} << 20;

constexpr uint64_t mesh_file_bytes = 2048 * mebibyte;
constexpr uint64_t report_file_bytes = 1024 * mebibyte;
constexpr uint64_t texture_file_bytes = 256 * mebibyte;
constexpr uint64_t data_bytes = 1024 * mebibyte;          // a stream, a buffer or a texture's raw texels
constexpr uint64_t source_file_bytes = 4 * mebibyte;      // a suite, a manifest, or a shader with its includes
constexpr uint64_t manifest_data_bytes = 4 * data_bytes;  // all the files that one names, each time that it does
constexpr uint64_t input_primitives = 100'000'000;
constexpr uint64_t elements = (uint64_t{1} << 31) - 1;  // in a workload: OpenGL counts instances in a signed int
constexpr uint64_t polygon_corners = 10'000;
constexpr uint64_t scene_nodes = 1'000'000;  // objects that a 3MF file places
constexpr uint64_t scene_depth = 1000;
constexpr uint64_t workloads = 10'000;
constexpr uint64_t json_depth = 64;
constexpr uint64_t json_keys = 4096;  // in one object
constexpr uint64_t include_depth = 16;
constexpr uint64_t include_lines = 20'000;            // of one shader, in all branches of its #if lines
constexpr uint64_t includable_bytes = 64 * mebibyte;  // of the files that those name
constexpr int compile_seconds = 6;                    // for the front end, for each of an author's shaders
constexpr uint64_t compile_bytes = 2048 * mebibyte;
constexpr int rounds = 100'000;
constexpr int image_side = 16'384;  // the texture and framebuffer size that OpenGL 4.5 guarantees
// llvmpipe silently ends a shader's loops after 65,535 iterations, so a pattern stays well below that.
constexpr int pattern_vertices = 16'384;
constexpr int elements_per_primitive = 4096;
constexpr int layers = 16;
constexpr int varyings = 12;

}  // namespace gsb::bounds
