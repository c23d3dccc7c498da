#include "impl/compiler/write/effect_writer.hpp"

#include <algorithm>

#include "impl/base/text.hpp"
#include "impl/compiler/graph/simplify.hpp"
#include "impl/compiler/write/body.hpp"

namespace gsb::compiler {
namespace {

using Given = std::map<Id, std::string>;

// The largest parts of the roots that `belongs` holds for.
Ids frontier(const Graph& graph, const Ids& roots, const std::function<bool(const Node&)>& belongs) {
  Ids found = reach(graph, roots, [&](Id id) { return belongs(graph[id]); });
  std::erase_if(found, [&](Id id) { return !belongs(graph[id]); });
  return found;
}

// Those of `values` that fit into `room` floats, the dearest first.
Ids dearest(const Graph& graph, Ids values, uint32_t room) {
  std::map<Id, uint64_t> work;
  for (const Id value : values) {
    for (const Id id : reach(graph, {value})) work[value] += work_of(graph, id);
  }
  std::ranges::stable_sort(values, std::greater(), [&](Id id) { return work[id]; });
  Ids kept;
  for (const Id id : values) {
    if (graph[id].type.scalar != 'f' || graph[id].type.size() > room) continue;
    room -= graph[id].type.size();
    kept.push_back(id);
  }
  return kept;
}

class EffectWriter {
 public:
  EffectWriter(Graph& graph, const Analysis& analysis, Expansion& expansion)
      : graph_(graph), analysis_(analysis), pattern_(analysis.pattern), expansion_(expansion) {
    for (const std::string_view word : words_in(expansion.resources)) taken_.emplace(word);
  }

  void write() {
    std::string functions = pattern_glsl() + element_glsl();
    if (analysis_.copy_vertex) functions += copies_glsl(*analysis_.copy_vertex);
    if (is_a_shape()) functions += shape_glsl();
    if (analysis_.reads) expansion_.pulled_corner = glsl_lines(pulled_glsl(*analysis_.reads), "<the translation>");
    if (analysis_.projection) functions += returning("vec4 gsb_to_clip(vec3 position)", {*analysis_.projection});
    expansion_.projects = analysis_.projection.has_value();
    expansion_.geometry = glsl_lines(fmt::format("\nconst int ELEMENTS = {};\nconst int CORNERS = {};\nconst int "
                                                 "STRIPS = {};\nconst int EMITS = {};\n\n{}{}",
                                                 pattern_.elements, pattern_.corners, pattern_.strips.size(),
                                                 std::array{"EMITS_ALL", "EMITS_ALL_OR_NONE", "EMITS_PREFIX"}.at(
                                                     static_cast<size_t>(pattern_.emits)),
                                                 tables_.declarations, functions),
                                     "<the translation>");
    for (size_t i = 0; i < expansion_.varyings.size(); ++i)
      expansion_.varyings[i].fixed = (graph_[outputs()[i + 1]].needs & ~(CornerIndex | Uniforms)) == 0;
    if (pattern_.culls()) note_cull_reads();
  }

 private:
  [[nodiscard]] const Outputs& outputs() const { return analysis_.corner.outputs; }

  // `given` may be among the outputs.
  std::string returning(const std::string& signature, const Outputs& outputs, Given given = {},
                        const std::string& vertex = "p.v[{}]") {
    Body body(graph_, tables_, taken_, outputs, std::move(given), vertex);
    return finish(body, signature, outputs);
  }

  std::string finish(Body& body, const std::string& signature, const Outputs& outputs) const {
    for (size_t i = 1; i < outputs.size(); ++i)
      body.add(fmt::format("v.{} = {}", expansion_.varyings[i - 1].name, body.value(outputs[i])));
    body.add("return " + body.value(outputs[0]));
    return fmt::format("\n{} {{\n{}}}\n", signature, body.code);
  }

