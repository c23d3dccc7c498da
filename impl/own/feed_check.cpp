#include "impl/own/feed_check.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "impl/base/text.hpp"
#include "impl/gl/textures.hpp"
#include "impl/own/feeds.hpp"
#include "impl/scene/feed_values.hpp"

namespace gsb {
namespace {

std::string last_word(const std::string& name) { return without_indices(name.substr(name.rfind('.') + 1)); }

class FeedCheck {
 public:
  FeedCheck(const Effect& effect, const compiler::Compiled& compiled, GLuint program)
      : effect_(effect), compiled_(compiled), program_(program) {}

  void check_attributes() {
    for (const gl::Resource& attribute : gl::resources_of(program_, GL_PROGRAM_INPUT)) {
      if (attribute.name.starts_with("gl_")) continue;
      const compiler::Variable* declared = declaration_of("inputs", attribute.name);
      if (declared != nullptr && !declared->used) continue;
      if (!effect_.inputs.contains(attribute.name) && !effect_.capture)
        add(place(attribute.name), fmt::format("nothing feeds the attribute '{}'", attribute.name), "inputs");
      if (gl::type_info(attribute.type).name.empty() || attribute.count > 1)
        add(place(attribute.name),
            fmt::format("'{}' is an array or has doubles, which gsbench cannot feed", attribute.name));
    }
    for (const auto& [name, feed] : effect_.inputs) {
      if (!feed.is_implied && !is_known(name))
        add(feed.place, fmt::format("the vertex shader has no attribute '{}'", name));
    }
  }

  void check(bool storage) {
    const Feeds& feeds = storage ? effect_.buffers : effect_.uniforms;
    const std::vector<gl::Resource> blocks =
        gl::resources_of(program_, storage ? GL_SHADER_STORAGE_BLOCK : GL_UNIFORM_BLOCK);
    for (gl::Resource& variable : gl::resources_of(program_, storage ? GL_BUFFER_VARIABLE : GL_UNIFORM)) {
      const std::string block = variable.block < 0 ? "" : blocks.at(static_cast<size_t>(variable.block)).name;
      variable.name = authors_name(variable.name, compiled_.aliases);
      const Feed* feed = feed_for(feeds, variable, blocks);
      if (feeds.contains(block) && feeds.at(block).kind == Feed::File) continue;
      if (feed == nullptr) {
        check_unset(variable, without_indices(block), storage ? "buffers" : "uniforms");
      } else if (feed->takes_mesh) {
        const std::optional<gl::TextureKind> kind = gl::texture_kind(variable.type);
        if (kind ? kind->target != GL_TEXTURE_BUFFER : !storage || (variable.count > 0 && variable.top_level_count > 0))
          add(feed->place,
              fmt::format("'{}' is no buffer of any length, so it cannot take a value for each vertex", variable.name));
      } else if (!gl::texture_kind(variable.type)) {
        try {
          numbers_for(*feed, variable, frame_for({}, {1, 1}, {}), effect_.defaults());
        } catch (const InputError& error) {
          add("", error.what());
        }
      } else if (feed->texture) {
        check_texture(*feed, variable);
      } else if (!fits_a_sampler(*feed)) {
        add(feed->place, fmt::format("the sampler '{}' takes {}", variable.name, advice().at("samplers")));
      }
    }
    for (const auto& [name, feed] : feeds) {
      if (!feed.is_implied && !is_known(last_word(name))) add(feed.place, fmt::format("no shader has '{}'", name));
    }
  }

  void refuse_if_wanting() const {
    std::vector<std::string> lines = faults_;
    for (const std::string& kind : lacking_) {
      lines.push_back(fmt::format(R"({} go under "{}" in effect.json, and take {})",
                                  kind == "inputs" ? "attributes" : kind, kind == "samplers" ? "uniforms" : kind,
                                  advice().at(kind)));
    }
    if (!lines.empty()) throw InputError("{}", fmt::join(lines, "\n"));
  }

 private:
  static const std::map<std::string, std::string>& advice() {
    static const std::map<std::string, std::string> all{
        {"inputs", fmt::format("{}, or numbers", fmt::join(attribute_sources(), ", "))},
        {"uniforms",
         fmt::format("numbers, a parameter's name, or one of time, {}", fmt::join(uniform_sources(), ", "))},
        {"buffers",
         R"(numbers, an attribute's source or {"random": [least, most]}; a whole block takes {"file": "NAME"})"},
        {"samplers",
         R"("image", {"image": "FILE"}, {"texture": {...}}, {"random": [least, most]}, one number, or four for each texel)"}};
    return all;
  }

