#include "impl/compiler/front/front_end.hpp"

#include <glslang/Public/ResourceLimits.h>
#include <glslang/Public/ShaderLang.h>
#include <glslang/SPIRV/GlslangToSpv.h>

#include <algorithm>
#include <deque>
#include <regex>

#include "impl/base/error.hpp"
#include "impl/base/text.hpp"
#include "impl/compiler/front/includes.hpp"

namespace gsb::compiler {
namespace {

// The driver enforces the device's limits, so glslang's must not be the lower ones.
const TBuiltInResource* generous_limits() {
  static const TBuiltInResource limits = [] {
    glslang::InitializeProcess();
    TBuiltInResource all = *GetDefaultResources();
    all.maxGeometryOutputVertices = 1024;
    return all;
  }();
  return &limits;
}

// That extension is the one way to undefine glslang's own macros.
std::string preamble_for(const Macros& macros) {
  std::string text;
  for (const auto& [name, defined] : macros)
    text += fmt::format(fmt::runtime(defined ? "#ifndef {0}\n#define {0} 1\n#endif\n" : "#undef {0}\n"), name);
  if (text.empty()) return text;
  return "#extension GL_EXT_spirv_intrinsics : enable\n" + text + "#extension GL_EXT_spirv_intrinsics : disable\n";
}

class TicketIncluder final : public glslang::TShader::Includer {
 public:
  explicit TicketIncluder(Includes& includes) : includes_(includes) {}

  IncludeResult* includeLocal(const char* ticket, const char* /*includer*/, size_t /*depth*/) override {
    if (!error.empty()) return nullptr;
    try {
      const std::string& text = texts_.emplace_back(includes_.enter(std::stoul(ticket)));
      return &results_.emplace_back(ticket, text.data(), text.size(), nullptr);
    } catch (const InputError& problem) {
      error = problem.what();
      return nullptr;
    }
  }
  void releaseInclude(IncludeResult* /*result*/) override {}

  std::string error;

 private:
  Includes& includes_;
  std::deque<std::string> texts_;
  std::deque<IncludeResult> results_;
};

class Compilation {
 public:
  Compilation(std::string text, Stage stage, std::string preamble)
      : text_(std::move(text)),
        preamble_(std::move(preamble)),
        shader_(stage == Stage::Vertex     ? EShLangVertex
                : stage == Stage::Geometry ? EShLangGeometry
                                           : EShLangFragment) {
    shader_.setStrings(&pointer_, 1);
    shader_.setPreamble(preamble_.c_str());
  }

  /// As far as it gets.
  std::string preprocess(glslang::TShader::Includer&& includer) {
    std::string output;
    shader_.preprocess(limits_, 450, ENoProfile, false, false, EShMsgCascadingErrors, &output, includer);
    return output;
  }

  /// By OpenGL's rules for GLSL, not by those for SPIR-V, which want locations and define other macros.
  std::vector<uint32_t> spirv(std::string& errors) {
    const bool parsed = shader_.parse(limits_, 450, false, EShMsgDefault);
    glslang::TProgram program;
    program.addShader(&shader_);
    if (!parsed || !program.link(EShMsgDefault)) {
      errors = parsed ? program.getInfoLog() : shader_.getInfoLog();
      return {};
    }
    glslang::SpvOptions options;
    options.generateDebugInfo = true;
    options.disableOptimizer = true;
    std::vector<uint32_t> words;
    glslang::GlslangToSpv(*program.getIntermediate(shader_.getStage()), words, &options);
    words.at(1) = 0x10000;  // the version, which those rules leave open
    return words;
  }

 private:
  const TBuiltInResource* limits_ = generous_limits();
  std::string text_;
  const char* pointer_ = text_.c_str();
  std::string preamble_;
  glslang::TShader shader_;
};

// The #version line must come first, even if it is in a file that the first one includes.
std::string follow_includes(Includes& includes, Stage stage, const std::string& preamble) {
  if (!includes.has_includes) return "";
  std::string text = includes.first_text();
  for (;;) {
    const std::string code = glsl_code(glsl_lines(text, ""));
    const std::string_view first = trim(code);
    if (!first.starts_with("#include \"")) break;
    const std::string line(first.substr(0, first.find('\n')));
    text.replace(text.find(line), line.size(), includes.enter(std::stoul(line.substr(10))));
  }
  TicketIncluder includer(includes);
  Compilation(text, stage, "#extension GL_GOOGLE_include_directive : enable\n" + preamble)
      .preprocess(std::move(includer));
  return includer.error;  // NOLINT(bugprone-use-after-move): it is only lent
}

void compile_text(StageCode& code, Stage stage, const std::string& preamble) {
  const std::string text = glsl_text(code.text);
  code.spirv = Compilation(text, stage, preamble).spirv(code.errors);
  code.preprocessed = Compilation(text, stage, preamble).preprocess(glslang::TShader::ForbidIncluder());
  const size_t version = code.preprocessed.find("#version");
  const bool refuses_itself = code.errors.find("'#") != std::string::npos;
  if (!code.spirv.empty() || version == std::string::npos || refuses_itself) return;
  // Drivers take much that only a later version allows, such as a stray semicolon. The lines stay where they are.
  std::string raised = code.preprocessed;
  raised.replace(version, raised.find('\n', version) - version, "#version 460");
  std::string ignored;
  code.spirv = Compilation(raised, stage, "").spirv(ignored);
}

StageCode compile_by_rule(Includes& includes, Stage stage, const std::string& preamble, std::string& lost_include) {
  StageCode code;
  lost_include = follow_includes(includes, stage, preamble);
  code.text = includes.joined();
  code.device_macros = includes.device_macros;
  if (lost_include.empty()) compile_text(code, stage, preamble);
  code.errors = code.spirv.empty() ? locate_messages(code.errors, code.text) : "";
  return code;
}

}  // namespace

StageCode compile_stage(const std::string& file, Stage stage, const Macros& macros, const ReadText& read) {
  const std::string preamble = preamble_for(macros);
  std::string lost_include;
  Includes as_in_c(file, read, false);
  StageCode code = compile_by_rule(as_in_c, stage, preamble, lost_include);
  if (code.spirv.empty() && as_in_c.repeats_a_file) {
    // Many engines include each file once, so their files have no guards.
    Includes each_once(file, read, true);
    code = compile_by_rule(each_once, stage, preamble, lost_include);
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
  const std::string& code = geometry.preprocessed;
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