  std::string pattern_glsl() {
    Numbers lengths;
    Numbers starts;
    Numbers corners;
    for (const Strip& strip : pattern_.strips) {
      lengths.push_back(static_cast<double>(strip.size()));
      starts.push_back(static_cast<double>(corners.size()));
      corners.insert(corners.end(), strip.begin(), strip.end());
    }
    const std::string length = tables_.read(int_type, lengths, "gsb_strip");
    const std::string place = fmt::format("({} + gsb_i)", tables_.read(int_type, starts, "gsb_strip"));
    return fmt::format(
        "int strip_length(int gsb_strip) {{ return {}; }}\nint strip_corner(int gsb_strip, int gsb_i) {{ return {}; "
        "}}\n",
        length, tables_.read(int_type, corners, place));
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

    Body prepare(graph_, tables_, taken_, roots);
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
      const std::string name = fresh_name(graph_[id], names);
      members += fmt::format("  {} {};\n", graph_[id].type.name(), name);
      prepare.add(fmt::format("{} = {}", given[id] = "e." + name, prepare.value(id)));
    }
    return fmt::format(
               "\nstruct Element {{\n{}}};\n\nint prepare(Primitive p, int index, out Element e) {{\n{}  return "
               "{};\n}}\n",
               members, prepare.code, emitted) +
           returning("GSB_POSITION corner(Element e, int k, out Varyings v)", corner, given);
  }

  // The read of a vertex that only some corners need is in a branch.
  std::string pulled_glsl(const Reads& reads) {
    const Outputs outputs = picking_vertices()(reads.outputs);
    Ids roots = outputs;
    for (const Reads::Slot& slot : reads.slots) roots.insert(roots.end(), {slot.vertex, slot.needed});
    Body body(graph_, tables_, taken_, roots, {{graph_.argument("id"), "(gsb_chunk.first_primitive + primitive)"}},
              "gsb_read{}");
    for (size_t i = 0; i < reads.slots.size(); ++i) {
      const Node& needed = graph_[reads.slots[i].needed];
      if (i > 0 && needed.value == Numbers{0}) continue;
      const std::string read =
          fmt::format("gsb_fetch_vertex(gsb_vertex_index(primitive, {}))", body.value(reads.slots[i].vertex));
      const bool always = i == 0 || needed.known();
      body.add(fmt::format("Vertex gsb_read{} = {}", i, always ? read : "gsb_read0"));
      if (!always) body.add(fmt::format("if ({}) gsb_read{} = {}", body.value(reads.slots[i].needed), i, read));
    }
    return finish(body, "GSB_POSITION pull_corner(uint primitive, int index, int k, out Varyings v)", outputs);
  }

  std::string copies_glsl(const Outputs& copy_vertex) {
    expansion_.copies = analysis_.copy_matrix ? Copies::InPlace : Copies::Moved;
    expansion_.clipping_culls = analysis_.unseen_test.has_value();
    std::string text =
        returning("GSB_POSITION copy_vertex(Vertex vertex, int index, out Varyings v)", copy_vertex, {}, "vertex");
    if (!analysis_.unseen_test) return text;
    // Moved copies have no bounds, so then any matrix will do.
    return text + returning("bool gsb_is_unseen(vec4 a, vec4 b, vec4 c, int copy)", {*analysis_.unseen_test}) +
           returning("mat4 gsb_copy_matrix(int index)", {analysis_.copy_matrix.value_or(graph_.zero({'f', 4, 4}))});
  }

  [[nodiscard]] Ids only_of(uint32_t needs) const {
    return frontier(graph_, outputs(), [&](const Node& node) { return node.needs == needs; });
  }

  // It is worth making beforehand if it takes a table, or if each point has a turn that only its number decides.
  [[nodiscard]] bool is_a_shape() const {
    if (expansion_.input != Topology::Points || pattern_.elements > 1 || pattern_.culls() || analysis_.copy_vertex)
      return false;
    const Ids all = reach(graph_, outputs());
    return std::ranges::any_of(all, [&](Id id) {
      const Node& node = graph_[id];
      return (node.op == Op::Call && node.needs == PrimitiveId) ||
             (node.op == Op::Table && !table_formula(node.type, node.value, "k"));
    });
  }

