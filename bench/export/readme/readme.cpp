#include "bench/export/readme/readme.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <regex>

#include "bench/export/language/bindings.hpp"
#include "impl/base/embedded.hpp"
#include "impl/base/text.hpp"

namespace gsb {
namespace {

std::string export_file(const std::string& name) {
  return std::string(embedded_files().at("shaders/export/" + name + ".md.in"));
}

std::string needs_text(const Technique& technique) {
  std::vector<std::string> needs;
  std::vector<std::string> apis;
  for (const Need need : technique.needs) needs.emplace_back(need_in_words(need));
  for (const Api& api : all_apis()) {
    if (std::ranges::includes(api.guaranteed, technique.needs)) apis.push_back(api.title);
  }
  std::string what = needs.empty() ? "It needs nothing beyond a vertex and a fragment shader."
                                   : fmt::format("It needs {}.", fmt::join(needs, "; "));
  if (apis.size() == all_apis().size()) return what;
  return what + (apis.empty() ? " No target of `--for` guarantees that."
                              : fmt::format(" These guarantee that: {}.", fmt::join(apis, ", ")));
}

std::string stock_rows(const Shipment& shipment) {
  std::string rows;
  for (const Stock& stock : shipment.frame.stocks) {
    const auto is_made_of_it = [&](const Stock& other) { return other.of == stock.name; };
    if ((stock.holds.empty() && stock.layout.empty()) ||
        (!stock.is_used && std::ranges::none_of(shipment.frame.stocks, is_made_of_it) && stock.name != "mesh_indices"))
      continue;
    const std::string holds = stock.holds.empty() && stock.kind == Stock::Room ? "what a dispatch writes" : stock.holds;
    rows += fmt::format("| `{}` | {}{}{} |\n", stock.name, holds, holds.empty() || stock.layout.empty() ? "" : ", ",
                        stock.layout);
  }
  return rows;
}

// The lines that a condition in brackets heads stay only if it holds, and a table's rows only for what the code uses.
std::string relevant(const std::string& text, const std::string& code, const std::string& shaders) {
  std::string kept;
  for (std::string_view rest = text; !rest.empty();) {
    std::string_view line = take_line(rest);
    if (line.starts_with("[if ")) {
      const size_t end = line.find("] ");
      const std::vector<std::string_view> words = words_in(line.substr(4, end - 4));
      if (std::ranges::none_of(words,
                               [&](std::string_view word) { return (code + shaders).find(word) != std::string::npos; }))
        continue;
      line.remove_prefix(end + 2);
    } else if (line.starts_with("| `")) {
      const std::vector<std::string_view> names = words_in(line.substr(0, line.find(" | ")));
      if (std::ranges::none_of(
              names, [&](std::string_view name) { return code.find(std::string(name) + "(") != std::string::npos; }))
        continue;
    }
    kept.append(line).append("\n");
  }
  return kept;
}

}  // namespace

std::string readme_of(const Shipment& shipment, const Technique& technique, const std::string& title,
                      std::vector<std::string> remarks) {
  const Language language = shipment.language;
  const std::string api = std::array{"opengl", "opengl", "vulkan", "d3d11", "metal"}.at(language.kind);
  Calls calls = language.is_opengls() ? opengl_calls(shipment) : other_calls(shipment, api);
  const Layers layers = shipment.scene.model.layers;
  const Size size = shipment.scene.target().size();
  calls.once = fmt::format("auto target = make_target(\"{}\", {}, {}, {});\n{}\n{}",
                           !layers.several() ? "2D" : (layers.kind == Layers::Cube ? "cube" : "array"), size.width,
                           size.height, layers.count, stock_lines(shipment, calls.frame), calls.once);
  std::string shaders = language.kind == Language::Essl ? "is_es " : "";
  for (const FrameProgram& program : shipment.frame.programs) {
    for (const ShaderSource& shader : program.source.shaders)
      shaders += std::regex_replace(glsl_code(shader.glsl), std::regex(R"(gl_FragCoord\.[xzw]\b)"), "");
  }
  const Effect& effect = shipment.effect();
  if (effect.is_top_down()) shaders = language.kind == Language::Essl ? "is_es " : "";  // its rows need no word
  const bool is_vulkans = effect.written_for == WrittenFor::Vulkan && language.kind == Language::Vulkan &&
                          effect.has_y_down() == viewport_turns_y(shipment.scene.model, language);
  shaders = is_vulkans ? "is_vulkans " : shaders + "not_vulkans ";
  if (!effect.is_top_down() && !is_vulkans) shaders += effect.has_y_down() ? "is_cube " : "is_upright ";
  if (language.is_opengls() == effect.state.depth_zero_to_one && !language.has_clip_control())
    shaders += "moves_depth ";
  if (shipment.scene.model.moves_provoking_vertex) shaders += "moves_provoking ";
  if (!kept_bindings(shipment.scene.model, language).by_name.empty()) shaders += "keeps_bindings ";
  if (effect.written_for == WrittenFor::Direct3D) shaders += "is_direct3ds ";
  const std::string code = calls.once + calls.before + calls.frame;
  const std::string differences = language.is_opengls() ? "" : export_file("conventions");
  const std::string rest = relevant(differences + export_file(api) + export_file("helpers"), code, shaders);
  remarks.insert(remarks.begin(), needs_text(technique));
  return fmt::format(fmt::runtime(export_file("README")), fmt::arg("name", markdown_text(title)),
                     fmt::arg("form", technique.form), fmt::arg("language", language.title()),
                     fmt::arg("remarks", fmt::format("- {}", fmt::join(remarks, "\n- "))),
                     fmt::arg("stocks", stock_rows(shipment)), fmt::arg("once", calls.once),
                     fmt::arg("before", calls.before), fmt::arg("frame", calls.frame), fmt::arg("rest", rest));
}

}  // namespace gsb
