#include "impl/compiler/hlsl/link.hpp"

#include <algorithm>
#include <utility>

#include "impl/base/error.hpp"
#include "impl/base/text.hpp"
#include "impl/compiler/hlsl/glslang_hlsl.hpp"

namespace gsb::compiler::hlsl {
namespace {

// The parts of one stage's entry point.
struct Wrapper {
  std::string inputs;  // members
  std::string outputs;
  std::set<std::string> parameters;  // system values
  std::string before;                // statements
  std::string after;
  std::set<std::string> handed_on;  // the members that the next stage reads, whatever it calls them
};

struct SystemValue {
  const char* declaration;
  const char* value;
  Channel type;
};

const SystemValue* system_value(const std::string& semantic, Stage stage) {
  const auto of = [](const char* scalar, uint32_t width = 1) { return Channel{.scalar = scalar, .width = width}; };
  // OpenGL's w is the reciprocal of Direct3D's.
  static const SystemValue pixel{"float4 hlsl_pixel : SV_Position", "float4(hlsl_pixel.xyz, 1 / hlsl_pixel.w)",
                                 of("float", 4)};
  static const std::map<std::pair<Stage, std::string>, SystemValue> all{
      {{Stage::Vertex, "SV_VERTEXID0"}, {"uint hlsl_vertex : SV_VertexID", "hlsl_vertex", of("uint")}},
      {{Stage::Vertex, "SV_INSTANCEID0"}, {"uint hlsl_instance : SV_InstanceID", "hlsl_instance", of("uint")}},
      {{Stage::Geometry, "SV_PRIMITIVEID0"}, {"uint hlsl_primitive : SV_PrimitiveID", "hlsl_primitive", of("uint")}},
      {{Stage::Geometry, "SV_GSINSTANCEID0"},
       {"uint hlsl_invocation : SV_GSInstanceID", "hlsl_invocation", of("uint")}},
      {{Stage::Fragment, "SV_POSITION0"}, pixel},
      {{Stage::Fragment, "VPOS0"}, pixel},
      {{Stage::Fragment, "SV_ISFRONTFACE0"}, {"bool hlsl_front : SV_IsFrontFace", "hlsl_front", of("bool")}},
      {{Stage::Fragment, "VFACE0"}, {"bool hlsl_front : SV_IsFrontFace", "(hlsl_front ? 1.0 : -1.0)", of("float")}},
      {{Stage::Fragment, "SV_SAMPLEINDEX0"}, {"", "0u", of("uint")}},
      {{Stage::Fragment, "SV_COVERAGE0"}, {"", "1u", of("uint")}},
      {{Stage::Compute, "SV_DISPATCHTHREADID0"},
       {"uint3 hlsl_thread : SV_DispatchThreadID", "hlsl_thread", of("uint", 3)}}};
  const auto found = all.find({stage, semantic});
  return found == all.end() ? nullptr : &found->second;
}

class Linker {
 public:
  Linker(std::vector<ReadStage>& stages, const Source& source)
      : stages_(stages), source_(source), wrappers_(stages.size()) {}

  Linked run() {
    for (ReadStage& each : stages_) each.mended = mend(*each.unit, each.entry, each.properties);
    for (size_t i = stages_.size(); i-- > 0;) {
      const Stage stage = stages_[i].stage;
      if (stage == Stage::Fragment) add_targets(i);
      if (stage <= Stage::Geometry && (i + 1 == stages_.size() || stages_[i + 1].stage == Stage::Fragment))
        add_rasterised(i);
      add_inputs(i);
    }
    for (size_t i = 0; i < stages_.size(); ++i) linked_.texts.push_back(text_of(stages_[i], wrappers_[i]));
    return linked_;
  }

 private:
  // A driver drops what nothing reads, so a rival must not be made to carry it.
  [[nodiscard]] bool is_read(size_t stage, const Channel& input) const {
    const ReadStage& own = stages_[stage];
    if (input.path.find('.') != std::string::npos)
      return own.mended.casts_structs || own.mended.members_named.contains(input.member()) ||
             wrappers_[stage].handed_on.contains(input.member());
    const TokenRange body = own.entry.function.body;
    for (size_t i = body.first; i < body.end; ++i) {
      if (own.unit->word(i) == input.root && own.unit->word(i - 1) != ".") return true;
    }
    return wrappers_[stage].handed_on.contains(input.root);
  }

  std::string fresh(const std::string& prefix, const Channel& channel) {
    std::string stem = channel.member() == result_name ? lower(channel.semantic) : channel.member();
    stem = prefix + stem.substr(prefix.empty() ? 0 : std::min(stem.find_first_not_of('_'), stem.size()));
    std::string name = stem;
    for (int n = 2; !names_.insert(name).second; ++n) name = stem + std::to_string(n);
    return name;
  }

