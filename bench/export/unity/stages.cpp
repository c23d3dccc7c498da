#include "bench/export/unity/stages.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "bench/export/unity/stage_tests.hpp"
#include "impl/base/text.hpp"

namespace gsb::unity {
namespace {

using hlsl::Channel;

constexpr const char* input_buffers = "StructuredBuffer<float4> _GsbVertices;\nStructuredBuffer<uint> _GsbIndices;\n";

std::string indented(std::string_view lines) {
  std::string text;
  while (!lines.empty()) text += fmt::format("    {}\n", take_line(lines));
  return text;
}

std::string block(const std::string& head, const std::string& body) {
  return fmt::format("{}\n{{\n{}}}\n", head, indented(body));
}

template <class Numbers>
std::string table(const char* name, const Numbers& numbers) {
  return fmt::format("static const int {}[{}] = {{ {} }};\n", name, numbers.size(), fmt::join(numbers, ", "));
}

bool counts_up(const std::vector<uint32_t>& numbers) {
  for (size_t i = 0; i < numbers.size(); ++i) {
    if (numbers[i] != i) return false;
  }
  return true;
}

// Where each of a vertex's values lies among the float4 that a compute shader writes for it: (vector, ".xy").
std::vector<std::tuple<Channel, uint32_t, std::string>> stored_values(const Variant& variant) {
  std::vector<std::tuple<Channel, uint32_t, std::string>> all;
  std::vector<uint32_t> used;
  for (const Channel& each : variant.program->linked.varyings) {
    const auto room = static_cast<uint32_t>(
        std::ranges::find_if(used, [&](uint32_t n) { return n + each.width <= 4; }) - used.begin());
    if (room == used.size()) used.push_back(0);
    all.emplace_back(each, room, each.width == 4 ? "" : "." + std::string("xyzw").substr(used[room], each.width));
    used[room] += each.width;
  }
  return all;
}

class StageWriter {
 public:
  StageWriter(const Rewrite& rewrite, size_t number, const Variant& variant)
      : rewrite_(rewrite),
        study_(rewrite.studies.at(number)),
        form_(rewrite.forms.at(number)),
        variant_(variant),
        vertex_(variant.vertex()),
        geometry_(variant.geometry()),
        input_(*std::ranges::find_if(geometry_.function.parts,
                                     [&](const hlsl::Declared& each) { return each.is(geometry_.primitive); })) {}

  [[nodiscard]] std::string vertex_stage() const {
    if (form_.kind == PassForm::InPlace) return in_place();
    std::string text =
        form_.is_computed ? "StructuredBuffer<float4> _GsbOutput;\nfloat4x4 _GsbWorldFromClip;\n" : input_buffers;
    std::string body;
    if (rewrite_.keeps_renderer() || rewrite_.draws().size() > 1) {
      text += "int _GsbDraw;\n";
      body = block(fmt::format("if (_GsbDraw != {}) // that draw is for other passes", form_.draw),
                   nowhere("gsbNone") + "return gsbNone;\n");
    }
    if (form_.kind == PassForm::Copies) text += "int _GsbVertexCount;\n";
    if (!form_.is_computed) text += "\n" + reading();
    return text + "\n" +
           block(fmt::format("{} {}(uint gsbId : SV_VertexID)", geometry_.vertex_type, vertex_entry),
                 body + (form_.is_computed ? loading() : pulling()));
  }

