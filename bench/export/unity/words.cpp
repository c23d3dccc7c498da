#include "bench/export/unity/words.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "bench/export/unity/export_names.hpp"
#include "bench/export/unity/stages.hpp"
#include "impl/base/embedded.hpp"
#include "impl/base/text.hpp"

namespace gsb::unity {
namespace {

// Lines from "//#NAME" to "//#end" stay only if `sections` has NAME, and each @NAME@ is replaced.
std::string filled(const std::string& file, const std::set<std::string>& sections,
                   const std::map<std::string, std::string>& values) {
  std::string text;
  bool is_kept = true;
  for (std::string_view rest = embedded_files().at("shaders/export/unity/" + file); !rest.empty();) {
    const std::string_view line = take_line(rest);
    if (line.starts_with("//#")) is_kept = line == "//#end" || sections.contains(std::string(line.substr(3)));
    if (!is_kept || line.starts_with("//#")) continue;
    size_t at = 0;
    for (size_t open = 0; (open = line.find('@', at)) != std::string_view::npos;) {
      const size_t close = line.find('@', open + 1);
      text += std::string(line.substr(at, open - at)) + values.at(std::string(line.substr(open + 1, close - open - 1)));
      at = close + 1;
    }
    text += std::string(line.substr(at)) + "\n";
  }
  return text;
}

std::string draw_in_script(const PassForm& form) {
  return fmt::format("new Draw(MeshTopology.{}, {}, {}{})",
                     std::array{"Points", "Lines", "Triangles"}.at(vertices_in(form.output) - 1), form.corners,
                     form.copies,
                     form.pattern.empty() ? "" : fmt::format(", new[] {{ {} }}", fmt::join(form.pattern, ", ")));
}

// What the compute shader reads, with its GLSL type.
std::map<std::string, std::string> kernel_uniforms(const ReadBack& read) {
  std::map<std::string, std::string> all;
  for (const GlslLine& line : read.compute ? read.compute->glsl : Glsl()) {
    const std::vector<std::string_view> words = words_in(line.text);
    if (words.size() > 2 && words[0] == "uniform") all.emplace(words[2], words[1]);
    if (const auto buffer = std::ranges::find(words, "buffer");
        line.text.starts_with("layout") && buffer + 1 < words.end())
      all.emplace(buffer[1], "buffer");
  }
  std::erase_if(all, [](const auto& each) {
    return each.first.starts_with("_Gsb") || std::ranges::count(variables_of_script(), each.first) > 0;
  });
  return all;
}

std::string code_list(const std::vector<std::string>& names) { return fmt::format("`{}`", fmt::join(names, "`, `")); }

std::string pace_words(const Outcome& outcome) {
  const Pace& pace = outcome.pace;
  if (pace.written == 0) return "This code could not be timed here.";
  std::string text =
      fmt::format("Under OpenGL here, this code ran at {:.2f} times the geometry shader's speed", pace.written);
  if (pace.timed > 0)
    text += fmt::format(", and `{}` as `gsbench run` draws it at {:.2f}", outcome.technique.name, pace.timed);
  text += fmt::format(": a rough figure, for geometry alone on {} generated primitives.", with_commas(pace.primitives));
  if (pace.written * 1.3 < pace.timed)
    text += fmt::format(" SO THE DECISION'S SPEED DOES NOT HOLD FOR THIS CODE.{}",
                        outcome.rewrite.forms[0].is_computed
                            ? ""
                            : " Try `--technique compute`, which runs your function once for each primitive.");
  return outcome.is_software ? text + " That was a software renderer, and says nothing about a GPU." : text;
}

std::vector<std::string> remarks_on(const Outcome& outcome, const std::vector<std::string>& unset) {
  const Rewrite& rewrite = outcome.rewrite;
  std::vector<std::string> remarks{pace_words(outcome)};
  bool has_flat = false;
  bool excludes = false;
  for (size_t i = 0; i < rewrite.studies.size(); ++i) {
    const Variant& usual = rewrite.studies[i].variants[0];
    has_flat |= std::ranges::any_of(usual.geometry().outputs, [](const hlsl::Channel& each) {
      return each.scalar != "float" || each.interpolation.starts_with("nointerpolation");
    });
    excludes |= rewrite.studies[i].pass().pragmas.contains("exclude_renderers") ||
                rewrite.studies[i].pass().pragmas.contains("only_renderers");
  }
  for (const std::string& use : rewrite.used.missing)
    remarks.push_back(
        fmt::format("WARNING: {} was not followed, and keeps any geometry stage that it has. Put that .shader in the "
                    "effect's folder, and export again.",
                    markdown_code(use)));
  for (const PassStudy& study : rewrite.studies) {
    if (study.has_too_many)
      remarks.push_back(
          fmt::format("Too many combinations of keywords reach the geometry of {} to prove a faster form for each. "
                      "Remove the pragmas of those that you do not use.",
                      markdown_text(title_of(rewrite, study.engine->shader, study.pass()))));
  }
  if (!outcome.unverified.empty())
    remarks.push_back(fmt::format("NOT VERIFIED: {}.", fmt::join(outcome.unverified, "; ")));
  if (!unset.empty())
    remarks.push_back(fmt::format(
        "The compute shader also reads {}, which you must set in the component's `BeforeDispatch`.", code_list(unset)));
  if (excludes)
    remarks.emplace_back(
        "Your `#pragma exclude_renderers` or `only_renderers` is still there, and may shut out the platform that you "
        "want.");
  if (has_flat && !rewrite.draws().empty())
    remarks.emplace_back(
        "Values that are not interpolated come from the same vertex as before on Direct3D, Metal and Vulkan. On OpenGL "
        "they may come from another.");
  if (rewrite.forms[0].output == Topology::Points)
    remarks.emplace_back("Metal and Vulkan draw points only if your output struct has a `PSIZE`.");
  return remarks;
}

std::string fate_of(const Rewrite& rewrite, const hlsl::ShaderUse& use) {
  if (rewrite.follows(use)) return "now names the rewritten shader";
  return rewrite.used.missing.contains(use.title()) ? "NOT FOLLOWED" : "as it was";
}

// Its rows.
std::string table_of_passes(const Rewrite& rewrite) {
  std::string rows;
  for (const hlsl::ShaderLab* shader : rewrite.shaders()) {
    for (const hlsl::Pass& pass : shader->passes) {
      std::string fate = "as it was";
      if (const std::optional<size_t> study = rewrite.study_of(*shader, pass)) fate = rewrite.forms[*study].words();
      if (pass.use) fate = markdown_text(pass.use->title()) + ", " + fate_of(rewrite, *pass.use);
      rows += fmt::format("\n| {} | {} |", markdown_text(title_of(rewrite, *shader, pass)), fate);
    }
    for (const hlsl::ShaderUse& use : shader->uses) {
      if (use.pass.empty()) rows += fmt::format("\n| {} | {} |", markdown_text(use.title()), fate_of(rewrite, use));
    }
  }
  return rows;
}

}  // namespace

std::string title_of(const Rewrite& rewrite, const hlsl::ShaderLab& shader, const hlsl::Pass& pass) {
  std::set<size_t> subshaders;
  for (const hlsl::Pass& each : shader.passes) subshaders.insert(each.subshader);
  std::string title = pass.title();
  if (subshaders.size() > 1)
    title += fmt::format(" in SubShader {}", std::distance(subshaders.begin(), subshaders.find(pass.subshader)));
  return shader.file == rewrite.main.shader.file ? title : title + " of " + shader.spelt_name();
}

void add_script_and_readme(const Outcome& outcome, Folder& folder) {
  const Rewrite& rewrite = outcome.rewrite;
  const hlsl::ShaderLab& shader = rewrite.main.shader;
  std::vector<std::string> attributes;
  for (const std::string& each : rewrite.attributes)
    attributes.push_back("VertexAttribute." + (each.starts_with("TEX") ? "TexCoord" + each.substr(8)
                                                                       : each.substr(0, 1) + lower(each.substr(1))));
  std::vector<std::string> draws;
  for (const PassForm* form : rewrite.draws()) draws.push_back(draw_in_script(*form));
  std::vector<std::string> integers;
  std::vector<std::string> unset;
  for (const auto& uniform : kernel_uniforms(outcome.main_pass)) {
    const std::string name =
        authors_name(uniform.first, rewrite.studies[0].variants[0].scene->model.effect->original.value().aliases);
    const auto is_its = [&](const hlsl::Property& each) {
      return name == each.name || name == each.name + "_ST" || name == each.name + "_TexelSize";
    };
    if (std::ranges::none_of(shader.properties, is_its)) unset.push_back(name);
    if (uniform.second.ends_with("int")) integers.push_back("\"" + name + "\"");
  }
  folder.remarks = remarks_on(outcome, unset);
  std::string remarks;
  for (const std::string& each : folder.remarks) remarks += "\n- " + each;
  const ExportNames names(shader);
  const std::map<std::string, std::string> values{
      {"CLASS", names.component},
      {"ID", names.id},
      {"INPUT_VERTICES", std::to_string(rewrite.studies[0].variants[0].geometry().input_vertices)},
      {"ATTRIBUTES", fmt::format("{}", fmt::join(attributes, ", "))},
      {"DRAWS", fmt::format("{}", fmt::join(draws, ", "))},
      {"KEEPS_RENDERER", rewrite.keeps_renderer() ? "true" : "false"},
      {"OUTPUT_VECTORS", std::to_string(stored_vectors(rewrite))},
      {"INTEGERS", fmt::format("{}", fmt::join(integers, ", "))},
      {"NAME", markdown_code(shader.spelt_name() + names.shader_suffix)},
      {"COMPUTE", markdown_code(outcome.written.compute)},
      {"PASSES", table_of_passes(rewrite)},
      {"MATERIALS", std::to_string(outcome.materials)},
      {"REMARKS", remarks}};
  std::set<std::string> sections{draws.empty() ? "plain" : "script"};
  if (!draws.empty()) sections.insert(attributes.empty() ? "procedural" : "mesh");
  if (!outcome.written.compute.empty()) sections.insert("compute");
  if (!draws.empty()) folder.files[names.component + ".cs"] = filled("Drawer.cs.in", sections, values);
  folder.files["README.md"] = filled("README.md.in", sections, values);
  folder.remarks.emplace_back("None of this has run in Unity.");
}

}  // namespace gsb::unity