  // Any semantic will do that no compiler gives a meaning, and DXC names a variable after it.
  static std::string member(const Channel& channel, const std::string& name, const std::string& semantic = "") {
    return fmt::format("  {}{} {} : {};\n", channel.interpolation, channel.type(), name,
                       semantic.empty() ? name + "_" : semantic);
  }

  void add_output(size_t stage, const Channel& from, const Channel& as, const std::string& name,
                  const std::string& semantic = "") {
    Wrapper& wrapper = wrappers_[stage];
    wrapper.outputs += member(as, name, semantic);
    wrapper.after += fmt::format("hlsl_out.{} = {};\n", name, converted(from.at(), from, as));
    wrapper.handed_on.insert(from.member());
  }

  void add_targets(size_t stage) {
    for (const Channel& each : stages_[stage].entry.outputs) {
      const std::string number = each.semantic.substr(each.semantic.size() - 1);
      if (each.semantic.starts_with("SV_TARGET") || each.semantic.starts_with("COLOR"))
        add_output(stage, each, {.scalar = each.scalar, .width = 4}, "target" + number, "SV_Target" + number);
      if (each.semantic.find("DEPTH") <= 3) add_output(stage, each, {}, "depth", "SV_Depth");
    }
  }

  void add_rasterised(size_t stage) {
    const Signature& entry = stages_[stage].entry;
    add_output(stage, entry.position(), {.width = 4}, "hlsl_position", "SV_Position");
    linked_.varyings.insert(linked_.varyings.begin(), entry.position());
    for (const Channel& each : entry.outputs) {
      const std::string bare = each.semantic.substr(0, each.semantic.size() - 1);
      const bool routes = bare == "SV_RENDERTARGETARRAYINDEX" || bare == "SV_VIEWPORTARRAYINDEX";
      if (!routes && bare != "SV_CLIPDISTANCE" && bare != "SV_CULLDISTANCE") continue;
      add_output(stage, each, {.scalar = each.scalar, .width = each.width}, fresh("hlsl_", each),
                 routes ? bare : each.semantic);
      linked_.varyings.push_back(each);
    }
  }

  // Unity draws a buffer as many instances of one point just as often as one instance of many.
  [[nodiscard]] bool numbers_by_instance() const {
    const auto others = [&](const Channel& each) { return each.semantic != "SV_INSTANCEID0" && is_read(0, each); };
    return stages_.size() > 1 && stages_[1].entry.input_vertices == 1 &&
           std::ranges::none_of(stages_[0].entry.inputs, others);
  }

  void add_inputs(size_t stage) {
    const ReadStage& own = stages_[stage];
    for (const Channel& input : own.entry.inputs) {
      if (!is_read(stage, input)) continue;
      const Channel* from = stage > 0 ? source_of(input, stages_[stage - 1].entry, own.entry) : nullptr;
      std::string semantic = input.semantic;
      if (own.stage == Stage::Fragment && from == &stages_[stage - 1].entry.position()) semantic = "SV_POSITION0";
      if (stage == 0 && semantic == "SV_INSTANCEID0" && (linked_.numbers_by_instance = numbers_by_instance()))
        semantic = "SV_VERTEXID0";
      if (const SystemValue* system = input.per_vertex ? nullptr : system_value(semantic, own.stage)) {
        wrappers_[stage].parameters.insert(system->declaration);
        wrappers_[stage].before += fmt::format("{} = {};\n", input.at(), converted(system->value, system->type, input));
      } else if (stage == 0) {
        add_attribute(input);
      } else if (from != nullptr) {
        add_varying(stage, *from, input);
      } else if (input.semantic != "SV_PRIMITIVEID0" && !input.semantic.ends_with("ARRAYINDEX0")) {  // those are then 0
        throw InputError("{}: it reads '{}' as {}, which the stage before it does not give", own.entry.place,
                         input.member(), input.semantic);
      }
    }
  }

  void add_attribute(const Channel& input) {
    Channel widest{.scalar = input.scalar == "bool" ? "uint" : input.scalar};
    for (const Channel& each : stages_[0].entry.inputs)
      widest.width = std::max(widest.width, each.semantic == input.semantic ? each.width : 0);
    if (const auto mesh = source_.widths.find(attribute_by_semantic(input)); mesh != source_.widths.end())
      widest.width = std::min(widest.width, mesh->second);
    const auto [known, is_new] = attributes_.try_emplace(input.semantic);
    if (is_new) {
      known->second = source_.language == SourceLanguage::Unity ? attribute_by_semantic(input) : fresh("", input);
      wrappers_[0].inputs += member(widest, known->second);
    }
    wrappers_[0].before += fmt::format("{} = {};\n", input.at(), converted("hlsl_in." + known->second, widest, input));
    linked_.attributes.push_back(input);
  }

