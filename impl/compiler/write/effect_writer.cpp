#include "impl/compiler/write/effect_writer.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "impl/compiler/graph/simplify.hpp"
#include "impl/compiler/write/shape_writer.hpp"
#include "impl/effect/names.hpp"

namespace gsb::compiler {
namespace {

class EffectWriter {
 public:
  EffectWriter(Graph& graph, const Analysis& analysis, Expansion& expansion)
      : graph_(graph),
        functions_(graph, expansion),
        analysis_(analysis),
        pattern_(analysis.pattern),
        expansion_(expansion) {}

  void write() {
    std::string functions = pattern_glsl() + element_glsl();
    if (analysis_.copy_vertex) functions += copies_glsl(*analysis_.copy_vertex);
    expansion_.has_shape =
        expansion_.input == Topology::Points && !expansion_.reads_instance_id() && is_a_shape(graph_, analysis_);
    if (expansion_.has_shape) functions += write_shape(functions_, outputs());
    if (analysis_.reads) expansion_.pulled_corner = glsl_lines(pulled_glsl(*analysis_.reads), "<the translation>");
    if (analysis_.projection)
      functions += functions_.returning("vec4 gsb_to_clip(vec3 position)", {*analysis_.projection});
    expansion_.projects = analysis_.projection.has_value();
    expansion_.geometry = glsl_lines(fmt::format("\nconst int ELEMENTS = {};\nconst int CORNERS = {};\nconst int "
                                                 "STRIPS = {};\nconst int EMITS = {};\n\n{}{}",
                                                 pattern_.elements, pattern_.corners, pattern_.strips.size(),
                                                 std::array{"EMITS_ALL", "EMITS_ALL_OR_NONE", "EMITS_PREFIX"}.at(
                                                     static_cast<size_t>(pattern_.emits)),
                                                 functions_.tables.declarations, functions),
                                     "<the translation>");
    for (size_t i = 0; i < expansion_.varyings.size(); ++i)
      expansion_.varyings[i].fixed = (graph_[outputs()[i + 1]].needs & ~(CornerIndex | Uniforms)) == 0;
    if (pattern_.culls()) note_cull_reads();
  }

 private:
  [[nodiscard]] const Outputs& outputs() const { return analysis_.corner.outputs; }

  std::string pattern_glsl() {
    Numbers lengths;
    Numbers starts;
    Numbers corners;
    for (const Strip& strip : pattern_.strips) {
      lengths.push_back(static_cast<double>(strip.size()));
      starts.push_back(static_cast<double>(corners.size()));
      corners.insert(corners.end(), strip.begin(), strip.end());
    }
    const std::string length = functions_.tables.read(int_type, lengths, "gsb_strip");
    const std::string place = fmt::format("({} + gsb_i)", functions_.tables.read(int_type, starts, "gsb_strip"));
    return fmt::format(
        "int strip_length(int gsb_strip) {{ return {}; }}\nint strip_corner(int gsb_strip, int gsb_i) {{ return {}; "
        "}}\n",
        length, functions_.tables.read(int_type, corners, place));
  }

  // An array under an index that varies would not stay in registers.
  Id pick_vertex(Id input) {
    const Id which = graph_[input].args[0];
    const Numbers& rows = graph_[which].value;
    Id result = Value::none;
    for (uint32_t vertex = expansion_.input_vertices(); vertex-- > 0;) {
      if (graph_[which].op == Op::Table && std::ranges::count(rows, vertex) == 0) continue;
      const Id number = graph_.integer(vertex);
      const Id own = graph_.remake(input, {number});
      result =
          result == Value::none ? own : graph_.select(graph_.operate("==", bool_type, {which, number}), own, result);
    }
    return result;
  }

  Rewriter picking_vertices() {
    return {graph_, [this](Id id) {
              const bool picks = graph_[id].op == Op::Input && !graph_[graph_[id].args[0]].known();
              return picks ? std::optional(pick_vertex(id)) : std::nullopt;
            }};
  }

