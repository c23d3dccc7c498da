#include "bench/export/unity/unity_folder.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "bench/export/unity/check.hpp"
#include "bench/export/unity/stages.hpp"
#include "bench/export/unity/words.hpp"
#include "impl/base/text.hpp"

namespace gsb::unity {
namespace {

std::string where(const PassStudy& study, const Variant& variant) {
  return markdown_text(study.pass().title()) +
         (variant.keyword.empty()
              ? ""
              : fmt::format(" with {} {}", variant.keyword, variant.condition.starts_with('!') ? "off" : "on"));
}

// Nothing if every variant that can be drawn verifies.
std::string fault_of(const Rewrite& rewrite, size_t number) {
  const Written written = write_shaders(rewrite);
  const PassStudy& study = rewrite.studies[number];
  for (const Variant& variant : study.variants) {
    if (!variant.scene) continue;
    std::string difference;
    try {
      const Replay replay(*variant.scene, rewrite, rewrite.forms[number], ReadBack(rewrite, number, variant, written));
      difference = difference_from_original(*variant.scene, replay, rewrite.forms[number]);
    } catch (const ContextLost&) {
      throw;
    } catch (const Error& error) {
      difference = error.what();
    }
    if (!difference.empty()) return where(study, variant) + ": " + difference;
  }
  return "";
}

bool has_instances(const PassStudy& study) {
  return std::ranges::any_of(
      study.variants, [](const Variant& each) { return each.scene && each.scene->model.effect->is_instanced(); });
}

// That form leaves the draw to the author, and any other would draw every instance as the first.
void keep_only_in_place(const PassStudy& study, std::vector<PassForm>& forms) {
  std::erase_if(forms, [](const PassForm& each) { return each.kind != PassForm::InPlace; });
  if (forms.empty())
    throw InputError(
        "{}: the pass reads SV_InstanceID, and gsbench's script for Unity draws one instance; try --language hlsl",
        study.variants[0].geometry().place);
}

void choose_forms(Rewrite& rewrite, bool computes) {
  std::vector<std::vector<PassForm>> candidates;
  for (const PassStudy& study : rewrite.studies) {
    candidates.push_back(forms_for(study, computes && candidates.empty()));
    if (has_instances(study)) keep_only_in_place(study, candidates.back());
    rewrite.forms.push_back(candidates.back().back());
  }
  for (size_t i = 0; i < candidates.size(); ++i) {
    for (const PassForm& form : candidates[i]) {
      rewrite.forms[i] = form;
      rewrite.number_draws();
      if (&form == &candidates[i].back() || fault_of(rewrite, i).empty()) break;
    }
  }
  // The passes share their files, so what is handed over is checked as a whole.
  for (size_t i = 0; i < candidates.size(); ++i) {
    if (const std::string fault = fault_of(rewrite, i); !fault.empty())
      throw DriverError("nothing was written, since the replacement does not verify in {}{}", fault,
                        computes ? "\nTry --technique pulling." : "");
  }
}

std::vector<std::string> unverified_in(const Rewrite& rewrite) {
  std::vector<std::string> all;
  for (const PassStudy& study : rewrite.studies) {
    for (const Variant& variant : study.variants) {
      if (!variant.scene) all.push_back(fmt::format("{}, which gsbench cannot draw", where(study, variant)));
      if (variant.scene && variant.scene->expected_primitives == 0)
        all.push_back(where(study, variant) + ", which emits nothing here");
    }
    for (const std::string& keyword : study.unread)
      all.push_back(
          fmt::format("{} with {} changed, which gsbench cannot read", markdown_text(study.pass().title()), keyword));
  }
  return all;
}

}  // namespace

Folder export_for_unity(const Asked& asked, const TechniqueInfo& technique) {
  if (technique.family != Family::Compute && technique.family != Family::VertexShader)
    throw InputError("--technique {}: gsbench writes no {} for Unity; name pulling or compute", technique.name,
                     family_name(technique.family));
  const std::vector<compiler::Source> sources =
      asked.effect->has_material ? asked.sources() : std::vector<compiler::Source>();
  if (sources.empty())
    throw InputError("--language unity rewrites a .shader, and {} was not made from one", asked.effect->name);
  const UnityEngine main(sources);
  Rewrite rewrite{main};
  rewrite.studies.emplace_back(asked, main.pass.number);
  const Variant& usual = rewrite.studies[0].variants[0];
  if (!usual.scene) throw InputError("{}", usual.why_no_scene);
  if (usual.scene->expected_primitives == 0)
    throw InputError(
        "{}: it emits nothing with these values, so no replacement can be verified; --set those that `new` named",
        main.shader.file);
  for (const hlsl::Pass& pass : main.shader.passes) {
    if (&pass != &main.pass && !pass.entry("geometry").empty()) rewrite.studies.emplace_back(asked, pass.number);
  }
  rewrite.attributes = attributes_read(rewrite.studies);
  choose_forms(rewrite, technique.family == Family::Compute);
  const Api* api = asked.device.limits.api;
  if (api != nullptr && !rewrite.draws().empty() && !api->guaranteed.contains(Need::VertexStorage))
    throw InputError(
        "gsbench's script for Unity needs structured buffers in a vertex shader, which {} does not guarantee",
        api->title);

  const Written written = write_shaders(rewrite);
  const ReadBack read(rewrite, 0, rewrite.studies[0].variants[0], written);
  Folder folder{written.files, {written.shader}, {}};
  if (!written.compute.empty()) folder.shaders.push_back(written.compute);
  add_script_and_readme({rewrite, written, read, technique, unverified_in(rewrite),
                         find_pace(asked, rewrite, read, technique), asked.is_software},
                        folder);
  return folder;
}

}  // namespace gsb::unity
