#include "impl/scene/given_draw.hpp"

#include <algorithm>

#include "impl/gl/errors.hpp"
#include "impl/gl/target.hpp"
#include "impl/scene/apply_state.hpp"
#include "impl/scene/input_records.hpp"

namespace gsb {
namespace {

GLenum type_of(const VertexFormat& format) {
  const bool is_signed = format.is_signed();
  const bool is_real = format.kind == VertexFormat::Float;
  switch (format.bits) {
    case 8: return is_signed ? GL_BYTE : GL_UNSIGNED_BYTE;
    case 10: return is_signed ? GL_INT_2_10_10_10_REV : GL_UNSIGNED_INT_2_10_10_10_REV;
    case 11: return GL_UNSIGNED_INT_10F_11F_11F_REV;
    case 16: return is_real ? GL_HALF_FLOAT : (is_signed ? GL_SHORT : GL_UNSIGNED_SHORT);
    case 32: return is_real ? GL_FLOAT : (is_signed ? GL_INT : GL_UNSIGNED_INT);
    default: return GL_DOUBLE;
  }
}

void describe_column(GLuint array, GLuint location, const Draw::Column& column) {
  const VertexFormat& format = column.format;
  const GLint size = format.is_bgra ? GL_BGRA : static_cast<GLint>(format.components);
  const bool is_normalised = format.kind == VertexFormat::Unorm || format.kind == VertexFormat::Snorm;
  glEnableVertexArrayAttrib(array, location);
  format.is_integer() ? glVertexArrayAttribIFormat(array, location, size, type_of(format), column.offset)
                      : glVertexArrayAttribFormat(array, location, size, type_of(format),
                                                  is_normalised ? GL_TRUE : GL_FALSE, column.offset);
  glVertexArrayAttribBinding(array, location, static_cast<GLuint>(column.stream));
}

}  // namespace

GivenDraw::GivenDraw(const Effect& effect, uint64_t primitives)
    : draw_(effect.draw),
      count_(draw_->count_for(primitives)),
      instances_(static_cast<uint32_t>(std::max<uint64_t>(primitives / draw_->primitives, 1))) {
  for (const Draw::Stream& stream : draw_->streams) {
    // Some drivers drop a vertex whose stride the buffer does not hold in full.
    const std::string bytes =
        std::string(uint64_t{stream.starts_at} * stream.stride, '\0') + stream.bytes + std::string(stream.stride, '\0');
    streams_.emplace_back(bytes.size(), bytes.data());
  }
  if (!draw_->indices.empty()) indices_ = gl::Buffer(draw_->indices.size(), draw_->indices.data());
  std::vector<std::array<uint32_t, 4>> constants;
  for (const Field& field : effect.attributes) constants.push_back(constant_words(effect, field));
  constants_ = gl::Buffer(constants);
}

gl::VertexArray GivenDraw::array_for(const Effect& effect, GLuint program) const {
  gl::VertexArray array = gl::make_vertex_array();
  glVertexArrayElementBuffer(array, indices_);
  for (GLuint i = 0; i < streams_.size(); ++i) {
    glVertexArrayVertexBuffer(array, i, streams_[i], 0, static_cast<GLsizei>(draw_->streams[i].stride));
    glVertexArrayBindingDivisor(array, i, draw_->streams[i].divisor);
  }
  const auto for_constants = static_cast<GLuint>(streams_.size());
  for (GLuint i = 0; i < effect.attributes.size(); ++i) {
    const Field& field = effect.attributes[i];
    const GLint first = field.variable.starts_with("gl_") ? -1 : glGetAttribLocation(program, field.variable.c_str());
    if (first < 0) continue;
    const GLuint location = static_cast<GLuint>(first) + field.column;
    if (const Draw::Column* column = draw_->column_of(field)) {
      if (column->format.is_integer() == (field.scalar == 'f'))
        throw InputError("{}: '{}' is of {}, which {} does not give", effect.inputs.at(field.variable).place,
                         field.variable, field.scalar == 'f' ? "floats" : "integers",
                         vertex_format_name(column->format));
      describe_column(array, location, *column);
      continue;
    }
    describe_attribute(array, location, field, 16 * i);
    glVertexArrayAttribBinding(array, location, for_constants);
    glVertexArrayVertexBuffer(array, for_constants, constants_, 0, 0);
  }
  return array;
}

void GivenDraw::issue(int32_t base_vertex, uint32_t instances) const {
  const Draw& draw = *draw_;
  const auto count = static_cast<GLsizei>(count_);
  if (draw.indices.empty())
    return glDrawArraysInstancedBaseInstance(draw.assembly.mode, base_vertex, count, static_cast<GLsizei>(instances),
                                             draw.base_instance);
  const GLenum type = draw.index_bytes == 1   ? GL_UNSIGNED_BYTE
                      : draw.index_bytes == 2 ? GL_UNSIGNED_SHORT
                                              : GL_UNSIGNED_INT;
  if (draw.restart) {
    glEnable(GL_PRIMITIVE_RESTART);
    glPrimitiveRestartIndex(*draw.restart);
  }
  glDrawElementsInstancedBaseVertexBaseInstance(draw.assembly.mode, count, type, nullptr,
                                                static_cast<GLsizei>(instances), base_vertex, draw.base_instance);
  if (draw.restart) glDisable(GL_PRIMITIVE_RESTART);
}

std::vector<uint32_t> GivenDraw::assemble(const Effect& effect, uint64_t primitives, ProgramCache& programs) const {
  GlslOptions options;
  options.words["GSB_INPUT"] = input_layout_name(effect);
  const SharedProgram program =
      programs.get({{{"assemble.vert", preprocess("shaders/scene/assemble.vert.glsl", {})},
                     {"assemble.geom", preprocess("shaders/scene/assemble.geom.glsl", options)}},
                    {"gsb_number"}});
  const uint64_t corners = primitives * effect.input_vertices();
  const gl::Buffer numbers(4 * (corners + 1));
  const gl::VertexArray array = gl::make_vertex_array();
  const gl::Query query = gl::make_query();
  const Target any({1, 1}, {});
  any.bind();
  glVertexArrayElementBuffer(array, indices_);
  glBindVertexArray(array);
  glUseProgram(*program);
  set_provoking_vertex(effect.state.first_provokes);
  glEnable(GL_RASTERIZER_DISCARD);
  glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, numbers);
  glBeginQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, query);
  glBeginTransformFeedback(GL_POINTS);
  issue(0, 1);
  glEndTransformFeedback();
  glEndQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN);
  glDisable(GL_RASTERIZER_DISCARD);
  gl::check_errors("assembling the draw's primitives");
  std::vector<uint32_t> indices = numbers.read<uint32_t>(corners);
  for (uint32_t& index : indices) index -= static_cast<uint32_t>(draw_->lowest - draw_->base_vertex);
  if (gl::query_result(query) != corners || std::ranges::max(indices) >= draw_->vertices)
    throw DriverError("the driver does not make {} primitives of the draw's {}", primitives, draw_->assembly.name);
  return indices;
}

Input upload_draw(const Effect& effect, uint64_t primitives, ProgramCache& programs) {
  const Draw& draw = *effect.draw;
  const InputRecords records(effect);
  const uint64_t each = std::min(primitives, draw.primitives);
  const uint64_t vertices =
      effect.is_indexed() || effect.is_instanced() ? draw.vertices : each * effect.input_vertices();
  Input input{records.vertex, {}, 1, vertices, std::make_shared<const GivenDraw>(effect, primitives)};
  InputPart& part = input.parts.emplace_back();
  part.primitives = static_cast<uint32_t>(primitives);
  part.instances = static_cast<uint32_t>(primitives / each);
  part.vertex_count = static_cast<uint32_t>(vertices);
  part.vertices = gl::Buffer(pack_records(effect, vertices));
  if (!effect.is_indexed()) return input;
  const std::vector<uint32_t> indices = input.given->assemble(effect, each, programs);
  part.indices = gl::Buffer(indices);
  if (effect.adjacency && effect.input == Topology::Lines) return input;
  for (size_t i = 0; i < indices.size(); i += effect.adjacency ? 2 : 1) part.host_indices.push_back(indices[i]);
  return input;
}

}  // namespace gsb
