#include "impl/scene/bindings.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "impl/scene/feed_values.hpp"
#include "impl/scene/vertex_feeder.hpp"

namespace gsb {
namespace {

// Below these are gsbench's own.
constexpr GLuint first_uniform_binding = 3;
constexpr GLuint first_storage_binding = 8;

void set_uniform(GLuint program, const gl::Resource& uniform, const std::vector<double>& numbers) {
  const gl::TypeInfo type = gl::type_info(uniform.type);
  std::vector<uint32_t> words(numbers.size());
  std::ranges::transform(numbers, words.begin(), [&](double number) { return gl::word_of(number, type.scalar); });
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

void store_member(std::vector<uint32_t>& words, const gl::Resource& member, std::span<const double> numbers) {
  const gl::TypeInfo type = gl::type_info(member.type);
  for (int i = 0; std::cmp_less(i, numbers.size()); ++i) {
    const int row = i % type.rows;
    const int column = i / type.rows % type.columns;
    const int within =
        member.row_major ? row * member.matrix_stride + 4 * column : column * member.matrix_stride + 4 * row;
    const auto at =
        static_cast<size_t>(member.offset + i / (type.rows * type.columns) * member.array_stride + within) / 4;
    words.resize(std::max(words.size(), at / 4 * 4 + 4));
    words[at] = gl::word_of(numbers[static_cast<size_t>(i)], type.scalar);
  }
}

// The elements of a structured buffer, which lie end to end in its file, as the block has them.
std::string padded(const Feed& file, std::vector<gl::Resource> members, size_t block) {
  std::erase_if(members, [&](const gl::Resource& each) { return std::cmp_not_equal(each.block, block); });
  std::vector<int> offsets;  // of an element's words
  int stride = 0;
  for (const gl::Resource& member : members) {
    const gl::TypeInfo type = gl::type_info(member.type);
    const int length = member.row_major ? type.columns : type.rows;
    const int each = type.rows * type.columns;
    for (int i = 0; i < each * std::max(member.count, 1); ++i)
      offsets.push_back(member.offset + i / each * member.array_stride + i % each / length * member.matrix_stride +
                        4 * (i % length));
    stride = member.count == 0 ? member.array_stride : member.top_level_stride;
  }
  std::ranges::sort(offsets);
  if (offsets.empty() || file.bytes->size() % (4 * offsets.size()) != 0)
    throw InputError("{}: {} has {} bytes, and an element of the buffer has {}", file.place, file.name,
                     file.bytes->size(), 4 * offsets.size());
  std::string bytes(file.bytes->size() / 4 / offsets.size() * static_cast<size_t>(stride), '\0');
  for (size_t word = 0; 4 * word < file.bytes->size(); ++word)
    bytes.replace(
        word / offsets.size() * static_cast<size_t>(stride) + static_cast<size_t>(offsets[word % offsets.size()]), 4,
        *file.bytes, 4 * word, 4);
  return bytes;
}

// Of matrices one after the other, whose transposes have that type.
std::vector<double> transposed_into(const gl::TypeInfo& type, const std::vector<double>& matrices) {
  const auto rows = static_cast<size_t>(type.rows);
  const auto columns = static_cast<size_t>(type.columns);
  std::vector<double> transposes(matrices.size());
  for (size_t i = 0; i < matrices.size(); ++i) {
    const size_t within = i % (rows * columns);
    transposes[i] = matrices.at(i - within + within % rows * columns + within / rows);
  }
  return transposes;
}

}  // namespace

Bindings::Bindings(const Effect& effect, SharedProgram original, std::shared_ptr<const Samplers> with, Filling filling)
    : samplers(std::move(with)), effect_(effect), original_(std::move(original)), filling_(std::move(filling)) {
  set(frame_for({}, {1, 1}, {}), effect.defaults());
}

void Bindings::adopt(const SharedProgram& program) {
  if (std::ranges::count(programs_, program) == 0) programs_.push_back(program);
  apply(*program);
}

void Bindings::set(const FrameBlock& frame, const Values& values) {
  frame_ = frame;
  values_ = values;
  const auto changes = [](const auto& feed) {
    return !feed.second.takes_mesh && (feed.second.kind == Feed::Named || feed.second.kind == Feed::Parts);
  };
  if (blocks_.empty() || std::ranges::any_of(effect_.buffers, changes)) fill_blocks(true);  // these may be large
  fill_blocks(false);
  for (const SharedProgram& program : programs_) apply(*program);
}

void Bindings::bind() const {
  for (const auto& [name, block] : blocks_) glBindBufferBase(block.target, block.binding, block.buffer);
  samplers->bind();
}

// Of an array of structs in a storage block, a driver lists only the first.
void Bindings::fill_member(std::vector<uint32_t>& words, gl::Resource member, const Feed& feed, bool in_each) const {
  const gl::TypeInfo type = gl::type_info(member.type);
  const auto each = static_cast<size_t>(type.rows * type.columns) * static_cast<size_t>(std::max(member.count, 1));
  gl::Resource all = member;
  const auto length = static_cast<int>(filling_.length);
  if (member.count == 0 && (feed.kind == Feed::Random || (feed.kind == Feed::Named && type.columns > 1)))
    all.count = length;
  if (in_each) all.count *= member.top_level_count > 0 ? member.top_level_count : length;
  all.is_array |= in_each;
  std::vector<double> numbers =
      feed.takes_mesh
          ? VertexFeeder(feed, effect_.staging, filling_.mesh->vertices, 1).all(each > 1 || in_each ? each : 0)
          : numbers_for(feed, all, frame_, values_);
  if (is_stored_transposed(member.name)) numbers = transposed_into(type, numbers);
  if (!in_each) return store_member(words, member, numbers);
  for (size_t at = 0; at < numbers.size(); at += each, member.offset += member.top_level_stride)
    store_member(words, member, std::span(numbers).subspan(at, each));
}

void Bindings::fill_blocks(bool storage) {
  const Feeds& feeds = storage ? effect_.buffers : effect_.uniforms;
  const std::vector<gl::Resource> blocks =
      gl::resources_of(*original_, storage ? GL_SHADER_STORAGE_BLOCK : GL_UNIFORM_BLOCK);
  const std::vector<gl::Resource> members = gl::resources_of(*original_, storage ? GL_BUFFER_VARIABLE : GL_UNIFORM);
  for (size_t i = 0; i < blocks.size(); ++i) {
    if (blocks[i].name.starts_with("Gsb")) continue;
    const auto file = feeds.find(blocks[i].name);
    std::string bytes = file != feeds.end() && file->second.bytes ? *file->second.bytes : "";
    if (storage && effect_.original->packs_tightly && !bytes.empty()) bytes = padded(file->second, members, i);
    std::vector<uint32_t> words((std::max(static_cast<size_t>(blocks[i].bytes), bytes.size()) + 15) / 16 * 4);
    bytes.copy(reinterpret_cast<char*>(words.data()), bytes.size());
    for (const gl::Resource& member : members) {
      const Feed* feed = std::cmp_equal(member.block, i) ? feed_for(feeds, member, blocks) : nullptr;
      const std::string name = without_mark(member.name);
      const bool in_each = storage && name.find("[0].") != std::string::npos && !feeds.contains(name) &&
                           !feeds.contains(blocks[i].name + "." + name);
      if (feed != nullptr) fill_member(words, member, *feed, in_each);
    }
    if (storage && std::cmp_greater_equal(bytes.size(), blocks[i].bytes / 4 * 4) && !bytes.empty())
      words.resize((bytes.size() + 3) / 4);  // which length() tells
    blocks_[blocks[i].name] = {static_cast<GLenum>(storage ? GL_SHADER_STORAGE_BUFFER : GL_UNIFORM_BUFFER),
                               (storage ? first_storage_binding : first_uniform_binding) + static_cast<GLuint>(i),
                               gl::Buffer(words)};
  }
}

void Bindings::apply(GLuint program) const {
  for (const bool storage : {false, true}) {
    const std::vector<gl::Resource> own =
        gl::resources_of(program, storage ? GL_SHADER_STORAGE_BLOCK : GL_UNIFORM_BLOCK);
    for (GLuint i = 0; i < own.size(); ++i) {
      const auto block = blocks_.find(authors_name(own[i].name, effect_.original->aliases));
      if (block != blocks_.end())
        (storage ? glShaderStorageBlockBinding : glUniformBlockBinding)(program, i, block->second.binding);
    }
  }
  for (const gl::Resource& uniform : gl::resources_of(program, GL_UNIFORM)) {
    if (uniform.block >= 0 || samplers->assign(program, uniform)) continue;
    const auto feed = find_feed(effect_.uniforms, "", authors_name(uniform.name, effect_.original->aliases));
    if (feed == effect_.uniforms.end()) continue;
    Feed given = feed->second;
    if (given.kind == Feed::TexelSize) {
      const glm::dvec2 size = samplers->size_of(given.name, effect_.uniforms.at(given.name));
      given.numbers = {1 / size.x, 1 / size.y, size.x, size.y};
    }
    set_uniform(program, uniform, numbers_for(given, uniform, frame_, values_));
  }
}

}  // namespace gsb
