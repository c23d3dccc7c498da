#include "bench/export/unity/replay.hpp"

#include <algorithm>
#include <bit>
#include <glm/gtc/type_ptr.hpp>
#include <numeric>

#include "bench/export/unity/stages.hpp"
#include "impl/base/text.hpp"

namespace gsb::unity {
namespace {

constexpr std::array<const char*, 3> buffer_names{"_GsbVertices", "_GsbIndices", "_GsbOutput"};

ShaderSource stage_of(const hlsl::HlslProgram& program, size_t number, const char* name) {
  std::map<std::string, std::string> unitys;
  for (const std::string& each : variables_of_script()) unitys["gsb" + each] = each;  // which the scene feeds
  return {name, glsl_lines(with_words_replaced(program.glsl(number), unitys), name)};
}

}  // namespace

ReadBack::ReadBack(const Rewrite& rewrite, size_t number, const Variant& variant, const Written& written) {
  compiler::Source source = written.in_place_of(variant.sources)[0];
  const auto read = [&](const std::string& file) { return source.reader->source(file); };
  const hlsl::HlslProgram program({{compiler::Stage::Vertex, source}, {compiler::Stage::Fragment, source}}, read);
  vertex = stage_of(program, 0, "unity.vert");
  // Without a fragment shader there is none on the other side either.
  fragment = variant.sources.size() > 2
                 ? stage_of(program, 1, "unity.frag")
                 : ShaderSource{"unity.frag", preprocess("shaders/interface/depth_only.frag.glsl", {})};
  if (!rewrite.forms[number].is_computed) return;
  source.files = {to_text(to_path(source.files.back()).replace_extension(".compute"))};
  source.entry = kernel_entry;
  compute = stage_of(hlsl::HlslProgram({{compiler::Stage::Compute, source}}, read), 0, "unity.comp");
}

Replay::Replay(const Scene& scene, const Rewrite& rewrite, const PassForm& of, const ReadBack& read)
    : Technique(scene), form_(of), part_(scene.input().parts.at(0)), input_indices_(part_.host_indices) {
  link({read.vertex}, read.fragment);
  const GLuint program = *scene.program({{read.vertex, read.fragment}, {}});
  adopt(program);
  if (input_indices_.empty()) {
    input_indices_.resize(size_t{part_.primitives} * scene.model.effect->input_vertices());
    std::iota(input_indices_.begin(), input_indices_.end(), 0U);
  }
  std::vector<uint32_t> pattern = form_.pattern;
  for (uint32_t i = 0; form_.pattern.empty() && i < form_.corners; ++i) pattern.push_back(i);
  std::vector<uint32_t> proxy;
  for (uint32_t copy = 0; copy < std::max(form_.copies, 1U); ++copy) {
    for (uint32_t primitive = 0; primitive < part_.primitives; ++primitive) {
      for (const uint32_t corner : pattern)
        proxy.push_back(form_.copies == 0
                            ? primitive * form_.corners + corner
                            : copy * part_.vertex_count +
                                  input_indices_[primitive * scene.model.effect->input_vertices() + corner]);
    }
  }
  count_ = static_cast<uint32_t>(proxy.size());
  proxy_ = gl::Buffer(proxy);
  glVertexArrayElementBuffer(array_, proxy_);
  upload_mesh(rewrite.attributes);
  GLuint offset = 0;
  glVertexArrayVertexBuffer(array_, 0, part_.vertices, 0, static_cast<GLsizei>(scene.input().layout.stride()));
  for (const Field& field : scene.input().layout.fields) {
    const GLint location = glGetAttribLocation(program, field.variable.c_str());
    if (location >= 0) describe_attribute(array_, static_cast<GLuint>(location), field, offset);
    offset += 4 * field.components;
  }
  if (!read.compute) return;
  dispatches = true;
  const uint64_t bytes = uint64_t{16} * part_.primitives * form_.corners * stored_vectors(rewrite);
  if (bytes > scene.model.limits.storage_block_bytes)
    throw Unsupported("the compute shader writes {} bytes for {} primitives, and a buffer holds {} here",
                      with_commas(bytes), with_commas(part_.primitives),
                      with_commas(scene.model.limits.storage_block_bytes));
  output_ = gl::Buffer(bytes);
  kernel_ = compute_pass(*read.compute);
  adopt(*kernel_);
  first_location_ = glGetUniformLocation(*kernel_, "_GsbFirst");
}

void Replay::upload_mesh(const std::vector<std::string>& attributes) {
  const Layout& layout = scene_.input().layout;
  const std::vector<uint32_t> words = part_.vertices.read<uint32_t>(size_t{part_.vertex_count} * layout.floats());
  std::vector<glm::vec4> vectors(std::max<size_t>(part_.vertex_count * attributes.size(), 1), {0, 0, 0, 1});
  size_t offset = 0;
  for (const Field& field : layout.fields) {
    const auto place = static_cast<size_t>(std::ranges::find(attributes, field.variable) - attributes.begin());
    for (size_t i = 0; place < attributes.size() && i < size_t{part_.vertex_count} * field.components; ++i) {
      const uint32_t word = words[i / field.components * layout.floats() + offset + i % field.components];
      vectors[i / field.components * attributes.size() + place][static_cast<int>(i % field.components)] =
          field.scalar == 'f' ? std::bit_cast<float>(word) : static_cast<float>(static_cast<int32_t>(word));
    }
    offset += field.components;
  }
  vertices_ = gl::Buffer(vectors);
  indices_ = gl::Buffer(input_indices_);
}

void Replay::adopt(GLuint program) const {
  for (GLuint i = 0; i < buffer_names.size(); ++i) {
    const GLuint block = glGetProgramResourceIndex(program, GL_SHADER_STORAGE_BLOCK, buffer_names.at(i));
    if (block != GL_INVALID_INDEX) glShaderStorageBlockBinding(program, block, i);
  }
  for (const auto& [name, value] : {std::pair{"_GsbDraw", static_cast<uint32_t>(form_.draw)},
                                    {"_GsbVertexCount", part_.vertex_count},
                                    {"_GsbPrimitives", part_.primitives}})
    glProgramUniform1i(program, glGetUniformLocation(program, name), static_cast<GLint>(value));
  glProgramUniformMatrix4fv(program, glGetUniformLocation(program, "_GsbWorldFromClip"), 1, GL_TRUE,
                            glm::value_ptr(scene_.frame().inverse_view_projection));
}

void Replay::issue_dispatches() const {
  for (GLuint i = 0; i < buffer_names.size(); ++i)
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, i, *std::array{&vertices_, &indices_, &output_}.at(i));
  if (!kernel_) return;
  glUseProgram(*kernel_);
  const uint64_t groups = divide_up(part_.primitives, kernel_threads);
  const uint64_t most = std::min(scene_.model.limits.work_groups, Limits().work_groups);
  for (uint64_t first = 0; first < groups; first += most) {
    glUniform1i(first_location_, static_cast<GLint>(first * kernel_threads));
    glDispatchCompute(static_cast<GLuint>(std::min(groups - first, most)), 1, 1);
  }
  glMemoryBarrier(GL_SHADER_STORAGE_BARRIER_BIT);
}

void Replay::issue_draws() const {
  glBindVertexArray(array_);
  glDrawElements(draw_mode(form_.output), static_cast<GLsizei>(count_), GL_UNSIGNED_INT, nullptr);
}

}  // namespace gsb::unity
