#include "impl/scene/bindings.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <glm/gtc/type_ptr.hpp>
#include <map>

#include "impl/base/text.hpp"
#include "impl/gl/target.hpp"

namespace gsb {
namespace {

// Below these are gsbench's own.
constexpr GLuint first_uniform_binding = 3;
constexpr GLuint first_storage_binding = 8;
constexpr GLuint first_texture_unit = 2;

std::vector<glm::mat4> named_matrices(const std::string& name, const FrameBlock& frame) {
  if (name == "layer_view_projections")
    return {frame.layer_view_projections.begin(), frame.layer_view_projections.end()};
  const std::map<std::string, glm::mat4> matrices{{"identity", glm::mat4(1)},
                                                  {"view", frame.view},
                                                  {"inverse_view", glm::inverse(frame.view)},
                                                  {"projection", projection_of(frame)},
                                                  {"view_projection", frame.view_projection},
                                                  {"inverse_view_projection", frame.inverse_view_projection}};
  return matrices.contains(name) ? std::vector{matrices.at(name)} : std::vector<glm::mat4>();
}

// One element's components, which are repeated for an array. Nothing if the source does not fit the type.
std::vector<double> named_numbers(const std::string& name, const gl::TypeInfo& type, const FrameBlock& frame,
                                  const Values& values) {
  const std::map<std::string, glm::vec4> vectors{
      {"eye", {frame.eye, 1}},
      {"right", {frame.right, 0}},
      {"up", {frame.up, 0}},
      {"forward", {frame.forward, 0}},
      {"viewport", type.rows == 4 ? glm::vec4(0, 0, frame.viewport) : glm::vec4(frame.viewport, 1, 1)}};
  const auto rows = static_cast<size_t>(type.rows);
  if (type.columns > 1) return {};
  if (values.contains(name)) return std::vector<double>(rows, values.at(name));
  if (name == "shape_scale") return std::vector<double>(rows, frame.shape_scale);
  if (name == "near" || name == "far")
    return std::vector<double>(rows, name == "near" ? frame.near_depth : frame.far_depth);
  if (!vectors.contains(name) || rows == 1) return {};
  return {glm::value_ptr(vectors.at(name)), glm::value_ptr(vectors.at(name)) + rows};
}

void set_uniform(GLuint program, const gl::Resource& uniform, const std::vector<double>& numbers) {
  const gl::TypeInfo type = gl::type_info(uniform.type);
  std::vector<uint32_t> words(numbers.size());
  std::ranges::transform(numbers, words.begin(), [&](double number) { return word_of(number, type.scalar); });
  const auto* floats = reinterpret_cast<const float*>(words.data());
  const auto rows = static_cast<size_t>(type.rows - 1);
  if (type.columns > 1) {
    const std::array setters{glProgramUniformMatrix2fv,   glProgramUniformMatrix2x3fv, glProgramUniformMatrix2x4fv,
                             glProgramUniformMatrix3x2fv, glProgramUniformMatrix3fv,   glProgramUniformMatrix3x4fv,
                             glProgramUniformMatrix4x2fv, glProgramUniformMatrix4x3fv, glProgramUniformMatrix4fv};
    setters.at(static_cast<size_t>(3 * type.columns + type.rows - 8))(program, uniform.location, uniform.count,
                                                                      GL_FALSE, floats);
  } else if (type.scalar == 'f') {
    std::array{glProgramUniform1fv, glProgramUniform2fv, glProgramUniform3fv, glProgramUniform4fv}[rows](
        program, uniform.location, uniform.count, floats);
  } else if (type.scalar == 'u') {
    std::array{glProgramUniform1uiv, glProgramUniform2uiv, glProgramUniform3uiv, glProgramUniform4uiv}[rows](
        program, uniform.location, uniform.count, words.data());
  } else {
    std::array{glProgramUniform1iv, glProgramUniform2iv, glProgramUniform3iv, glProgramUniform4iv}[rows](
        program, uniform.location, uniform.count, reinterpret_cast<const GLint*>(words.data()));
  }
}

void store_member(std::vector<uint32_t>& words, const gl::Resource& member, const std::vector<double>& numbers) {
  const gl::TypeInfo type = gl::type_info(member.type);
  for (int i = 0; std::cmp_less(i, numbers.size()); ++i) {
    const int row = i % type.rows;
    const int column = i / type.rows % type.columns;
    const int within =
        member.row_major ? row * member.matrix_stride + 4 * column : column * member.matrix_stride + 4 * row;
    const auto at =
        static_cast<size_t>(member.offset + i / (type.rows * type.columns) * member.array_stride + within) / 4;
    words.resize(std::max(words.size(), at / 4 * 4 + 4));
    words[at] = word_of(numbers[static_cast<size_t>(i)], type.scalar);
  }
}

}  // namespace

const Feed* feed_for(const Feeds& feeds, const gl::Resource& variable, const std::vector<gl::Resource>& blocks) {
  const std::string block = variable.block < 0 ? "" : blocks.at(static_cast<size_t>(variable.block)).name + ".";
  for (const std::string& name : {block + variable.name, variable.name}) {
    if (feeds.contains(name)) return &feeds.at(name);
  }
  return nullptr;
}

std::vector<double> numbers_for(const Feed& feed, const gl::Resource& variable, const FrameBlock& frame,
                                const Values& values) {
  const gl::TypeInfo type = gl::type_info(variable.type);
  const auto each = static_cast<size_t>(type.rows) * static_cast<size_t>(type.columns);
  std::vector<double> numbers = feed.kind == Feed::Named ? named_numbers(feed.name, type, frame, values) : feed.numbers;
  for (const glm::mat4& matrix : type.columns > 1 ? named_matrices(feed.name, frame) : std::vector<glm::mat4>()) {
    for (int i = 0; std::cmp_less(i, each); ++i) numbers.push_back(matrix[i / type.rows][i % type.rows]);
  }
  if (numbers.size() == 1 && type.columns == 1) numbers.resize(each, numbers[0]);
  const size_t wanted = variable.count > 0 ? each * static_cast<size_t>(variable.count) : numbers.size();
  // A driver may count only an array's elements that are used, so more than that is no error.
  const bool fits =
      numbers.size() % each == 0 &&
      (numbers.size() == each || (numbers.size() >= wanted && (variable.is_array || feed.kind == Feed::Named)));
  if (type.name.empty() || numbers.empty() || !fits) {
    throw InputError(
        "{}: '{}' is {}{}, which {} does not fit", feed.place, variable.name,
        type.name.empty() ? "neither numbers nor a sampler2D" : "a " + type.name,
        variable.count > 1 ? fmt::format("[{}]", variable.count) : "",
        feed.kind == Feed::Numbers ? fmt::format("a list of {} numbers", feed.numbers.size()) : "'" + feed.name + "'");
  }
  for (size_t i = numbers.size(); i < wanted; ++i) numbers.push_back(numbers[i - each]);
  numbers.resize(wanted);
  return numbers;
}

uint32_t word_of(double value, char scalar) {
  if (scalar == 'f') return std::bit_cast<uint32_t>(static_cast<float>(value));
  return static_cast<uint32_t>(static_cast<int64_t>(std::clamp(std::floor(value), -0x1p31, 0x1p32 - 1)));
}

Bindings::Bindings(const Effect& effect, SharedProgram original, GLuint image)
    : effect_(effect), original_(std::move(original)), frame_(frame_for({}, {1, 1}, {})), values_(effect.defaults()) {
  for (const auto& [name, feed] : effect.uniforms) {
    if (feed.kind == Feed::File) textures_.push_back(upload_texture(decode_image(feed.bytes, feed.name)));
    if (feed.kind == Feed::File || feed.name == "image")
      samplers_[name] = {first_texture_unit + static_cast<GLuint>(samplers_.size()),
                         feed.kind == Feed::File ? GLuint{textures_.back()} : image};
  }
  set(frame_, values_);
}

void Bindings::adopt(const SharedProgram& program) {
  if (std::ranges::count(programs_, program) == 0) programs_.push_back(program);
  apply(*program);
}

void Bindings::set(const FrameBlock& frame, const Values& values) {
  frame_ = frame;
  values_ = values;
  for (const bool storage : {false, true}) fill_blocks(storage);
  for (const SharedProgram& program : programs_) apply(*program);
}

void Bindings::bind() const {
  for (const auto& [name, block] : blocks_) glBindBufferBase(block.target, block.binding, block.buffer);
  for (const auto& [name, sampler] : samplers_) glBindTextureUnit(sampler.first, sampler.second);
}

void Bindings::fill_blocks(bool storage) {
  const Feeds& feeds = storage ? effect_.buffers : effect_.uniforms;
  const std::vector<gl::Resource> blocks =
      gl::resources_of(*original_, storage ? GL_SHADER_STORAGE_BLOCK : GL_UNIFORM_BLOCK);
  const std::vector<gl::Resource> members = gl::resources_of(*original_, storage ? GL_BUFFER_VARIABLE : GL_UNIFORM);
  for (size_t i = 0; i < blocks.size(); ++i) {
    const std::string& bytes = feeds.contains(blocks[i].name) ? feeds.at(blocks[i].name).bytes : "";
    std::vector<uint32_t> words((std::max(static_cast<size_t>(blocks[i].bytes), bytes.size()) + 15) / 16 * 4);
    bytes.copy(reinterpret_cast<char*>(words.data()), bytes.size());
    for (const gl::Resource& member : members) {
      const Feed* feed = std::cmp_equal(member.block, i) ? feed_for(feeds, member, blocks) : nullptr;
      if (feed != nullptr) store_member(words, member, numbers_for(*feed, member, frame_, values_));
    }
    blocks_[blocks[i].name] = {static_cast<GLenum>(storage ? GL_SHADER_STORAGE_BUFFER : GL_UNIFORM_BUFFER),
                               (storage ? first_storage_binding : first_uniform_binding) + static_cast<GLuint>(i),
                               gl::Buffer(words)};
  }
}

void Bindings::apply(GLuint program) const {
  for (const auto& [name, block] : blocks_) {
    const bool storage = block.target == GL_SHADER_STORAGE_BUFFER;
    const GLuint index =
        glGetProgramResourceIndex(program, storage ? GL_SHADER_STORAGE_BLOCK : GL_UNIFORM_BLOCK, name.c_str());
    if (index != GL_INVALID_INDEX)
      (storage ? glShaderStorageBlockBinding : glUniformBlockBinding)(program, index, block.binding);
  }
  for (const gl::Resource& uniform : gl::resources_of(program, GL_UNIFORM)) {
    const Feed* feed = uniform.block < 0 ? feed_for(effect_.uniforms, uniform, {}) : nullptr;
    if (feed == nullptr) continue;
    samplers_.contains(uniform.name)
        ? glProgramUniform1i(program, uniform.location, static_cast<GLint>(samplers_.at(uniform.name).first))
        : set_uniform(program, uniform, numbers_for(*feed, uniform, frame_, values_));
  }
}

}  // namespace gsb
