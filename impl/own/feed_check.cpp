#include "impl/own/feed_check.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "impl/base/text.hpp"
#include "impl/own/own_effect.hpp"
#include "impl/scene/bindings.hpp"

namespace gsb {
namespace {

std::string last_word(const std::string& name) {
  const std::string last = name.substr(name.rfind('.') + 1);
  return last.substr(0, last.find('['));
}

class FeedCheck {
 public:
  FeedCheck(const Effect& effect, const compiler::Compiled& compiled, GLuint program)
      : effect_(effect), compiled_(compiled), program_(program) {}

  void check_attributes() const {
    for (const gl::Resource& attribute : gl::resources_of(program_, GL_PROGRAM_INPUT)) {
      if (attribute.name.starts_with("gl_")) continue;
      if (!effect_.inputs.contains(attribute.name)) {
        throw InputError("{}: nothing feeds the attribute '{}'. Add it to \"inputs\" in effect.json: {}, or numbers",
                         place(attribute.name), attribute.name, fmt::join(attribute_sources(), ", "));
      }
      if (gl::type_info(attribute.type).name.empty() || attribute.count > 1)
        throw InputError("{}: '{}' is an array or has doubles, which gsbench cannot feed", place(attribute.name),
                         attribute.name);
    }
    for (const auto& [name, feed] : effect_.inputs) {
      if (!is_known(name, 1)) throw InputError("{}: the vertex shader has no attribute '{}'", feed.place, name);
    }
  }

  void check(bool storage) const {
    const Feeds& feeds = storage ? effect_.buffers : effect_.uniforms;
    const std::vector<gl::Resource> blocks =
        gl::resources_of(program_, storage ? GL_SHADER_STORAGE_BLOCK : GL_UNIFORM_BLOCK);
    for (const gl::Resource& variable : gl::resources_of(program_, storage ? GL_BUFFER_VARIABLE : GL_UNIFORM)) {
      const std::string block = variable.block < 0 ? "" : blocks.at(static_cast<size_t>(variable.block)).name;
      const Feed* feed = feed_for(feeds, variable, blocks);
      if (storage && feeds.contains(block) && feeds.at(block).kind == Feed::File) continue;
      if (feed == nullptr) {
        if (!is_harmless(variable, block)) refuse_unset(variable, block, storage);
      } else if (variable.type != GL_SAMPLER_2D || variable.count > 1) {
        numbers_for(*feed, variable, frame_for({}, {1, 1}, {}), effect_.defaults());
      } else if (feed->kind != Feed::File && feed->name != "image") {
        throw InputError(R"({}: the sampler '{}' takes "image", or {{"image": "FILE"}})", feed->place, variable.name);
      }
    }
    for (const auto& [name, feed] : feeds) {
      if (!is_known(last_word(name), compiled_.stages.size()))
        throw InputError("{}: no shader has '{}'", feed.place, name);
    }
  }

 private:
  // The first line that has the word, in the first `stages`.
  [[nodiscard]] std::optional<std::string> find(const std::string& word, size_t stages) const {
    for (size_t stage = 0; stage < stages; ++stage) {
      bool in_comment = false;
      for (const GlslLine& line : compiled_.stages[stage].glsl) {
        const std::string code = without_comments(line.text, in_comment);
        if (code.find(word) != std::string::npos && std::ranges::count(words_in(code), word) > 0)
          return fmt::format("{}:{}", line.file, line.number);
      }
    }
    return std::nullopt;
  }

  [[nodiscard]] std::string place(const std::string& word) const {
    return find(word, compiled_.stages.size()).value_or(effect_.files[0]);
  }

  // Only a slip of the pen is refused: a manifest may feed what another branch of an #if declares.
  [[nodiscard]] bool is_known(const std::string& word, size_t stages) const {
    return find(word, stages) || std::ranges::count(compiled_.variables, word, &compiler::Variable::name) > 0;
  }

  // A variable may go without a feed if it has an initialiser, or is a block's member that nothing reads.
  [[nodiscard]] bool is_harmless(const gl::Resource& variable, const std::string& element) const {
    if (variable.name.starts_with("gl_")) return true;
    const std::string block = element.substr(0, element.find('['));
    const std::string within =
        variable.name.substr(!block.empty() && variable.name.starts_with(block + ".") ? block.size() + 1 : 0);
    const std::string root = within.substr(0, within.find_first_of(".["));
    const auto declared = std::ranges::find_if(compiled_.variables, [&](const compiler::Variable& each) {
      return each.section != "inputs" && each.block == block && each.name == root;
    });
    if (declared == compiled_.variables.end()) return !block.empty() || has_a_value(variable);  // glslang refused it
    if (block.empty()) return declared->initialised;
    const std::string last = last_word(within);
    return !declared->used || (last != root && !compiled_.members_read.contains(last));
  }

  [[nodiscard]] bool has_a_value(const gl::Resource& uniform) const {
    std::array<double, 16> numbers{};
    glGetUniformdv(program_, uniform.location, numbers.data());
    return numbers != std::array<double, 16>{};
  }

  [[noreturn]] void refuse_unset(const gl::Resource& variable, const std::string& block, bool storage) const {
    const std::string name =
        block.empty() || variable.name.starts_with(block + ".") ? variable.name : block + "." + variable.name;
    throw InputError("{}: nothing sets '{}'. Add it to \"{}\" in effect.json: {}", place(last_word(variable.name)),
                     name, storage ? "buffers" : "uniforms",
                     variable.type == GL_SAMPLER_2D ? R"("image", or {"image": "FILE"})"
                                                    : "numbers, a parameter's name, or one of time, " +
                                                          fmt::format("{}", fmt::join(uniform_sources(), ", ")));
  }

  const Effect& effect_;
  const compiler::Compiled& compiled_;
  GLuint program_;
};

}  // namespace

void require_fed(const Effect& effect, const compiler::Compiled& compiled, GLuint program) {
  const FeedCheck check(effect, compiled, program);
  check.check_attributes();
  for (const bool storage : {false, true}) check.check(storage);
}

}  // namespace gsb