  [[nodiscard]] std::string kernel() const {
    std::vector<int> corners(size_t{form_.stride} * form_.invocations, -1);
    for (size_t i = 0; i < form_.calls.size(); ++i) corners[form_.calls[i]] = static_cast<int>(i);
    const bool merges =
        form_.kind == PassForm::Fixed && (corners.size() != form_.calls.size() || !counts_up(form_.calls));
    std::string store =
        merges ? table("corners", corners) +
                     "if (corners[slot] < 0) return; // another slot has the same vertex\nslot = corners[slot];\n"
               : "";
    store += fmt::format("uint at = (gsbPrimitive * {} + slot) * {};\n", form_.corners, stored_vectors(rewrite_));
    std::map<uint32_t, std::pair<std::vector<std::string>, uint32_t>> vectors;
    for (const auto& [channel, vector, letters] : stored_values(variant_)) {
      vectors[vector].first.push_back("v" + channel.path);
      vectors[vector].second += channel.width;
    }
    for (auto& [vector, parts] : vectors) {
      parts.first.insert(parts.first.end(), 4 - parts.second, "0");
      store += fmt::format("_GsbOutput[at + {}] = float4({});\n", vector, fmt::join(parts.first, ", "));
    }
    const std::string each_invocation =
        (form_.invocations > 1 ? restoring(study_.of_geometry, running("gsbInvocation", "")) : running("0", "")) +
        fmt::format("for (uint gsbSlot = gsbStream.slot; gsbSlot < {}; gsbSlot++) GsbStore(gsbSlot, gsbStream.kept);\n",
                    form_.invocations > 1 ? fmt::format("(gsbInvocation + 1) * {}", form_.stride)
                                          : std::to_string(form_.stride));
    std::string main = "gsbPrimitive = _GsbFirst + gsbThread.x;\nif (gsbPrimitive >= (uint)_GsbPrimitives) return;\n";
    main +=
        form_.invocations == 1
            ? gathering() + each_invocation
            : block(fmt::format("for (uint gsbInvocation = 0; gsbInvocation < {}; gsbInvocation++)", form_.invocations),
                    gathering() + each_invocation);
    return fmt::format(
        "{}RWStructuredBuffer<float4> _GsbOutput;\nint _GsbPrimitives, _GsbFirst;\nstatic uint "
        "gsbPrimitive;\n\n{}\n{}\n[numthreads({}, 1, 1)]\n{}",
        input_buffers, block(fmt::format("void GsbStore(uint slot, {} v)", geometry_.vertex_type), store), reading(),
        kernel_threads, block(fmt::format("void {}(uint3 gsbThread : SV_DispatchThreadID)", kernel_entry), main));
  }

  // A geometry function that emits what the vertex stage would give for each slot.
  [[nodiscard]] std::string rival() const {
    std::string body = geometry_.declarations(true);
    for (uint32_t i = 0; i < geometry_.input_vertices; ++i)
      body += fmt::format("{0}[{1}] = gsbInputs[{1}];\n", input_.name, i);
    body +=
        restoring(study_.of_geometry, running(invocation_of_slot(), "gsbSlot")) + "gsbPoints.Append(gsbStream.kept);\n";
    const uint32_t slots = form_.stride * variant_.invocations;
    return fmt::format("[maxvertexcount({})]\n", slots) +
           block(
               fmt::format(
                   "void {}({} {} gsbInputs[{}], uint gsbPrimitive : SV_PrimitiveID, inout PointStream<{}> gsbPoints)",
                   rival_entry, geometry_.primitive, input_.type, geometry_.input_vertices, geometry_.vertex_type),
               block(fmt::format("for (uint gsbSlot = 0; gsbSlot < {}; gsbSlot++)", slots), body));
  }

 private:
  [[nodiscard]] std::string invocation_of_slot() const {
    return form_.invocations > 1 ? fmt::format("gsbSlot / {}", form_.stride) : "0";
  }

  // Each call of a stage used to begin with globals of its own. `reach` is that of the function that `code` calls.
  [[nodiscard]] std::string restoring(const Reach& reach, const std::string& code) const {
    const hlsl::Unit& unit = *variant_.program->stages[&reach == &study_.of_vertex ? 0 : 1].unit;
    std::string before;
    std::string after;
    for (const std::string& name : reach.changed) {
      const hlsl::Item* global = unit.find(hlsl::Item::Variable, name);
      if (global == nullptr || global->result.is("const") || !global->result.of.empty()) continue;
      std::string lengths;
      for (const std::string& length : global->result.lengths) lengths += "[" + length + "]";
      before += fmt::format("{0} gsbOld{1}{2} = {1};\n", global->result.type, name, lengths);
      after += fmt::format("{0} = gsbOld{0};\n", name);
    }
    return before + code + after;
  }

  [[nodiscard]] std::string nowhere(const std::string& name) const {
    return fmt::format("{0} {1} = ({0})0;\n{1}{2} = GSB_NOWHERE;\n", geometry_.vertex_type, name,
                       geometry_.position().path);
  }

  // From the call of the vertex function to `gsbInput`, which is what the geometry function takes for that vertex.
  [[nodiscard]] std::string shading() const {
    if (vertex_.function.result.type == input_.type)
      return with_words_replaced(vertex_.call(), {{hlsl::result_name, "gsbInput"}});
    std::string text = vertex_.call() + fmt::format("{0} gsbInput = ({0})0;\n", input_.type);
    for (const Channel& each : geometry_.inputs) {
      const Channel* from = each.per_vertex ? hlsl::source_of(each, vertex_, geometry_) : nullptr;
      if (from != nullptr)
        text += fmt::format("gsbInput{} = {};\n", each.path, hlsl::converted(from->at(), *from, each));
    }
    return with_words_replaced(text, {{hlsl::result_name, "gsbShaded"}});
  }