  void add_varying(size_t stage, const Channel& from, const Channel& input) {
    const bool is_rasterised = stages_[stage].stage == Stage::Fragment;
    Channel between{.scalar = input.scalar == "bool" ? "uint" : input.scalar, .width = input.width};
    if (is_rasterised) between.interpolation = between.scalar != "float" ? "nointerpolation " : input.interpolation;
    if (is_rasterised) linked_.varyings.push_back(from);
    const std::string name = fresh(is_rasterised ? "f_" : "g_", input);
    // As gl_Position, so that a geometry shader that only hands it on can be seen to be idle.
    const bool is_position =
        !is_rasterised && from.is_position() && between.type() == "float4" && !std::exchange(hands_on_position_, true);
    add_output(stage - 1, from, between, name, is_position ? "SV_Position" : "");
    wrappers_[stage].inputs += member(between, name, is_position ? "SV_Position" : "");
    for (uint32_t v = 0; v < std::max(stages_[stage].entry.input_vertices, 1U); ++v) {
      const std::string value = is_rasterised ? "hlsl_in." + name : fmt::format("hlsl_in[{}].{}", v, name);
      wrappers_[stage].before +=
          fmt::format("{} = {};\n", input.at(std::to_string(v)), converted(value, between, input));
    }
  }

  static Glsl text_of(ReadStage& own, Wrapper wrapper) {
    const Signature& entry = own.entry;
    Unit& unit = *own.unit;
    const bool is_geometry = own.stage == Stage::Geometry;
    if (is_geometry && wrapper.inputs.empty())
      wrapper.parameters.insert(
          fmt::format("{} float4 hlsl_none[{}] : SV_Position", entry.primitive, entry.input_vertices));
    std::string head;
    std::string parameters;
    const auto add = [&](const std::string& each) {
      parameters += parameters.empty() || each.empty() ? each : ", " + each;
    };
    if (!wrapper.inputs.empty()) {
      head += fmt::format("struct HlslInput {{\n{}}};\n", wrapper.inputs);
      add(is_geometry ? fmt::format("{} HlslInput hlsl_in[{}]", entry.primitive, entry.input_vertices)
                      : "HlslInput hlsl_in");
    }
    for (const std::string& declaration : wrapper.parameters) add(declaration);
    if (!wrapper.outputs.empty()) head += fmt::format("struct {} {{\n{}}};\n", output_type, wrapper.outputs);
    std::string tail;
    std::string result =
        wrapper.outputs.empty() ? "" : fmt::format("{} hlsl_out;\n{}return hlsl_out;\n", output_type, wrapper.after);
    if (is_geometry) {
      const std::string stream = fmt::format("inout {}<{}> hlsl_stream", entry.stream, output_type);
      const std::string append = fmt::format("void {}({}, {} {})", append_name, stream, entry.vertex_type, result_name);
      unit.surround(unit.find(Item::Struct, entry.vertex_type)->all.end - 1, "", " " + append + ";");
      tail =
          fmt::format("{} {{\n{} hlsl_out;\n{}hlsl_stream.Append(hlsl_out);\n}}\n[maxvertexcount({})] [instance({})]\n",
                      append, output_type, wrapper.after, entry.max_vertices, entry.invocations);
      add(stream);
      result.clear();
    }
    if (own.stage == Stage::Compute) tail = "[" + unit.spelt(entry.function.attributes.at("numthreads")) + "]\n";
    tail += fmt::format("{} {}({}) {{\n{}{}{}{}}}\n", result.empty() ? "void" : output_type, entry_name, parameters,
                        entry.declarations(), wrapper.before, entry.call("hlsl_stream"), result);
    // A fault in these lines is one of the author's entry point.
    const GlslLine& origin = unit.source[unit.tokens[entry.function.result.name_token].line];
    Glsl text;
    for (const Glsl& part : {glsl_lines(head, ""), unit.edited(), glsl_lines(tail, "")}) {
      for (const GlslLine& line : part) {
        if (!trim(line.text).empty())
          text.push_back(line.file.empty() ? GlslLine{line.text, origin.file, origin.number} : line);
      }
    }
    return text;
  }

  std::vector<ReadStage>& stages_;
  const Source& source_;
  std::vector<Wrapper> wrappers_;
  std::set<std::string> names_;
  std::map<std::string, std::string> attributes_;  // their names, by semantic
  bool hands_on_position_ = false;
  Linked linked_;
};

}  // namespace

std::string attribute_by_semantic(const Channel& channel) {
  if (channel.semantic == "SV_POSITION0") return "POSITION";
  const std::string& semantic = channel.semantic;
  return semantic.ends_with('0') && !semantic.starts_with("TEXCOORD") ? semantic.substr(0, semantic.size() - 1)
                                                                      : semantic;
}

Linked link(std::vector<ReadStage>& stages, const Source& source) { return Linker(stages, source).run(); }

}  // namespace gsb::compiler::hlsl
