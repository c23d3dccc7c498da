#include "impl/look/stand_ins.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "impl/base/embedded.hpp"
#include "impl/gl/reflection.hpp"
#include "impl/look/judge.hpp"
#include "impl/look/rest.hpp"
#include "impl/scene/feed_values.hpp"

namespace gsb {
namespace {

struct ReadFeed {
  const std::string& name;
  const Feed& feed;
  GLenum type;
  bool is_for_geometry;
};

// Those of the uniforms, or of the buffers, that the driver finds to be read.
std::vector<ReadFeed> feeds_read(const Effect& effect, bool storage, ProgramCache& programs) {
  const Original& original = effect.original.value();
  const SharedProgram program = programs.get(original.source);
  const Feeds& feeds = storage ? effect.buffers : effect.uniforms;
  const GLenum kind = storage ? GL_BUFFER_VARIABLE : GL_UNIFORM;
  const std::vector<gl::Resource> blocks =
      gl::resources_of(*program, storage ? GL_SHADER_STORAGE_BLOCK : GL_UNIFORM_BLOCK);
  std::vector<gl::Resource> variables = gl::resources_of(*program, kind);
  std::vector<ReadFeed> found;
  for (GLuint i = 0; i < variables.size(); ++i) {
    constexpr std::array<GLenum, 2> stages{GL_REFERENCED_BY_VERTEX_SHADER, GL_REFERENCED_BY_GEOMETRY_SHADER};
    std::array<GLint, 2> reads{};
    glGetProgramResourceiv(*program, kind, i, 2, stages.data(), 2, nullptr, reads.data());
    variables[i].name = authors_name(variables[i].name, original.aliases);
    const Feed* feed = feed_for(feeds, variables[i], blocks);
    // Drivers differ in what they tell of a block's members.
    const bool is_for_geometry = reads[0] != 0 || reads[1] != 0 || variables[i].block >= 0;
    for (const auto& [name, each] : feeds) {
      if (&each == feed) found.push_back({name, each, variables[i].type, is_for_geometry});
    }
  }
  return found;
}

bool takes_parameter(const Feed& feed, const std::string& parameter) {
  const bool is_unitys_time = feed.name.starts_with("unity_") && feed.name.ends_with("_time");
  return (feed.kind == Feed::Named && (feed.name == parameter || (parameter == "time" && is_unitys_time))) ||
         std::ranges::any_of(feed.parts, [&](const Feed& part) { return takes_parameter(part, parameter); });
}

// Several texels are data, such as matrices, and a flat normal map is as good as any other.
bool is_plain_colour(const Feed& feed) {
  const std::vector<double>& numbers = feed.numbers;
  const bool is_flat_normal = numbers.size() == 4 && numbers[0] == 0.5 && numbers[1] == 0.5 && numbers[2] == 1;
  return feed.kind == Feed::Numbers && numbers.size() <= 4 && !is_flat_normal;
}

std::string stand_in_text(const Feed& feed) {
  if (feed.kind == Feed::Random) return feed.noise_cells > 0 ? "noise" : "random texels";
  if (feed.kind == Feed::Named) return "the generated picture";
  return fmt::format("the colour {:g}", fmt::join(feed.numbers, " "));
}

}  // namespace

std::vector<StandIn> stand_ins_of(const Effect& effect, bool has_texture, ProgramCache& programs) {
  static const Json unitys_own = Json::parse(embedded_files().at("shaders/unity/uniforms.json"));
  std::vector<StandIn> found;
  for (const auto& [name, feed, type, is_for_geometry] : feeds_read(effect, false, programs)) {
    const std::optional<gl::TextureKind> kind = gl::texture_kind(type);
    if (!kind || kind->scalar != 'f' || kind->is_image || kind->target == GL_TEXTURE_BUFFER) continue;
    if (feed.is_implied && unitys_own.contains(name)) continue;  // a shadow map, or the scene's depth
    const bool is_picture = feed.kind == Feed::Named && !has_texture;
    if (is_picture || feed.kind == Feed::Random || is_plain_colour(feed))
      found.push_back({name, feed.is_implied, is_picture, is_for_geometry});
  }
  std::ranges::sort(found, {}, &StandIn::name);  // drivers list them in any order
  return found;
}

bool geometry_reads(const Effect& effect, const std::string& parameter, ProgramCache& programs) {
  const auto takes_it = [&](const ReadFeed& each) {
    return each.is_for_geometry && takes_parameter(each.feed, parameter);
  };
  return std::ranges::any_of(feeds_read(effect, false, programs), takes_it) ||
         std::ranges::any_of(feeds_read(effect, true, programs), takes_it);
}

const std::vector<Json>& texture_choices() {
  static const std::vector<Json> all = Json::parse(R"([{"noise": 64}, 1, 0])");
  return all;
}

// None is a whole or a half second, at which many periodic animations rest again.
const std::vector<Json>& time_choices() {
  static const std::vector<Json> all{0.6, 1.3, 0.3, 2.2, 0.1, 4.4, 0.03, 11.2, 37.3, 130.4};
  return all;
}

bool is_layered(const Look& look, const Effect& effect, const StandIn& texture) {
  constexpr uint64_t least_layers = 3;
  // On anything but shells, a picture whose alpha cuts is a leaf or a sprite, and shows well enough.
  return effect.input == Topology::Triangles && effect.output == Topology::Triangles &&
         look.primitives >= least_layers * look.inputs && (!texture.is_picture || effect.copies != Copies::No);
}

std::string Dependence::sentences(double time) const {
  std::string text;
  if (on_time)
    text = fmt::format("What is emitted depends on the time, which is {:g} s here; --set time=SECONDS takes another.",
                       time);
  if (on_textures.empty()) return text;
  std::vector<std::string> textures;
  textures.reserve(on_textures.size());
  for (const auto& [name, given] : on_textures) textures.push_back(fmt::format("{} ({})", name, given));
  return fmt::format(
      R"({}{} on a stand-in for {}; give your own in effect.json, under "uniforms": "{}": {{"image": "FILE"}}.)", text,
      on_time ? " It also depends" : "What is emitted depends", fmt::join(textures, ", "), on_textures.begin()->first);
}

Dependence find_dependence(Looker& looker, const std::vector<StandIn>& textures) {
  const Effect& effect = looker.effect();
  Look present = looker.look_at_geometry();
  const auto decides = [&](const std::string& section, const std::string& name, const std::vector<Json>& choices,
                           bool draws) {
    if (draws && !present.is_drawn) present = quick_look(looker);
    return std::ranges::any_of(choices, [&](const Json& choice) {
      Look look;
      looker.then_undo([&] {
        looker.set(section, name, choice);
        look = draws ? quick_look(looker) : looker.look_at_geometry();
      });
      return !have_same_positions(look, present) || differ_in_opacity(look, present, effect.state.blend.is_on());
    });
  };
  Dependence found;
  if (present.is_endless()) return found;
  found.on_time =
      geometry_reads(effect, "time", looker.programs()) && decides("parameters", "time", time_choices(), false);
  for (const StandIn& each : textures) {
    const bool may_cut = is_layered(present, effect, each);
    if ((each.is_for_geometry || may_cut) && decides("uniforms", each.name, texture_choices(), may_cut))
      found.on_textures[each.name] = stand_in_text(effect.uniforms.at(each.name));
  }
  return found;
}

}  // namespace gsb