  void check_texture(const Feed& feed, const gl::Resource& sampler) {
    const gl::TextureKind kind = gl::texture_kind(sampler.type).value_or(gl::TextureKind());
    const gl::Texels& shape = feed.texture->shape;
    const char scalar = shape.stored_as->scalar;
    if (kind.target != shape.target)
      add(feed.place, fmt::format(R"('{}' takes another "kind" of texture)", sampler.name));
    if (kind.scalar != scalar && (kind.scalar != 'f' || scalar != 'd'))
      add(feed.place, fmt::format("'{}' cannot read the format {}", sampler.name, shape.stored_as->name));
  }

  static bool fits_a_sampler(const Feed& feed) {
    if (feed.kind == Feed::Numbers) return feed.numbers.size() == 1 || feed.numbers.size() % 4 == 0;
    return feed.kind == Feed::File || feed.kind == Feed::Random || feed.name == "image";
  }

  void add(const std::string& at, const std::string& fault, const std::string& lacking = "") {
    const std::string line = at.empty() ? fault : at + ": " + fault;
    if (std::ranges::count(faults_, line) == 0) faults_.push_back(line);
    if (!lacking.empty()) lacking_.insert(lacking);
  }

  // The first line that has the word.
  [[nodiscard]] std::string place(const std::string& word) const {
    for (const compiler::Compiled::Text& stage : compiled_.stages) {
      bool in_comment = false;
      for (const GlslLine& line : stage.glsl) {
        const std::string code = without_comments(line.text, in_comment);
        if (code.find(word) != std::string::npos && std::ranges::count(words_in(code), word) > 0)
          return fmt::format("{}:{}", line.file, line.number);
      }
    }
    return effect_.files[0];
  }

  // Only a slip of the pen is refused: a manifest may feed what another branch of an #if declares.
  [[nodiscard]] bool is_known(const std::string& word) const {
    return compiled_.words.contains(word) || compiled_.slots.contains(word) ||
           std::ranges::any_of(compiled_.variables, [&](const compiler::Variable& each) {
             return last_word(each.name) == word || each.block == word;
           });
  }

  [[nodiscard]] const compiler::Variable* declaration_of(const std::string& section, const std::string& key) const {
    const auto found = std::ranges::find_if(compiled_.variables, [&](const compiler::Variable& each) {
      return each.section == section && each.key() == key;
    });
    return found != compiled_.variables.end() ? &*found : nullptr;
  }

  // What nothing reads needs no value, and neither does what has an initialiser. A capture has all that its driver
  // found to be read, and another driver may find more.
  void check_unset(const gl::Resource& variable, const std::string& block, const std::string& section) {
    if (variable.name.starts_with("gl_") ||
        (effect_.capture && section == "uniforms" && !gl::texture_kind(variable.type)))
      return;
    const std::string name = without_indices(without_mark(variable.name));
    const std::string key = block.empty() || name.starts_with(block + ".") ? name : block + "." + name;
    const compiler::Variable* declared = declaration_of(section, key);
    // Without a declaration, glslang has refused the stage.
    if (declared != nullptr ? !declared->used || declared->initialised || declared->written
                            : !block.empty() || has_a_value(variable))
      return;
    add(place(last_word(name)), fmt::format("nothing sets '{}'", key),
        gl::texture_kind(variable.type) ? "samplers" : section);
  }

  [[nodiscard]] bool has_a_value(const gl::Resource& uniform) const {
    std::array<double, 16> numbers{};
    glGetUniformdv(program_, uniform.location, numbers.data());
    return numbers != std::array<double, 16>{};
  }

  const Effect& effect_;
  const compiler::Compiled& compiled_;
  GLuint program_;
  std::vector<std::string> faults_;
  std::set<std::string> lacking_;
};

}  // namespace

void require_fed(const Effect& effect, const compiler::Compiled& compiled, GLuint program) {
  FeedCheck check(effect, compiled, program);
  check.check_attributes();
  for (const bool storage : {false, true}) check.check(storage);
  check.refuse_if_wanting();
}

}  // namespace gsb
