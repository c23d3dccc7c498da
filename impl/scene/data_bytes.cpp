#include "impl/scene/data_bytes.hpp"

#include <algorithm>

#include "impl/scene/samplers.hpp"

namespace gsb {
namespace {

// Each is held twice: as it is filled, and on the device.
uint64_t block_bytes(const Effect& effect, GLuint program, bool storage, uint64_t open_length) {
  const Feeds& feeds = storage ? effect.buffers : effect.uniforms;
  const std::vector<gl::Resource> blocks =
      gl::resources_of(program, storage ? GL_SHADER_STORAGE_BLOCK : GL_UNIFORM_BLOCK);
  std::vector<uint64_t> strides(blocks.size());  // of the array of no fixed length, in each that has one
  for (const gl::Resource& member : gl::resources_of(program, storage ? GL_BUFFER_VARIABLE : GL_UNIFORM)) {
    if (member.block >= 0 && (member.count == 0 || member.top_level_count == 0))
      strides.at(static_cast<size_t>(member.block)) =
          static_cast<uint64_t>(std::max(member.array_stride, member.top_level_stride));
  }
  uint64_t bytes = 0;
  for (size_t i = 0; i < blocks.size(); ++i) {
    const auto file = feeds.find(blocks[i].name);
    // Padding at most doubles an element: a scalar beside a vec3 is the worst.
    const uint64_t padding = storage && effect.original->packs_tightly ? 2 : 1;
    const bool is_file = file != feeds.end() && file->second.kind == Feed::File;
    bytes += static_cast<uint64_t>(blocks[i].bytes) +
             (is_file ? padding * file->second.bytes->size() : strides[i] * open_length);
  }
  return 2 * bytes;
}

// Likewise: inflated, and as the texture that it is painted from.
uint64_t contents_bytes(const Contents& contents) { return 2 * (contents.color.size() + contents.depth.size()); }

}  // namespace

uint64_t data_bytes(const Model& model, const Assets& assets, ProgramCache& programs) {
  const Effect& effect = *model.effect;
  uint64_t bytes = assets.texture ? picture_bytes(assets.texture->size) : 0;
  if (effect.framebuffer) bytes += contents_bytes(effect.framebuffer->before);
  if (effect.capture) bytes += contents_bytes(effect.capture->after);
  if (!effect.original) return bytes;
  const bool has_shared_vertices = effect.input == Topology::Triangles || effect.draw;
  const uint64_t vertices =
      has_shared_vertices ? model.input_vertices : model.input_primitives * vertices_in(effect.input);
  const uint64_t length = filling_length(vertices);
  for (const Feeds* feeds : {&effect.uniforms, &effect.buffers}) {
    for (const auto& [name, feed] : *feeds) bytes += feed.bytes ? feed.bytes->size() : 0;
    if (std::ranges::any_of(*feeds, [](const auto& each) { return each.second.takes_mesh; }))
      bytes += vertices * sizeof(MeshVertex);
  }
  const SharedProgram program = programs.get(effect.original->source);
  return bytes + Samplers::bytes_for(effect, *program, length) + block_bytes(effect, *program, false, length) +
         block_bytes(effect, *program, true, length);
}

}  // namespace gsb
