#include "tests/fuzz/parsers.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "bench/export/tidy/unit.hpp"
#include "bench/plan/suite.hpp"
#include "impl/base/error.hpp"
#include "impl/base/text.hpp"
#include "impl/compiler/front/includes.hpp"
#include "impl/compiler/front/subroutines.hpp"
#include "impl/compiler/front/upgrade.hpp"
#include "impl/compiler/front/watch.hpp"
#include "impl/compiler/hlsl/entries.hpp"
#include "impl/compiler/hlsl/link.hpp"
#include "impl/compiler/hlsl/typed/explicit_hlsl.hpp"
#include "impl/effect/effect.hpp"
#include "impl/mesh/merge.hpp"
#include "impl/own/feeds.hpp"
#include "impl/own/read_draw.hpp"
#include "impl/own/read_texels.hpp"
#include "impl/own/sources.hpp"
#include "impl/own/unity/pass_state.hpp"

namespace gsb::fuzz {
namespace {

void promise(bool kept, const char* what) {
  if (!kept) throw std::logic_error(what);
}

void check_values(const Parameter& parameter, const std::vector<double>& values) {
  promise(!values.empty(), "a sweep has a value");
  promise(std::ranges::adjacent_find(values, std::greater_equal{}) == values.end(), "a sweep climbs");
  for (const double value : values) {
    promise(value >= parameter.min && value <= parameter.max, "values are in range");
    promise(parameter.type == ParameterType::Float || value == std::floor(value), "integers are whole");
  }
}

void check_grids(const Effect& effect, const std::vector<Grid>& grids) {
  promise(!grids.empty(), "there is something to run");
  for (const Grid& grid : grids) {
    for (const Axis& axis : grid) check_values(effect.parameter(axis.name), axis.values);
  }
}

void text(std::string_view bytes) {
  const std::string decoded = decode_text(bytes, "file");
  promise(is_utf8(decoded) || !is_utf8(bytes), "UTF-8 stays valid");
  promise(is_utf8(valid_utf8(decoded)), "any text can be made valid");
  promise(decoded.find_first_of(std::string("\r\0", 2)) == std::string::npos, "decoded text has no CR or NUL");
}

// The first byte chooses the parameter's type.
void sweep(std::string_view bytes) {
  const bool whole = !bytes.empty() && bytes[0] == 'i';
  const Parameter parameter{"n", "", whole ? ParameterType::Int : ParameterType::Float, {}, 0, -1e8, 1e8, {}};
  const std::vector<double> values = parse_values(parameter, std::string(bytes.substr(bytes.empty() ? 0 : 1)));
  check_values(parameter, values);
  for (const double value : {values.front(), values.back()})
    promise(parse_values(parameter, spell_value(parameter, value)) == std::vector{value}, "a value reads as spelt");
}

void manifest(std::string_view bytes) {
  const Effect effect = parse_manifest(decode_text(bytes, "effect.json"), "effect.json");
  for (const Parameter& parameter : effect.parameters) check_values(parameter, {parameter.initial});
  check_grids(effect, effect.sweep);
}

void suite(std::string_view bytes) {
  const Suite parsed = parse_suite(decode_text(bytes, "suite.json"), "no-such-folder/suite.json");
  promise(!parsed.sweeps.empty(), "a suite has a sweep");
  for (const Sweep& each : parsed.sweeps) {
    promise(!each.sizes.empty() && !each.techniques.empty(), "a sweep has a size and a technique");
    check_grids(*each.effect, each.grids);
  }
}

// A form feed separates the files "a", "b" and so on, which may include each other.
ReadText files_in(std::string_view bytes) {
  return [files = split(bytes, '\f')](const std::string& name) {
    const size_t index = name.size() == 1 ? static_cast<size_t>(name[0] - 'a') : files.size();
    if (index >= files.size()) throw InputError("{}: no such file", name);
    return decode_text(files[index], name);
  };
}

void includes(std::string_view bytes) {
  GlslOptions options;
  options.read = files_in(bytes);
  const Glsl source = preprocess("a", options);
  promise(std::ranges::all_of(glsl_text(source), [](char c) { return (c & 0x80) == 0; }), "GLSL is ASCII");
  promise(std::ranges::none_of(source, [](const GlslLine& line) { return line.file.empty(); }), "lines have a file");
  locate_messages(std::string(bytes), source);
}

// An engine's sections and includes, as if the preprocessor reached the first hundred of those.
void loader(std::string_view bytes) {
  const compiler::Source source{.files = {"a"}, .include_folders = {"."}, .ignored = {"name"}};
  compiler::Includes files(source, compiler::Stage::Geometry, files_in(bytes), false);
  std::string text = files.first_text();
  constexpr std::string_view mark = "\n\n#include \"";
  size_t at = 0;
  for (int entered = 0; entered < 100 && (at = text.find(mark, at)) != std::string::npos; ++entered) {
    at += mark.size();
    if (const std::optional<double> ticket = parse_number(text.substr(at, text.find('"', at) - at)))
      text += "\n" + files.enter(static_cast<size_t>(*ticket));
  }
  promise(lower(glsl_code(files.joined(text))).find("#version") != std::string::npos, "a stage has a version");
}

// What is done to an author's GLSL once it is preprocessed. The first line is its version.
void glsl(std::string_view bytes) {
  const Glsl text = glsl_lines("#version " + to_ascii(decode_text(bytes, "a")), "a");
  for (const compiler::Stage stage : {compiler::Stage::Vertex, compiler::Stage::Geometry, compiler::Stage::Fragment}) {
    compiler::why_upgrade_is_needed(text, {});
    Glsl upgraded = compiler::upgrade(text, stage, {});
    compiler::fix_subroutines(upgraded, {});
    compiler::with_loops_watched(upgraded, stage);
    promise(!upgraded.empty(), "an upgrade has a text");
  }
}

// The reader of the code that is tidied to be taken home.
void functions(std::string_view bytes) {
  const tidy::Unit unit(glsl_lines(to_ascii(decode_text(bytes, "a")), "a"), true);
  const Glsl printed = unit.text();
  promise(tokenize(printed).empty() == unit.syntax.tokens.empty(), "code stays code");
  (void)tidy::Unit(printed, true).calls();
}

// All of a manifest of own shaders that needs no compiler. Its files are those of a stored capture.
void own_manifest(std::string_view bytes) {
  const JsonNode root = JsonNode::parse(decode_text(bytes, "effect.json"), "effect.json");
  promise(read_sources(root.at("shaders"), {"", InputFiles::of({})}).size() >= 2, "a program has two stages");
  Effect effect;
  read_common_keys(root, effect);
  const std::string folder = GSBENCH_CORPUS "/../../fixtures/effect-format-1-capture/";
  DataFiles files({folder, InputFiles::within(folder)}, effect);
  for (const char* section : {"inputs", "uniforms", "buffers"}) {
    const std::optional<JsonNode> feeds = root.find(section);
    for (const auto& [name, node] : feeds ? feeds->members() : std::vector<std::pair<std::string, JsonNode>>()) {
      if (read_feed(node, section, effect.parameters).kind == Feed::Texture) read_texture(node.at("texture"), files);
    }
  }
  if (const auto node = root.find("draw")) read_draw(*node, files, effect);
  promise(!effect.draw || effect.draw->primitives > 0, "a draw draws something");
  if (const auto node = root.find("state")) effect.state = read_state(*node);
  if (const auto node = root.find("scene")) read_staging(*node, effect.staging.axes);
  if (const auto node = root.find("framebuffer")) {
    read_framebuffer(*node, files, effect);
    place_viewports(*node, effect.framebuffer->size, effect.state);
  }
  if (const auto node = root.find("capture")) read_capture(*node, files, effect);
}

void shaderlab(std::string_view bytes) {
  const compiler::hlsl::ShaderLab shader(decode_text(bytes, "a.shader"), "a.shader");
  const compiler::hlsl::Pass& pass = shader.choose("");
  promise(!pass.code.empty() && pass.code.back().end <= shader.text.size(), "a chosen pass has code");
  state_of_pass(pass, {});
}

// All that is gsbench's own between the preprocessor and the compiler.
void hlsl(std::string_view bytes) {
  namespace hlsl = compiler::hlsl;
  const compiler::Source source{.files = {"a.fx"}, .language = compiler::SourceLanguage::Hlsl};
  hlsl::EntryFinder finder;
  std::vector<hlsl::ReadStage> stages;
  for (const compiler::Stage stage : {compiler::Stage::Geometry, compiler::Stage::Vertex, compiler::Stage::Fragment}) {
    auto unit = std::make_unique<hlsl::Unit>(glsl_lines(decode_text(bytes, "a.fx") + "\n;", "a.fx"));
    if (std::optional<hlsl::Signature> entry = finder.find(*unit, source, stage))
      stages.insert(stage == compiler::Stage::Vertex ? stages.begin() : stages.end(),
                    {stage, std::move(unit), std::move(*entry)});
  }
  const hlsl::Linked linked = hlsl::link(stages, source);
  promise(linked.texts.size() == stages.size(), "each stage has a text");
  for (const Glsl& text : linked.texts) hlsl::typed::explicit_hlsl(text, {});
}

template <MeshFile (*Read)(std::string_view, const std::string&)>
void mesh(std::string_view bytes) {
  const Mesh merged = merge_parts(Read(bytes, "mesh"), "mesh").mesh;
  promise(!merged.vertices.empty(), "an accepted mesh has vertices");
  promise(std::ranges::all_of(merged.indices, [&](uint32_t i) { return i < merged.vertices.size(); }),
          "indices are in range");
  promise(merged.diagonals.empty() || merged.diagonals.size() == merged.triangles(), "each triangle has its diagonals");
}

void gltf(std::string_view bytes) {
  promise(!clean_gltf(bytes, "no-such-folder/mesh").files.empty(), "an accepted glTF has content");
}

// A form feed separates the package's relationships, its model "a", and the further ones.
MeshFile read_unpacked_3mf(std::string_view bytes, const std::string& file) {
  const std::vector<std::string> files = split(bytes, '\f');
  return read_3mf_package(
      [&](const std::string& name) -> std::optional<std::string> {
        const size_t index = name == "_rels/.rels" ? 0 : (name.size() == 1 ? static_cast<size_t>(name[0] - '`') : 99);
        return index < files.size() ? std::optional(files[index]) : std::nullopt;
      },
      file);
}

void collada(std::string_view bytes) {
  promise(!clean_collada(bytes, "mesh").files.empty(), "an accepted Collada file has content");
}

template <void (*Parse)(std::string_view)>
bool accepts(std::string_view bytes) {
  try {
    Parse(bytes);
    return true;
  } catch (const InputError& error) {
    promise(*error.what() != '\0', "a refusal says why");
    return false;
  }
}

}  // namespace

const std::map<std::string, Parser>& parsers() {
  static const std::map<std::string, Parser> table{{"text", accepts<text>},
                                                   {"sweep", accepts<sweep>},
                                                   {"manifest", accepts<manifest>},
                                                   {"suite", accepts<suite>},
                                                   {"includes", accepts<includes>},
                                                   {"obj", accepts<mesh<read_obj>>},
                                                   {"ply", accepts<mesh<read_ply>>},
                                                   {"stl", accepts<mesh<read_stl>>},
                                                   {"off", accepts<mesh<read_off>>},
                                                   {"fbx", accepts<mesh<read_fbx>>},
                                                   {"gltf", accepts<gltf>},
                                                   {"shaderlab", accepts<shaderlab>},
                                                   {"hlsl", accepts<hlsl>},
                                                   {"loader", accepts<loader>},
                                                   {"glsl", accepts<glsl>},
                                                   {"functions", accepts<functions>},
                                                   {"own-manifest", accepts<own_manifest>},
                                                   {"3mf", accepts<mesh<read_unpacked_3mf>>},
                                                   {"collada", accepts<collada>}};
  return table;
}

}  // namespace gsb::fuzz