  [[nodiscard]] std::string reading() const {
    std::string body = vertex_.declarations(true);
    for (const Channel& each : vertex_.inputs) {
      const std::vector<std::string>& all = rewrite_.attributes;
      const auto found = std::ranges::find(all, hlsl::attribute_by_semantic(each));
      if (found != all.end())
        body += fmt::format("{} = _GsbVertices[gsbVertex{}]{};\n", each.at(),
                            all.size() > 1 ? fmt::format(" * {} + {}", all.size(), found - all.begin()) : "",
                            each.width < 4 ? "." + std::string("xyzw").substr(0, each.width) : "");
      if (each.semantic == (variant_.program->linked.numbers_by_instance ? "SV_INSTANCEID0" : "SV_VERTEXID0"))
        body += each.at() + " = gsbVertex;\n";
    }
    return block(input_.type + " GsbRead(uint gsbVertex)",
                 body + restoring(study_.of_vertex, shading()) + "return gsbInput;\n");
  }

  // Where a vertex needs only one of the primitive's, that stands for them all, and the compiler drops the rest.
  [[nodiscard]] std::string gathering(const std::string& only = "") const {
    std::string text = geometry_.declarations(true);
    for (uint32_t i = 0; i < geometry_.input_vertices; ++i) {
      const std::string all = geometry_.input_vertices > 1
                                  ? fmt::format("gsbPrimitive * {} + {}", geometry_.input_vertices, i)
                                  : "gsbPrimitive";
      text += fmt::format("{}[{}] = {};\n", input_.name, i,
                          only.empty() ? "GsbRead(_GsbIndices[" + all + "])" : (i == 0 ? only : input_.name + "[0]"));
    }
    return text;
  }

  [[nodiscard]] std::string running(const std::string& invocation, const std::string& wanted) const {
    std::string text;
    for (const Channel& each : geometry_.inputs) {
      if (!each.per_vertex && each.semantic == "SV_GSINSTANCEID0")
        text += fmt::format("{} = {};\n", each.at(), invocation);
      if (!each.per_vertex && each.semantic == "SV_PRIMITIVEID0" && form_.kind > PassForm::Copies)
        text += each.at() + " = gsbPrimitive;\n";
    }
    const bool is_list = form_.kind == PassForm::General;
    text += fmt::format("GsbStream({0}) gsbStream = (GsbStream({0}))0;\ngsbStream.size = {1};\n", geometry_.vertex_type,
                        is_list ? vertices_in(form_.output) : 1);
    if (is_list || form_.is_computed || variant_.max_vertices < form_.stride)
      text += fmt::format("gsbStream.limit = {};\n",
                          is_list ? variant_.max_vertices : std::min(variant_.max_vertices, form_.stride));
    if (form_.invocations > 1) text += fmt::format("gsbStream.slot = {} * {};\n", invocation, form_.stride);
    if (form_.turn > 0) text += fmt::format("gsbStream.turn = {};\ngsbStream.turns = {};\n", form_.turn, form_.turns);
    if (!wanted.empty())
      text +=
          fmt::format("gsbStream.wanted = {};\ngsbStream.kept{} = GSB_NOWHERE;\n", wanted, geometry_.position().path);
    if (variant_.invocations < form_.invocations)
      text += fmt::format("if ({} < {}) ", invocation, variant_.invocations);
    return text + geometry_.call("gsbStream");
  }

  [[nodiscard]] std::string pulling() const {
    std::string text;
    std::string only;
    if (form_.kind == PassForm::Copies) {
      text = fmt::format("uint gsbSlot = gsbId / (uint)_GsbVertexCount * {};\n", form_.copy_slots);
      only = "GsbRead(gsbId % (uint)_GsbVertexCount)";
    } else {
      text = fmt::format("uint gsbPrimitive = gsbId / {0}, gsbCorner = gsbId % {0};\n", form_.corners);
      text += counts_up(form_.calls) ? "uint gsbSlot = gsbCorner;\n"
                                     : table("gsbAppends", form_.calls) + "uint gsbSlot = gsbAppends[gsbCorner];\n";
    }
    if (!form_.reads.empty() && geometry_.input_vertices > 1) {
      text += counts_up(form_.reads) ? "" : table("gsbSources", form_.reads);
      only = fmt::format("GsbRead(_GsbIndices[gsbPrimitive * {} + {}])", geometry_.input_vertices,
                         counts_up(form_.reads) ? "gsbCorner" : "gsbSources[gsbCorner]");
    }
    return text + gathering(only) + running(invocation_of_slot(), "gsbSlot") + "return gsbStream.kept;\n";
  }

