#include "impl/compiler/front/front_end.hpp"

#include <algorithm>
#include <regex>

#include "impl/base/error.hpp"
#include "impl/base/text.hpp"
#include "impl/compiler/front/glslang.hpp"
#include "impl/compiler/front/includes.hpp"
#include "impl/compiler/front/subroutines.hpp"
#include "impl/compiler/front/upgrade.hpp"

namespace gsb::compiler {
namespace {

// That extension is the one way to undefine glslang's own macros.
std::string preamble_for(const Macros& macros) {
  std::string text;
  for (const auto& [name, defined] : macros)
    text += fmt::format(fmt::runtime(defined ? "#ifndef {0}\n#define {0} 1\n#endif\n" : "#undef {0}\n"), name);
  if (text.empty()) return text;
  return "#extension GL_EXT_spirv_intrinsics : enable\n" + text + "#extension GL_EXT_spirv_intrinsics : disable\n";
}

// glslang misreads a number with more zeros at its end than its exponent takes away: 100e-1 as 1. It reads 0.100e2.
std::string with_readable_numbers(std::string_view text) {
  static const std::regex number(R"((^|[^\w.])(\d{0,99}00)(\.0{0,99})?[eE]-(\d{1,3})(?!\d))");
  std::string result;
  while (!text.empty()) {
    std::string line(take_line(text));
    const bool has_exponent = line.find("e-") != std::string::npos || line.find("E-") != std::string::npos;
    for (std::smatch found; has_exponent && std::regex_search(line, found, number); line = found.suffix().str())
      result += fmt::format("{}{}0.{}e{}", found.prefix().str(), found.str(1), found.str(2),
                            found.length(2) - std::stoi(found.str(4)));
    result += line + '\n';
  }
  return result;
}

class Compilation {
 public:
  Compilation(std::string_view text, Stage stage, std::string preamble)
      : text_(with_readable_numbers(text)), preamble_(std::move(preamble)), shader_(glslang_stage(stage)) {
    shader_.setStrings(&pointer_, 1);
    shader_.setPreamble(preamble_.c_str());
  }

  /// As far as it gets. Drivers take a continued line in any version, which glslang does only when it is relaxed.
  std::string preprocess(glslang::TShader::Includer&& includer) {
    const auto messages = static_cast<EShMessages>(EShMsgCascadingErrors | EShMsgRelaxedErrors);
    std::string output;
    shader_.preprocess(limits_, 450, ENoProfile, false, false, messages, &output, includer);
    return output;
  }

  [[nodiscard]] std::string log() { return shader_.getInfoLog(); }

  /// OpenGL's rules are those for GLSL, not those for SPIR-V, which want locations and define other macros.
  std::vector<uint32_t> spirv(std::string& errors, bool for_vulkan = false) {
    const auto rules = for_vulkan ? static_cast<EShMessages>(EShMsgSpvRules | EShMsgVulkanRules) : EShMsgDefault;
    if (for_vulkan) target_vulkan(shader_, glslang::EShSourceGlsl);
    std::vector<uint32_t> words = compile_alone(shader_, 450, rules, errors);
    if (!words.empty()) words.at(1) = 0x10000;  // the version, which OpenGL's rules leave open
    return words;
  }

