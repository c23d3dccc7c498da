#include "impl/own/own_effect.hpp"

#include <algorithm>
#include <array>
#include <memory>

#include "impl/base/bounds.hpp"
#include "impl/base/error.hpp"
#include "impl/base/text.hpp"
#include "impl/compiler/all_includes.hpp"
#include "impl/own/feeds.hpp"
#include "impl/own/read_draw.hpp"
#include "impl/own/read_texels.hpp"
#include "impl/own/translation.hpp"

namespace gsb {
namespace {

void read_feeds(const JsonNode& root, const std::string& section, DataFiles& files, Effect& effect) {
  const std::optional<JsonNode> node = root.find(section);
  for (const auto& [name, value] : node ? node->members() : std::vector<std::pair<std::string, JsonNode>>()) {
    if (value.is_text() && value.text() == "?")
      value.fail(fmt::format("`gsbench new` could not guess '{}'; replace the \"?\" with what it should get", name));
    Feed& feed = feeds_in(effect, section)[name] = read_feed(value, section, effect.parameters);
    if (feed.kind == Feed::Texture)
      feed.texture = std::make_shared<const GivenTexture>(read_texture(value.at("texture"), files));
    if (feed.kind != Feed::File) continue;
    feed.bytes = files.read(feed.name, value);
    feed.name = files.path_of(feed.name);
  }
}

// For shaders that read gl_InstanceID. The manifest or the shaders may have a parameter of their own by that name.
Parameter instances_parameter(const JsonNode& root, const Engine& engine) {
  const std::optional<JsonNode> parameters = root.find("parameters");
  const std::optional<JsonNode> own = parameters ? parameters->find("instances") : std::nullopt;
  const bool is_taken = (own && own->is_object() && own->find("type")) || engine.defaults().contains("instances");
  return {is_taken ? "draw_instances" : "instances",
          "Instances of the input",
          ParameterType::Int,
          ParameterRole::Instances,
          1,
          1,
          bounds::input_primitives,
          {}};
}

// Which of `count`, `triangles` and `instances` there are, is known only once the shaders have been read.
void require_sources(const Effect& effect, const std::string& name, const Feed& feed) {
  for (const Feed& part : feed.parts) require_sources(effect, name, part);
  if (feed.kind == Feed::Named && (feed.name == "count" || feed.name == "triangles") &&
      effect.find_parameter(feed.name) == nullptr)
    throw InputError("{}: '{}': an effect that takes {} has no '{}'", feed.place, name, topology_name(effect.input),
                     feed.name);
  if (feed.kind == Feed::Named && feed.name.ends_with("instances") && effect.find_parameter(feed.name) == nullptr)
    throw InputError("{}: '{}': there is no '{}' without gl_InstanceID, or beside a \"draw\"", feed.place, name,
                     feed.name);
}

std::vector<std::array<float, 4>> read_viewports(const JsonNode& node) {
  std::vector<std::array<float, 4>> viewports;
  if (!node.is_list()) {
    const Layers all{Layers::Array, static_cast<int>(node.integer(1, bounds::layers))};
    const Size grid = all.grid();
    const auto share = [](int part, int of) { return static_cast<float>(part) / static_cast<float>(of); };
    for (int i = 0; i < all.count; ++i)
      viewports.push_back({share(i % grid.width, grid.width), share(i / grid.width, grid.height), share(1, grid.width),
                           share(1, grid.height)});
    return viewports;
  }
  for (const JsonNode& each : node.items()) {
    const std::vector<JsonNode> sides = each.items();
    if (sides.size() != 4 || viewports.size() == bounds::layers)
      each.fail("expected up to 16 viewports of [x, y, width, height], as shares of the target");
    std::ranges::transform(sides, viewports.emplace_back().begin(),
                           [](const JsonNode& side) { return static_cast<float>(side.number(0, 1)); });
  }
  return viewports;
}

// Vulkan and Direct3D clip depth to 0..w, and take flat varyings from the first vertex. Direct3D's y also runs up a
// cube map's faces. A capture's manifest says all that itself.
RenderState with_authors_conventions(RenderState state, const Effect& effect) {
  if (effect.capture || (effect.written_for != WrittenFor::Vulkan && effect.written_for != WrittenFor::Direct3D))
    return state;
  state.depth_zero_to_one = state.first_provokes = true;
  state.flip_y =
      effect.written_for == WrittenFor::Direct3D && effect.layers.kind == Layers::Cube && !effect.framebuffer;
  return state;
}

void settle_state(const JsonNode& root, const Engine& engine, const Values& values, Effect& effect) {
  const std::optional<JsonNode> state = root.find("state");
  effect.state = with_authors_conventions(engine.state(values), effect);
  if (state) effect.state = read_state(*state, effect.state);
  effect.keeps_order_unasked = !effect.order_matters();
  if (!state || !state->find("keep_order")) effect.state.keep_order = true;
  if (const auto viewports = root.find("viewports")) effect.state.viewports = read_viewports(*viewports);
  if (effect.framebuffer) place_viewports(root.at("framebuffer"), effect.framebuffer->size, effect.state);
  if (effect.framebuffer && effect.state.backdrop) root.at("framebuffer").fail("a framebuffer has no backdrop");
}

// A manifest may name one of Vulkan's resources by where it is bound, and an attribute by its location. Returns whether
// it does.
bool name_slots(const compiler::Compiled& compiled, Effect& effect) {
  bool renames = false;
  for (Feeds* feeds : {&effect.inputs, &effect.uniforms, &effect.buffers}) {
    for (const auto& [key, feed] : Feeds(*feeds)) {
      const std::string slot = key.substr(0, key.find_first_of(".["));
      for (const auto& [name, own] : compiled.slots) {
        if (own != slot || compiled.slots.contains(slot)) continue;
        (*feeds)[name + key.substr(slot.size())] = feed;
        feeds->erase(key);
        renames = true;
      }
    }
  }
  if (!effect.draw || !renames) return renames;
  Draw draw = *effect.draw;
  for (const auto& [name, slot] : compiled.slots) {
    for (uint32_t column = 0; column < 4; ++column) {
      if (effect.draw->columns.contains({slot, column})) draw.columns[{name, column}] = draw.columns.at({slot, column});
    }
  }
  effect.draw = std::make_shared<const Draw>(std::move(draw));
  return true;
}

// --set would then change nothing, in silence.
void require_no_property_fed(const Engine& engine, const Effect& effect) {
  for (const Parameter& each : engine.parameters) {
    const auto feed = effect.uniforms.find(each.name.substr(0, each.name.find('.')));
    if (feed != effect.uniforms.end() && !feed->second.is_implied && feed->second.kind == Feed::Numbers)
      throw InputError(R"({}: '{}' is a property; give its default under "parameters", as "{}": NUMBER)",
                       feed->second.place, feed->first, each.name);
  }
}

SharedEffect read_port(const JsonNode& node, const EffectFolder& folder, const Effect& original,
                       const LoadPort& load_port) {
  const std::string name = node.text();
  SharedEffect port;
  try {
    port = load_port(name, folder);
  } catch (const InputError& error) {
    node.fail(error.what());
  }
  if (original.framebuffer) node.fail(R"(a port cannot stand beside "framebuffer")");
  if (port->input != original.input || port->output != original.output || port->layers.kind != original.layers.kind)
    node.fail("the port must have the input, the output and the target of the original");
  Effect alike = *port;  // it is drawn under the original's state
  alike.state.first_provokes = original.state.first_provokes;
  return std::make_shared<const Effect>(std::move(alike));
}

// Both sides get the value of a name that they share. So where `draws` is the own parameter of one, neither is cut up.
void agree_on_draws(Effect& original) {
  if (original.takes_draws() == original.port->takes_draws()) return;
  Effect port = *original.port;
  for (Effect* side : {&original, &port})
    std::erase_if(side->parameters, [](const Parameter& each) { return each.role == ParameterRole::Draws; });
  original.port = std::make_shared<const Effect>(std::move(port));
}

// They are read now, since a worker that needs one gets only what has been read.
void read_other_branches(const Engine& engine, Effect& effect) {
  std::set<std::string> known(effect.files.begin(), effect.files.end());
  std::string code;
  for (compiler::Source source : engine.given) {
    for (const compiler::Included& each : compiler::all_includes(source)) {
      if (!known.insert(each.file).second) continue;
      effect.files.push_back(each.file);
      const FileAnswer& answer = effect.reader->answer({FileQuestion::Source, each.file});
      if (answer.status == FileAnswer::Given) code += content_hash(*answer.text);
    }
  }
  if (!code.empty()) effect.branches_hash = content_hash(code);
}

}  // namespace

Effect load_own_effect(std::string_view manifest, const EffectFolder& folder, const LoadPort& load_port) {
  const JsonNode root = JsonNode::parse(manifest, folder.path + "effect.json");
  require_effect_format(root);
  root.allow_only({"gsbench_effect", "description", "shaders", "inputs", "uniforms", "buffers", "viewports", "port",
                   "scene", "picture_checked", "input_size", "target", "layers", "parameters", "sweep", "state", "draw",
                   "framebuffer", "capture"});
  const std::shared_ptr<const Engine> engine = engine_for(read_sources(root.at("shaders"), folder));
  Effect effect;
  effect.reader = folder.reader;
  // The input's primitive decides only what the size parameter is called, and whether there is an `index_order`.
  std::vector<Parameter> implied = engine->parameters;
  implied.push_back(instances_parameter(root, *engine));
  read_common_keys(root, effect, implied);
  DataFiles files(folder, effect);
  for (const char* section : {"inputs", "uniforms", "buffers"}) read_feeds(root, section, files, effect);
  if (const auto draw = root.find("draw")) {
    if (engine->given[0].language == compiler::SourceLanguage::Unity) draw->fail("Unity's shaders take a mesh");
    read_draw(*draw, files, effect);
  }
  engine->supply(effect);
  require_no_property_fed(*engine, effect);
  const auto compile = [&] { return compile_for_any_device(request_for(*engine, effect, effect.defaults())); };
  std::shared_ptr<const compiler::Compiled> compiled = compile();
  if (name_slots(*compiled, effect)) compiled = compile();
  require_layout(*compiled);
  static_cast<Expansion&>(effect) = compiled->expansion;
  effect.written_for = compiled->written_for;
  const bool has_instances = !effect.draw && effect.reads_instance_id();
  read_common_keys(root, effect, implied);
  if (!has_instances)
    std::erase_if(effect.parameters, [](const Parameter& each) { return each.role == ParameterRole::Instances; });
  if (effect.draw) fit_to_draw(root, effect);
  read_sweep(root, effect);
  if (const auto framebuffer = root.find("framebuffer")) read_framebuffer(*framebuffer, files, effect);
  if (const auto capture = root.find("capture")) read_capture(*capture, files, effect);
  for (const Feeds* feeds : {&effect.uniforms, &effect.buffers}) {
    for (const auto& [name, feed] : *feeds) require_sources(effect, name, feed);
  }
  if (const auto scene = root.find("scene")) effect.staging = read_staging(*scene, effect.staging.axes);
  if (const auto flag = root.find("picture_checked")) effect.picture_checked = flag->boolean();
  settle_state(root, *engine, effect.defaults(), effect);
  if (const auto port = root.find("port")) {
    effect.port = read_port(*port, folder, effect, load_port);
    effect.files.insert(effect.files.end(), effect.port->files.begin(), effect.port->files.end());
    effect.hash += effect.port->hash;
    agree_on_draws(effect);
  }
  effect.hash += dump_canonical(manifest) + engine->hash;
  for (const compiler::Compiled::Text& stage : compiled->stages) effect.hash += glsl_code(stage.glsl);
  effect.hash = hash_of_code(effect.hash);
  for (const auto& [file, hash] : compiled->files) effect.files.push_back(file);
  read_other_branches(*engine, effect);
  effect.for_workload = [engine, root](Effect loaded, const Values& values, ProgramCache& programs) {
    if (loaded.has_material) settle_state(root, *engine, values, loaded);  // a property may choose it
    return translate_for_device(*engine, loaded, values, programs);
  };
  return effect;
}

}  // namespace gsb
