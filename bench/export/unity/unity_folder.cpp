#include "bench/export/unity/unity_folder.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "bench/export/unity/check.hpp"
#include "bench/export/unity/proof.hpp"
#include "bench/export/unity/stage_tests.hpp"
#include "bench/export/unity/stages.hpp"
#include "bench/export/unity/words.hpp"
#include "impl/base/text.hpp"

namespace gsb::unity {
namespace {

std::string where(const Rewrite& rewrite, const PassStudy& study, const std::string& keywords) {
  return markdown_text(title_of(rewrite, study.engine->shader, study.pass())) + keywords;
}

// Nothing unless `check` finds a difference, or fails.
std::string fault_in(const std::string& place, const std::function<std::string()>& check) {
  std::string difference;
  try {
    difference = check();
  } catch (const ContextLost&) {
    throw;
  } catch (const Error& error) {
    difference = error.what();
  }
  return difference.empty() ? "" : place + ": " + difference;
}

// Nothing if every variant that has a scene verifies.
std::string fault_of(const Rewrite& rewrite, size_t number, const Written& written) {
  const PassStudy& study = rewrite.studies[number];
  for (const Variant& variant : study.variants) {
    if (!variant.scene) continue;
    std::string fault = fault_in(where(rewrite, study, variant.words), [&] {
      const Replay replay(*variant.scene, rewrite, rewrite.forms[number], ReadBack(rewrite, number, variant, written));
      return difference_from_original(*variant.scene, replay, rewrite.forms[number]);
    });
    if (!fault.empty()) return fault;
  }
  return "";
}

// That form leaves the draw to the author, and any other would draw every instance as the first.
void keep_only_in_place(const PassStudy& study, std::vector<PassForm>& forms) {
  std::erase_if(forms, [](const PassForm& each) { return each.kind != PassForm::InPlace; });
  if (forms.empty())
    throw InputError(
        "{}: the pass reads SV_InstanceID, and gsbench's script for Unity draws one instance; try --language hlsl",
        study.variants[0].geometry().place);
}

// The script makes one buffer of primitives for all passes.
void require_one_input(const Rewrite& rewrite) {
  for (size_t i = 1; i < rewrite.studies.size(); ++i) {
    const hlsl::Signature& own = rewrite.studies[i].variants[0].geometry();
    const hlsl::Signature& main = rewrite.studies[0].variants[0].geometry();
    if (rewrite.forms[i].draw > 0 && own.input_vertices != main.input_vertices)
      throw InputError(
          "{}: it takes a {} where {} takes a {}, and gsbench's script feeds all passes alike; put them in separate "
          "shaders",
          own.place, own.primitive, rewrite.main.pass.title(), main.primitive);
  }
}

// A compute shader runs once for all lights and cameras.
void require_no_lighting_keywords(const PassStudy& study) {
  for (const Switch& each : study.reaching) {
    if (each.origin == Switch::Lighting)
      throw InputError(
          "{}: its geometry depends on {}, which Unity does not set for a compute shader; use --technique pulling",
          study.pass().place, fmt::join(each.set.keywords, " or "));
  }
}

void choose_forms(Rewrite& rewrite, bool computes) {
  std::vector<std::vector<PassForm>> candidates;
  for (const PassStudy& study : rewrite.studies) {
    candidates.push_back(forms_for(study, computes && candidates.empty()));
    if (std::ranges::any_of(study.variants, &Variant::reads_instance)) keep_only_in_place(study, candidates.back());
    rewrite.forms.push_back(candidates.back().back());
  }
  for (size_t i = 0; i < candidates.size(); ++i) {
    for (const PassForm& form : candidates[i]) {
      rewrite.forms[i] = form;
      rewrite.number_draws();
      if (&form == &candidates[i].back()) break;
      const Written written = write_shaders(rewrite);
      if ((form.turn == 0 || skipping_is_proved(rewrite, i, written)) && fault_of(rewrite, i, written).empty()) break;
    }
  }
  require_one_input(rewrite);
  if (rewrite.forms[0].is_computed) require_no_lighting_keywords(rewrite.studies[0]);
}

// The passes share their files, so what is handed over is checked as a whole. Returns how many materials were compared.
size_t verify(const Asked& asked, const Rewrite& rewrite, const Written& written) {
  size_t materials = 0;
  for (size_t i = 0; i < rewrite.studies.size(); ++i) {
    const Variant& usual = rewrite.studies[i].variants[0];
    std::string fault = fault_of(rewrite, i, written);
    if (fault.empty() && usual.scene) {
      fault = fault_in(where(rewrite, rewrite.studies[i], ""), [&] {
        const MaterialsCheck check = check_other_materials(asked, rewrite, i, ReadBack(rewrite, i, usual, written));
        materials += check.materials;
        return check.difference;
      });
    }
    if (!fault.empty())
      throw DriverError("nothing was written, since the replacement does not verify in {}{}", fault,
                        written.compute.empty() ? "" : "\nTry --technique pulling.");
  }
  return materials;
}

std::vector<std::string> unverified_in(const Rewrite& rewrite) {
  std::vector<std::string> all;
  for (const PassStudy& study : rewrite.studies) {
    for (const Variant& variant : study.variants) {
      if (!variant.why_no_scene.empty())
        all.push_back(where(rewrite, study, variant.words) + ", which gsbench cannot draw");
      if (variant.scene && variant.scene->expected_primitives == 0)
        all.push_back(where(rewrite, study, variant.words) + ", which emits nothing here");
    }
    for (const std::string& keywords : study.unread)
      all.push_back(where(rewrite, study, keywords) + ", which gsbench cannot read");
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
  Rewrite rewrite{main, hlsl::find_used_shaders(main.shader, sources[0].reader->folder(), *sources[0].reader)};
  rewrite.studies.emplace_back(asked, main.shader.file, main.pass.number);
  const Variant& usual = rewrite.studies[0].variants[0];
  if (!usual.scene) throw InputError("{}", usual.why_no_scene);
  if (usual.scene->expected_primitives == 0)
    throw InputError(
        "{}: it emits nothing with these values, so no replacement can be verified; --set those that `new` named",
        main.shader.file);
  for (const hlsl::ShaderLab* shader : rewrite.shaders()) {
    for (const hlsl::Pass& pass : shader->passes) {
      if (&pass != &main.pass && !pass.entry("geometry").empty())
        rewrite.studies.emplace_back(asked, shader->file, pass.number);
    }
  }
  require_mergeable_stages(rewrite);
  rewrite.attributes = attributes_read(rewrite.studies);
  choose_forms(rewrite, technique.family == Family::Compute);
  const Api* api = asked.device.limits.api;
  if (api != nullptr && !rewrite.draws().empty() && !api->guaranteed.contains(Need::VertexStorage))
    throw InputError(
        "gsbench's script for Unity needs structured buffers in a vertex shader, which {} does not guarantee",
        api->title);

  const Written written = write_shaders(rewrite);
  const size_t materials = verify(asked, rewrite, written);
  const ReadBack read(rewrite, 0, rewrite.studies[0].variants[0], written);
  Folder folder{written.files, {}, {}};
  for (const auto& [file, path] : written.shaders) folder.shaders.push_back(path);
  if (!written.compute.empty()) folder.shaders.push_back(written.compute);
  add_script_and_readme({rewrite, written, read, technique, materials, unverified_in(rewrite),
                         find_pace(asked, rewrite, read, technique), asked.is_software},
                        folder);
  return folder;
}

}  // namespace gsb::unity