 private:
  const TBuiltInResource* limits_ = generous_limits();
  std::string text_;
  const char* pointer_ = text_.c_str();
  std::string preamble_;
  glslang::TShader shader_;
};

// glslang keeps each line where it was, counted from the #version line.
Glsl expand(const Glsl& text, Stage stage, const std::string& preamble, std::string& errors) {
  Compilation compilation(glsl_text(text), stage, preamble);
  const std::string output = compilation.preprocess(glslang::TShader::ForbidIncluder());
  errors = compilation.log();
  const std::string code = glsl_code(text);
  const size_t version = output.find("#version");
  if (version == std::string::npos) return {};
  const auto before = std::count(code.begin(), code.begin() + static_cast<ptrdiff_t>(code.find('#')), '\n');
  return with_text({text.begin() + before, text.end()}, std::string_view(output).substr(version));
}

bool is_written_for_vulkan(const Glsl& expanded) {
  const std::string code = glsl_text(expanded);
  const std::vector<std::string_view> words = words_in(code);
  for (size_t i = 1; i < words.size(); ++i) {
    const std::string_view word = words[i];
    const auto at = static_cast<size_t>(word.data() - code.data());
    const auto is_in_layout = [&] {
      const size_t layout = code.rfind("layout", at);
      return layout != std::string::npos && code.find_first_of(");", layout) > at;
    };
    if (word == "gl_VertexIndex" || word == "gl_InstanceIndex" || (word == "sampler" && words[i - 1] == "uniform") ||
        ((word == "set" || word == "push_constant" || word == "constant_id") && is_in_layout()))
      return true;
  }
  return false;
}

// Drivers take much that only a later version allows, such as a stray semicolon, so glslang gets the upgrade as 4.60.
void compile_text(StageCode& code, const Source& source, Stage stage, const std::string& preamble) {
  std::string log;
  code.expanded = expand(code.text, stage, preamble, log);
  if (is_written_for_vulkan(code.expanded)) {
    code = compile_for_vulkan(code, stage);
    return;
  }
  code.upgraded = upgrade(code.expanded, stage, source);
  code.why_upgrade = why_upgrade_is_needed(code.expanded, source);
  code.subroutines = fix_subroutines(code.upgraded, source.subroutines);
  if (!code.subroutines.empty()) code.why_upgrade = "each subroutine uniform is fixed to one function";
  bool refuses_itself = false;  // so that the preprocessor has stopped, or has left something out
  for (std::string_view rest = log; !rest.empty();) {
    const std::string_view line = take_line(rest);
    refuses_itself |= line.starts_with("ERROR: 0:") && line.find("compilation terminated") == std::string_view::npos &&
                      line.find("_shader4") == std::string_view::npos;
  }
  if (refuses_itself) code.upgraded.clear();
  // glslang crashes where it has to write SPIR-V for ftransform() or texture2D().
  if (code.why_upgrade.empty() && !samples_in_old_words(code.expanded))
    code.spirv = Compilation(glsl_text(code.text), stage, preamble).spirv(log);
  code.errors = code.spirv.empty() ? locate_messages(log, code.text) : "";
  if (code.upgraded.empty() || !code.spirv.empty()) return;
  Glsl raised = code.upgraded;
  raised[0].text = "#version 460";
  code.is_of_upgraded = true;
  code.spirv = Compilation(glsl_text(raised), stage, "").spirv(code.errors);
  code.errors = code.spirv.empty() ? locate_messages(code.errors, raised) : "";
}

StageCode compile_by_rule(Includes& includes, const Source& source, Stage stage, const std::string& preamble,
                          std::string& lost_include) {
  CallingIncluder includer([&](const std::string& ticket) { return includes.enter(std::stoul(ticket)); });
  const std::string reached =
      Compilation(includes.first_text(), stage, "#extension GL_GOOGLE_include_directive : enable\n" + preamble)
          .preprocess(std::move(includer));
  lost_include = includer.error;  // NOLINT(bugprone-use-after-move): it is only lent
  StageCode code{includes.joined(reached), includes.device_macros,      includes.tested_macros,
                 includes.defined_macros,  includes.foreign_directives, includes.missing_includes};
  if (lost_include.empty()) compile_text(code, source, stage, preamble);
  return code;
}

}  // namespace

StageCode compile_for_vulkan(StageCode code, Stage stage) {
  code.is_vulkans = true;
  code.spirv = Compilation(glsl_text(code.text), stage, "").spirv(code.errors, true);
  code.errors = code.spirv.empty() ? locate_messages(code.errors, code.text) : "";
  return code;
}

StageCode compile_stage(const Source& source, Stage stage, const Macros& macros, const ReadText& read) {
  const std::string preamble = preamble_for(macros);
  std::string lost_include;
  Includes as_in_c(source, stage, read, false);
  StageCode code = compile_by_rule(as_in_c, source, stage, preamble, lost_include);
  if (code.spirv.empty() && as_in_c.repeats_a_file) {
    // Many engines include each file once, so their files have no guards.
    Includes each_once(source, stage, read, true);
    code = compile_by_rule(each_once, source, stage, preamble, lost_include);
  }
  // With other macros it may not be reached.
  const bool is_settled =
      std::ranges::all_of(code.device_macros, [&](const std::string& name) { return macros.contains(name); });
  if (!lost_include.empty() && is_settled) throw InputError("{}", lost_include);
  if (!lost_include.empty()) code.errors = lost_include;
  return code;
}

std::vector<uint32_t> compile_layout_alone(const StageCode& geometry) {
  static const std::regex layout(R"(layout\s*\([^()]{0,200}\)\s*(in|out)\s*;)");
  std::string text = "#version 450\n";
  const std::string code = glsl_text(geometry.upgraded.empty() ? geometry.expanded : geometry.upgraded);
  for (std::sregex_iterator line(code.begin(), code.end(), layout); line != std::sregex_iterator(); ++line)
    text += line->str();
  std::string ignored;
  std::vector<uint32_t> words = Compilation(text + "void main() {}", Stage::Geometry, "").spirv(ignored);
  if (!words.empty()) return words;
  // The number of vertices may need the rest of the shader.
  text = std::regex_replace(text, std::regex(R"((max_vertices|invocations)\s*=[^,)]*)"), "$1 = 32");
  return Compilation(text + "void main() {}", Stage::Geometry, "").spirv(ignored);
}

}  // namespace gsb::compiler