  // An Element holds what the corners share, unless that follows from the uniforms alone.
  std::string element_glsl() {
    Rewriter picking = picking_vertices();
    const Outputs corner = picking(outputs());
    count_ = picking(analysis_.corner.count);
    Ids roots = frontier(graph_, corner, [](const Node& node) { return (node.needs & CornerIndex) == 0; });
    std::erase_if(roots, [&](Id id) { return (graph_[id].needs & ~Uniforms) == 0; });
    const Ids kept = roots;
    roots.push_back(count_);

    Body prepare = functions_.body(roots);
    const Node& count = graph_[count_];
    std::string emitted = "CORNERS";
    if (pattern_.emits == Emits::AllOrNone && count.op == Op::Select && graph_[count.args[1]].known() &&
        graph_[count.args[2]].known()) {
      const std::string test = prepare.value(count.args[0]);
      prepare.add(fmt::format(
          fmt::runtime(graph_[count.args[1]].value[0] == 0 ? "if ({}) return 0" : "if (!({})) return 0"), test));
    } else if (pattern_.culls()) {
      emitted = "gsb_corners";
      prepare.add("int gsb_corners = " + prepare.value(count_));
      prepare.add("if (gsb_corners == 0) return 0");
    }
    Given given;
    std::string members = kept.empty() ? "  float unused;\n" : "";
    std::set<std::string> names;
    for (const Id id : kept) {
      std::string name = fresh_name(graph_[id], names);
      const std::string stem = name.substr(0, name.size() - 2);  // a member hides nothing
      if (name.ends_with("_1") && !is_glsl_keyword(stem) && names.insert(stem).second) name = stem;
      members += fmt::format("  {} {};\n", graph_[id].type.name(), name);
      prepare.add(fmt::format("{} = {}", given[id] = "e." + name, prepare.value(id)));
    }
    return fmt::format(
               "\nstruct Element {{\n{}}};\n\nint prepare(Primitive p, int index, out Element e) {{\n{}  return "
               "{};\n}}\n",
               members, prepare.code, emitted) +
           functions_.returning("GSB_POSITION corner(Element e, int k, out Varyings v)", corner, given);
  }

  // The read of a vertex that only some corners need is in a branch.
  std::string pulled_glsl(const Reads& reads) {
    const Outputs outputs = picking_vertices()(reads.outputs);
    Ids roots = outputs;
    for (const Reads::Slot& slot : reads.slots) roots.insert(roots.end(), {slot.vertex, slot.needed});
    Body body = functions_.body(roots, {{graph_.argument("id"), "(GSB_PRIMITIVE_ID)"}}, "gsb_read{}");
    for (size_t i = 0; i < reads.slots.size(); ++i) {
      const Node& needed = graph_[reads.slots[i].needed];
      if (i > 0 && needed.value == Numbers{0}) continue;
      const std::string read =
          fmt::format("gsb_fetch_vertex(gsb_vertex_index(primitive, {}))", body.value(reads.slots[i].vertex));
      const bool always = i == 0 || needed.known();
      body.add(fmt::format("Vertex gsb_read{} = {}", i, always ? read : "gsb_read0"));
      if (!always) body.add(fmt::format("if ({}) gsb_read{} = {}", body.value(reads.slots[i].needed), i, read));
    }
    return functions_.finish(body, "GSB_POSITION pull_corner(uint primitive, int index, int k, out Varyings v)",
                             outputs);
  }

  std::string copies_glsl(const Outputs& copy_vertex) {
    expansion_.copies = analysis_.copy_matrix ? Copies::InPlace : Copies::Moved;
    expansion_.clipping_culls = analysis_.unseen_test.has_value();
    std::string text = functions_.returning("GSB_POSITION copy_vertex(Vertex vertex, int index, out Varyings v)",
                                            copy_vertex, {}, "vertex");
    if (!analysis_.unseen_test) return text;
    // Moved copies have no bounds, so then any matrix will do.
    return text +
           functions_.returning("bool gsb_is_unseen(vec4 a, vec4 b, vec4 c, int copy)", {*analysis_.unseen_test}) +
           functions_.returning("mat4 gsb_copy_matrix(int index)",
                                {analysis_.copy_matrix.value_or(graph_.zero({'f', 4, 4}))});
  }

  void note_cull_reads() {
    expansion_.culls_early = true;
    for (const Id id : reach(graph_, {count_})) {
      for (const Id arg : graph_[id].args) {
        if (graph_[arg].op != Op::Input && graph_[arg].op != Op::Instance) continue;
        uint32_t& reads = std::ranges::find(expansion_.attributes, graph_[arg].name, &Field::name)->cull_reads;
        for (const uint32_t i : graph_[id].op == Op::Swizzle ? picked_by(graph_[id]) : Ids{0, 1, 2, 3})
          reads |= 1U << i;
      }
    }
  }

  Graph& graph_;
  Functions functions_;
  const Analysis& analysis_;
  const Pattern& pattern_;
  Expansion& expansion_;
  Id count_ = 0;
};

}  // namespace

void write_effect(Graph& graph, const Analysis& analysis, Expansion& expansion) {
  expansion.idle = analysis.idle.has_value();
  expansion.varies = analysis.varies;
  EffectWriter(graph, analysis, expansion).write();
}

}  // namespace gsb::compiler
