#include "impl/own/own_effect.hpp"

#include <algorithm>
#include <array>
#include <memory>

#include "impl/base/bounds.hpp"
#include "impl/base/error.hpp"
#include "impl/base/files.hpp"
#include "impl/base/text.hpp"
#include "impl/own/translation.hpp"

namespace gsb {
namespace {

class OwnManifest {
 public:
  OwnManifest(const std::string& folder, Effect& effect) : folder_(folder), effect_(effect) {}

  [[nodiscard]] std::string path_of(const JsonNode& node) const {
    std::string name = node.text();
    std::ranges::replace(name, '\\', '/');
    return to_text((to_path(folder_) / to_path(name)).lexically_normal());
  }

  Feeds read_feeds(const std::optional<JsonNode>& node, const std::vector<std::string>& sources,
                   const std::vector<std::string>& keys) {
    Feeds feeds;
    for (const auto& [name, value] : node ? node->members() : std::vector<std::pair<std::string, JsonNode>>()) {
      Feed& feed = feeds[name];
      feed.place = value.place();
      if (value.is_text()) {
        if (value.text() == "?")
          value.fail(
              fmt::format("`gsbench new` could not guess '{}'; replace the \"?\" with what it should get", name));
        feed.kind = value.text() == "random" && keys[0] == "random" ? Feed::Random : Feed::Named;
        feed.name = sources[value.choice(sources)];
        if (feed.kind == Feed::Random) feed.numbers = {0, 1};
      } else if (value.is_object()) {
        value.allow_only(keys);
        read_object(value.at(keys[0]), keys[0] == "random", feed);
      } else {
        add_numbers(value, feed.numbers);
        if (feed.numbers.empty()) value.fail("this list must not be empty");
      }
    }
    return feeds;
  }

 private:
  static void add_numbers(const JsonNode& node, std::vector<double>& numbers) {
    if (!node.is_list())
      return numbers.push_back(node.is_boolean() ? (node.boolean() ? 1 : 0) : node.number(-1e38, 1e38));
    for (const JsonNode& item : node.items()) add_numbers(item, numbers);
  }

  void read_object(const JsonNode& value, bool random, Feed& feed) {
    feed.kind = random ? Feed::Random : Feed::File;
    if (random) {
      add_numbers(value, feed.numbers);
      if (feed.numbers.size() != 2) value.fail("'random' takes the least and the most value");
      return;
    }
    feed.name = path_of(value);
    try {
      feed.bytes = read_file(to_path(feed.name), bounds::texture_file_bytes);
    } catch (const InputError& error) {
      value.fail(error.what());
    }
    effect_.files.push_back(feed.name);
    effect_.hash += content_hash(feed.bytes);
  }

  const std::string& folder_;
  Effect& effect_;
};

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

SharedEffect read_port(const JsonNode& node, const std::string& path, const Effect& original,
                       const LoadEffect& load_effect) {
  SharedEffect port;
  try {
    // Its manifest is looked at first, since a folder of own shaders could name itself.
    if (JsonNode::parse(read_text(to_path(path) / "effect.json", bounds::source_file_bytes), path + "/effect.json")
            .find("shaders"))
      throw InputError("a port is written in the effect format, not with \"shaders\"");
    port = load_effect(to_text(to_path(path) / "effect.json"));
  } catch (const InputError& error) {
    node.fail(error.what());
  }
  if (port->input != original.input || port->output != original.output || port->layers.kind != original.layers.kind)
    node.fail("the port must have the input, the output and the target of the original");
  return port;
}

}  // namespace

const std::vector<std::string>& attribute_sources() {
  static const std::vector<std::string> names{"position", "normal", "uv", "color", "index", "random"};
  return names;
}

const std::vector<std::string>& uniform_sources() {
  static const std::vector<std::string> names{"identity",     "view",
                                              "projection",   "view_projection",
                                              "inverse_view", "inverse_view_projection",
                                              "eye",          "right",
                                              "up",           "forward",
                                              "viewport",     "near",
                                              "far",          "layer_view_projections",
                                              "shape_scale",  "image"};
  return names;
}

Effect load_own_effect(std::string_view manifest, const std::string& folder, const LoadEffect& load_port) {
  const JsonNode root = JsonNode::parse(manifest, folder + "effect.json");
  require_effect_format(root);
  root.allow_only({"gsbench_effect", "description", "shaders", "inputs", "uniforms", "buffers", "viewports", "port",
                   "input_size", "target", "layers", "parameters", "sweep", "state"});
  const JsonNode shaders = root.at("shaders");
  for (const auto& [stage, node] : shaders.members()) {
    if (lower(stage).find("tes") != std::string::npos) node.fail("gsbench cannot run tessellation stages");
  }
  shaders.allow_only({"vertex", "geometry", "fragment"});
  Effect effect;
  OwnManifest reader(folder, effect);
  std::vector<std::string> files{reader.path_of(shaders.at("vertex")), reader.path_of(shaders.at("geometry"))};
  if (const auto fragment = shaders.find("fragment")) files.push_back(reader.path_of(*fragment));

  // The input's primitive decides only what the size parameter is called, and whether there is an `index_order`.
  std::vector<std::string> sources = uniform_sources();
  sources.emplace_back("count");
  read_common_keys(root, effect);
  for (const Parameter& parameter : effect.parameters) sources.push_back(parameter.name);
  effect.inputs = reader.read_feeds(root.find("inputs"), attribute_sources(), {"random"});
  effect.uniforms = reader.read_feeds(root.find("uniforms"), sources, {"image"});
  effect.buffers = reader.read_feeds(root.find("buffers"), sources, {"file"});
  const std::shared_ptr<const compiler::Compiled> compiled =
      compile_for_any_device(request_for(files, effect, effect.defaults()));
  static_cast<Expansion&>(effect) = compiled->expansion;
  read_common_keys(root, effect);
  read_sweep(root, effect);
  for (const Feeds* feeds : {&effect.uniforms, &effect.buffers}) {
    for (const auto& [name, feed] : *feeds) {
      if (feed.kind == Feed::Named && effect.find_parameter(feed.name) == nullptr &&
          std::ranges::count(uniform_sources(), feed.name) == 0)
        throw InputError("{}: '{}': an effect that takes {} has no '{}'", feed.place, name, topology_name(effect.input),
                         feed.name);
    }
  }
  effect.keeps_order_unasked = !effect.order_matters();
  if (const auto state = root.find("state"); !state || !state->find("keep_order")) effect.state.keep_order = true;
  if (const auto viewports = root.find("viewports")) effect.state.viewports = read_viewports(*viewports);
  if (const auto port = root.find("port")) {
    effect.port = read_port(*port, reader.path_of(*port), effect, load_port);
    effect.files.insert(effect.files.end(), effect.port->files.begin(), effect.port->files.end());
    effect.hash += effect.port->hash;
  }
  effect.hash += dump_canonical(manifest);
  for (const compiler::Compiled::Text& stage : compiled->stages) effect.hash += glsl_code(stage.glsl);
  effect.hash = hash_of_code(effect.hash);
  for (const auto& [file, hash] : compiled->files) effect.files.push_back(file);
  effect.for_workload = [files](const Effect& loaded, const Values& values, ProgramCache& programs) {
    return translate_for_device(files, loaded, values, programs);
  };
  return effect;
}

}  // namespace gsb
