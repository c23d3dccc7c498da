#include "bench/export/unity/proof.hpp"

#include <algorithm>

#include "bench/export/unity/stage_tests.hpp"
#include "bench/export/unity/stages.hpp"
#include "impl/compiler/process.hpp"

namespace gsb::unity {

bool skipping_is_proved(const Rewrite& rewrite, size_t number, const Written& written) {
  const PassStudy& study = rewrite.studies[number];
  // With every branch of its #ifs in, the function may have several loops, and then none was edited.
  const auto jumps = [](const auto& file) { return file.second.find(".Jump()") != std::string::npos; };
  if (std::ranges::none_of(written.files, jumps)) return false;
  const std::string& path = written.shaders.at(study.engine->shader.file);
  const size_t end = hlsl::ShaderLab(written.files.at(path), path).passes.at(study.pass().number).code.back().end;
  return std::ranges::all_of(study.variants, [&](const Variant& variant) {
    Written with_rival = written;
    with_rival.files.at(path).insert(
        end, fmt::format("\n#pragma vertex {}\n#pragma geometry {}\n{}", study.pass().entry("vertex"), rival_entry,
                         rival_stage(rewrite, number, variant)));
    compiler::Request request{
        .sources = variant.studied, .lists_emissions = true, .rival = with_rival.in_place_of(variant.studied)};
    for (compiler::Source& source : request.sources) source.reader = request.rival[0].reader;
    // The two stages are apart again, and each must see what it saw in the original.
    for (compiler::Source& source : request.rival) source.defines.erase(merged_stages_keyword);
    try {
      return compiler::compile_in_child(request)->emissions.rival_agrees;
    } catch (const InputError&) {
      return false;
    }
  });
}

}  // namespace gsb::unity