  // The compute shader had one camera's matrices, and Unity may flip the picture or draw it for another camera.
  [[nodiscard]] std::string loading() const {
    std::string text = fmt::format("{0} o = ({0})0;\n", geometry_.vertex_type);
    for (const auto& [channel, vector, letters] : stored_values(variant_))
      text += fmt::format("o{} = _GsbOutput[gsbId * {} + {}]{};\n", channel.path, stored_vectors(rewrite_), vector,
                          letters);
    return text +
           fmt::format("{0} = any({0}) ? mul(UNITY_MATRIX_VP, mul(_GsbWorldFromClip, {0})) : GSB_NOWHERE;\nreturn o;\n",
                       "o" + geometry_.position().path);
  }

  [[nodiscard]] std::string in_place() const {
    std::vector<std::string> parameters;
    std::vector<std::string> names;
    std::string outputs;
    for (const hlsl::Declared& each : vertex_.function.parts) {
      const std::string declared = each.type + " " + each.name;
      if (each.is("out")) {
        outputs += declared + ";\n";
        continue;
      }
      parameters.push_back(declared + (each.semantic.empty() ? "" : " : " + each.semantic));
      names.push_back(each.name);
    }
    return block(fmt::format("{} GsbRead({})", input_.type, fmt::join(parameters, ", ")),
                 outputs + restoring(study_.of_vertex, shading()) + "return gsbInput;\n") +
           "\n" +
           block(fmt::format("{} GsbFirst({} gsbInput)", geometry_.vertex_type, input_.type),
                 gathering("gsbInput") + running("0", "0") + "return gsbStream.kept;\n") +
           "\n" +
           block(fmt::format("{} {}({})", geometry_.vertex_type, vertex_entry, fmt::join(parameters, ", ")),
                 fmt::format("return GsbFirst(GsbRead({}));\n", fmt::join(names, ", ")));
  }

  const Rewrite& rewrite_;
  const PassStudy& study_;
  const PassForm& form_;
  const Variant& variant_;
  const hlsl::Signature& vertex_;
  const hlsl::Signature& geometry_;
  const hlsl::Declared& input_;  // the geometry function's array
};

// A keyword may add a member to a struct, and the code then differs.
std::string for_each_variant(const Rewrite& rewrite, size_t number, std::string (StageWriter::*write)() const) {
  const PassStudy& study = rewrite.studies.at(number);
  std::map<Combination, std::string> texts;
  for (const Variant& variant : study.variants) {
    const std::string text = (StageWriter(rewrite, number, variant).*write)();
    for (const Combination& each : variant.combinations) texts[each] = text;
  }
  for (const Combination& each : study.left_out) texts[each] = texts.at(study.variants[0].combinations[0]);
  return under_conditions(study.switches, texts);
}

}  // namespace

std::string vertex_stage(const Rewrite& rewrite, size_t number) {
  std::string code = for_each_variant(rewrite, number, &StageWriter::vertex_stage);
  // The fragment stage may then lack what this calls.
  if (tests_stages(rewrite.studies[number])) code = "#ifdef SHADER_STAGE_VERTEX\n" + code + "#endif\n";
  return fmt::format("// In place of the geometry stage: {}.\n{}", rewrite.forms.at(number).words(), code);
}

std::string kernel(const Rewrite& rewrite) { return for_each_variant(rewrite, 0, &StageWriter::kernel); }

std::string rival_stage(const Rewrite& rewrite, size_t number, const Variant& variant) {
  return StageWriter(rewrite, number, variant).rival();
}

uint32_t stored_vectors(const Rewrite& rewrite) {
  uint32_t most = 1;
  for (const Variant& variant : rewrite.studies[0].variants) {
    for (const auto& [channel, vector, letters] : stored_values(variant)) most = std::max(most, vector + 1);
  }
  return most;
}

std::vector<std::string> attributes_read(const std::vector<PassStudy>& studies) {
  std::vector<std::string> known{"POSITION", "NORMAL", "TANGENT", "COLOR"};
  for (int i = 0; i < 8; ++i) known.push_back(fmt::format("TEXCOORD{}", i));
  std::set<std::string> read;
  for (const PassStudy& study : studies) {
    for (const Variant& variant : study.variants) {
      // A body that was not studied may read any of them.
      for (const Channel& each : study.is_complete() ? std::vector<Channel>() : variant.vertex().inputs)
        read.insert(hlsl::attribute_by_semantic(each));
      for (const Channel& each : variant.program->linked.attributes) {
        const std::string name = *read.insert(hlsl::attribute_by_semantic(each)).first;
        if (std::ranges::count(known, name) == 0)
          throw InputError("{}: gsbench's script cannot read a mesh's {}", variant.vertex().place, name);
      }
    }
  }
  std::erase_if(known, [&](const std::string& name) { return !read.contains(name); });
  return known;
}

}  // namespace gsb::unity
