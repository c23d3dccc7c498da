#include "impl/compiler/compiler.hpp"

#include <algorithm>
#include <array>
#include <memory>
#include <set>

#include "impl/base/text.hpp"
#include "impl/compiler/front/declarations.hpp"
#include "impl/compiler/front/interface.hpp"
#include "impl/compiler/front/upgrade.hpp"
#include "impl/compiler/front/variables.hpp"
#include "impl/compiler/front/watch.hpp"
#include "impl/compiler/list_emissions.hpp"
#include "impl/compiler/translate.hpp"

namespace gsb::compiler {
namespace {

void read_layout(const Module& geometry, Compiled& compiled) {
  read_primitives(geometry, compiled.expansion);
  compiled.max_vertices = geometry.get_execution_mode_argument(spv::ExecutionModeOutputVertices);
  compiled.invocations = std::max(1U, geometry.get_execution_mode_argument(spv::ExecutionModeInvocations));
  compiled.writes_layer = uses_built_in(geometry, spv::StorageClassOutput, "gl_Layer");
  compiled.writes_viewport = uses_built_in(geometry, spv::StorageClassOutput, "gl_ViewportIndex");
  compiled.reads_primitive_id = uses_built_in(geometry, spv::StorageClassInput, "gl_PrimitiveID");
}

// The preprocessor has left no #if, so the declaration can follow the last directive that must come before any code.
Glsl with_primitive_id_varying(const StageCode& fragment, bool is_upgraded) {
  std::string text = with_words_replaced(glsl_text(is_upgraded ? fragment.upgraded : fragment.expanded),
                                         {{"gl_PrimitiveID", primitive_id_varying}});
  const size_t extension = text.rfind("#extension");
  text.insert(text.find('\n', extension != std::string::npos ? extension : text.find("#version")) + 1,
              fmt::format("flat in int {};\n", primitive_id_varying));
  return glsl_lines(text, fragment.text[0].file);
}

// Mesa's software geometry stage reads memory that it never set, unless the shader has a call that ends a strip or
// emits.
void end_a_strip(const StageCode& geometry, Compiled& compiled) {
  if (geometry.upgraded.empty()) return;
  Glsl text =
      with_text(geometry.upgraded, with_words_replaced(glsl_text(geometry.upgraded), {{"main", "gsb_idle_main"}}));
  text.push_back({"void main() { gsb_idle_main(); EndPrimitive(); }", text.back().file, text.back().number});
  compiled.stages[1].glsl = text;
  compiled.stages[1].watched = with_loops_watched(text, Stage::Geometry);
  compiled.why_cross_compiled = "it can reach no EmitVertex, and Mesa crashes on such a shader without an EndPrimitive";
}

}  // namespace

Compiled compile(const Request& request, const ReadBytes& read, const Progress& progress) {
  Compiled compiled;
  Expansion& expansion = compiled.expansion;
  Program program = read_program(request, read, progress, compiled);
  compiled.aliases = program.aliases;
  compiled.variables = list_variables(program);
  if (progress) progress("");
  const std::vector<StageCode>& codes = program.codes;
  auto& [vertex, geometry, fragment] = program.modules;
  if (codes.size() == 2) {
    const auto empty_shader = [](const std::string& /*file*/) { return "#version 450\nvoid main() {}\n"; };
    fragment = std::make_unique<Module>(compile_stage({{"none"}}, Stage::Fragment, {}, empty_shader).spirv);
  }
  expansion.own_resources = expansion.clip_space = expansion.spells_out_pattern = true;
  expansion.layer_by_element = false;
  if (codes.size() > 2) expansion.fragment = compiled.stages[2].glsl;
  if (fragment && uses_built_in(*fragment, spv::StorageClassInput, "gl_PrimitiveID"))
    expansion.fragment = with_primitive_id_varying(codes[2], request.upgrades || !codes[2].why_upgrade.empty());
  if (geometry) {
    read_layout(*geometry, compiled);
  } else if (const std::vector<uint32_t> layout = compile_layout_alone(codes[1]); !layout.empty()) {
    read_layout(Module(layout), compiled);
  } else {
    compiled.invocations = 0;
  }
  try {
    if (!vertex || !geometry) throw Unsupported("glslang refuses them: {}", codes[vertex ? 1 : 0].errors);
    if (request.lists_emissions) {
      list_emissions(request, read, program, compiled);
    } else {
      translate(request, program, compiled);
    }
    if (!compiled.can_emit) end_a_strip(codes[1], compiled);
  } catch (const Unsupported& error) {
    expansion.unusable = fmt::format("the shaders cannot be translated: {}", error.what());
  }
  return compiled;
}

}  // namespace gsb::compiler