  // Returns the function that gives `values` in one variable of `type`, and notes how to take each out of `variable`.
  std::string packing(const std::string& signature, Type type, const Ids& values, const std::string& variable,
                      Given& given) {
    const Id whole = graph_.make({Op::Text, type, variable});
    Ids scalars;
    for (const Id value : values) {
      const Type own = graph_[value].type;
      Ids parts;
      for (uint32_t i = 0; i < own.size(); ++i) {
        parts.push_back(scalar_of(whole, static_cast<uint32_t>(scalars.size())));
        scalars.push_back(scalar_of(value, i));
      }
      const Id unpacked = gathered(own, parts);
      given[value] = own == type ? variable : Body(graph_, tables_, taken_, {}).value(unpacked);
    }
    scalars.resize(type.size(), graph_.zero({}));
    return returning(signature,
                     {values.size() == 1 && graph_[values[0]].type == type ? values[0] : gathered(type, scalars)});
  }

  Id scalar_of(Id value, uint32_t i) {
    const Type type = graph_[value].type;
    return graph_.part(type.columns > 1 ? graph_.part(value, i / type.rows) : value, i % type.rows);
  }

  Id gathered(Type type, const Ids& scalars) {
    Ids columns;
    for (auto first = scalars.begin(); first != scalars.end(); first += type.rows)
      columns.push_back(graph_.make({Op::Construct, {'f', type.rows}, "", {first, first + type.rows}}));
    return graph_.make({Op::Construct, type, "", columns});
  }

  // What does not fit into a point of the shape is looked up by the corner's number, which then takes one place.
  std::string shape_glsl() {
    expansion_.has_shape = true;
    const Ids of_corner = only_of(CornerIndex);
    Ids in_point = dearest(graph_, of_corner, 4);
    const bool needs_number = in_point.size() < of_corner.size();
    const Id number = graph_.make({Op::Construct, {}, "", {graph_.argument("k")}});
    if (needs_number) {
      in_point = dearest(graph_, of_corner, 3);
      if (std::ranges::count(in_point, number) == 0) in_point.push_back(number);
    }
    Given given;
    std::string text =
        packing("vec4 shape_point(int index, int k, int gsb_corners)", {'f', 4}, in_point, "point", given);
    text +=
        packing("mat3 shape_turn(Primitive p)", {'f', 3, 3}, dearest(graph_, only_of(PrimitiveId), 9), "turn", given);
    if (needs_number) given[graph_.argument("k")] = fmt::format("int({})", given[number]);
    return text +
           returning("GSB_POSITION place_shape(Primitive p, mat3 turn, vec4 point, out Varyings v)", outputs(), given);
  }

  void note_cull_reads() {
    expansion_.culls_early = true;
    for (const Id id : reach(graph_, {count_})) {
      for (const Id arg : graph_[id].args) {
        if (graph_[arg].op != Op::Input) continue;
        uint32_t& reads = std::ranges::find(expansion_.attributes, graph_[arg].name, &Field::name)->cull_reads;
        for (const uint32_t i : graph_[id].op == Op::Swizzle ? picked_by(graph_[id]) : Ids{0, 1, 2, 3})
          reads |= 1U << i;
      }
    }
  }

  Graph& graph_;
  const Analysis& analysis_;
  const Pattern& pattern_;
  Expansion& expansion_;
  Tables tables_;
  std::set<std::string> taken_;
  Id count_ = 0;
};

}  // namespace

void write_effect(Graph& graph, const Analysis& analysis, Expansion& expansion) {
  expansion.idle = analysis.idle;
  expansion.varies = analysis.varies;
  EffectWriter(graph, analysis, expansion).write();
}

}  // namespace gsb::compiler
