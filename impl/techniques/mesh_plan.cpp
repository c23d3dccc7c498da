#include "impl/techniques/mesh_plan.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "impl/techniques/capture.hpp"
#include "impl/techniques/copies.hpp"
#include "impl/techniques/meshlets.hpp"

namespace gsb {
namespace {

// A layer or a viewport that a varying chooses goes from a primitive's last vertex to the primitive.
void define_routes(ShaderBuilder& builder, const Effect& effect, const std::string& suffix) {
  std::array<std::string, 2> values{"0", "0"};
  std::string setting;
  for (const Field& field : effect.varyings) {
    if (!field.routes()) continue;
    const size_t i = field.variable == "gl_Layer" ? 0 : 1;
    values.at(i) = "v." + field.name;
    setting += fmt::format("gl_MeshPrimitives{}[slot].{} = route[{}];", suffix, field.variable, i);
  }
  builder.define("GSB_ROUTE_OF_V", fmt::format("ivec2({}, {})", values[0], values[1]));
  builder.define("GSB_SET_ROUTE", setting);
  builder.define("GSB_MESH_VERTICES", "gl_MeshVertices" + suffix);
}

}  // namespace

void require_mesh_layers(const Model& model) {
  if (model.limits.mesh_shader_ext != 0 && std::cmp_greater(model.layers.count, model.limits.mesh_layers))
    throw Unsupported("needs {} layers; the device's mesh shaders reach {}", model.layers.count,
                      model.limits.mesh_layers);
}

MeshPlan plan_mesh(const Model& model) {
  const Limits& limits = model.limits;
  if (limits.mesh_shader_ext == 0 && limits.mesh_shader_nv == 0)
    throw Unsupported("needs GL_EXT_mesh_shader or GL_NV_mesh_shader");
  require_mesh_layers(model);
  const Effect& effect = *model.effect;
  const auto is_lost = [](const Field& field) {
    return field.variable == "gl_ViewportIndex" || field.member.ends_with(']');
  };
  if (limits.misplaces_mesh_outputs && (effect.layers_are_viewports || std::ranges::any_of(effect.varyings, is_lost)))
    throw Unsupported("llvmpipe's mesh shaders lose the viewport index, and crash on arrays and matrices as outputs");
  const Pattern& pattern = model.pattern;
  const auto primitives = static_cast<uint32_t>(model.pattern_primitives());
  // All within what both extensions guarantee: 256 vertices and primitives, and 16 KiB of outputs.
  MeshPlan plan;
  plan.threads = static_cast<uint32_t>(std::min<uint64_t>(limits.mesh_threads, 128));
  plan.task_threads = static_cast<uint32_t>(std::min<uint64_t>(limits.task_threads, 128));
  plan.max_vertices = std::max(plan.threads, 64U);
  if (model.effect->varyings.size() > 4) plan.max_vertices = 64;
  plan.max_primitives = 2 * plan.max_vertices;

  if (draws_whole_copies(model) && effect.input == Topology::Triangles && !effect.is_instanced() &&
      !(pattern.culls() && model.copies_keep_order())) {
    plan.items = MeshPlan::MeshletCopies;
    plan.form = "meshlets";
    plan.mesh = pattern.culls() ? "seen_meshlets.mesh" : "meshlets.mesh";
    if (pattern.culls()) plan.task = "meshlets.task";
  } else if (pattern.corners > plan.max_vertices || primitives > plan.max_primitives) {
    plan.items = MeshPlan::PatternPieces;
    plan.pieces =
        static_cast<uint32_t>(pattern_meshlets(model, plan.max_vertices, plan.max_primitives).meshlets.size());
    plan.form = fmt::format("{} work groups for each element", plan.pieces);
    plan.mesh = pattern.culls() ? "survivor_pieces.mesh" : "pieces.mesh";
  } else {
    const bool thread_each = !pattern.culls() && limits.mesh_local_output == 0 && pattern.corners <= 8;
    if (thread_each)
      plan.max_vertices = std::min(plan.max_vertices * (model.effect->varyings.size() > 4 ? 1 : 2), 128U);
    plan.per_group = std::min({plan.max_vertices / pattern.corners, plan.max_primitives / primitives, plan.threads});
    plan.max_vertices = plan.per_group * pattern.corners;
    plan.max_primitives = plan.per_group * primitives;
    plan.form = fmt::format("{} elements in a work group, with a thread for each {}", plan.per_group,
                            thread_each ? "element" : "vertex");
    plan.mesh = pattern.culls() ? "survivors.mesh" : thread_each ? "element_threads.mesh" : "vertex_threads.mesh";
  }
  if (pattern.culls() && plan.task.empty()) plan.task = "cull.task";
  if (pattern.culls()) plan.form += ", after a task stage that culls";
  return plan;
}

void define_mesh_words(ShaderBuilder& builder, const Model& model, const MeshPlan& plan, bool recorded) {
  const Effect& effect = *model.effect;
  const bool ext = model.limits.mesh_shader_ext != 0;
  const uint32_t width = vertices_in(effect.output);
  builder.choose("mesh_output", recorded                              ? "observe/mesh_recorder"
                                : model.limits.misplaces_mesh_outputs ? "interface/mesh/llvmpipe"
                                : ext                                 ? "interface/mesh/ext"
                                                                      : "interface/mesh/nv");
  builder.define("GSB_EXTENSION", ext ? "GL_EXT_mesh_shader" : "GL_NV_mesh_shader");
  builder.define("GSB_LAUNCH", ext ? "EmitMeshTasksEXT(groups, 1u, 1u)"
                                   : "if (gl_LocalInvocationIndex == 0u) gl_TaskCountNV = groups");
  builder.define("GSB_DRAW_NOTHING", ext ? "SetMeshOutputsEXT(0u, 0u)" : "gl_PrimitiveCountNV = 0u");
  builder.define("GSB_OUTPUT", topology_name(effect.output));
  builder.define("GSB_PRIMITIVE_INDICES",
                 fmt::format("gl_Primitive{}IndicesEXT", std::array{"Point", "Line", "Triangle"}[width - 1]));
  builder.define("GSB_CORNERS_USED", std::string("xyz", width));
  builder.define("GSB_ROOM", "uvec2");
  builder.define_unsigned("GSB_WIDTH", width);
  builder.define_unsigned("GSB_THREADS", plan.threads);
  builder.define_unsigned("GSB_TASK_THREADS", plan.task_threads);
  builder.define_unsigned("GSB_MAX_VERTICES", plan.max_vertices);
  builder.define_unsigned("GSB_MAX_PRIMITIVES", plan.max_primitives);
  builder.define_unsigned("GSB_PER_GROUP", plan.per_group);
  builder.define_unsigned("GSB_PIECES", plan.pieces);
  builder.define_unsigned("GSB_GROUPS_A_TASK", plan.mesh_groups(plan.task_threads));
  builder.define_unsigned("GSB_PRIMITIVES", model.pattern_primitives());
  builder.define_unsigned("GSB_FLOATS", recorded_floats(effect));
  std::string floats;
  for (const Field& field : effect.varyings) {
    for (uint32_t i = 0; i < field.components; ++i)
      floats += fmt::format(fmt::runtime(field.scalar == 'f' ? ", v.{}.{}" : ", uintBitsToFloat(uint(v.{}.{}))"),
                            field.name, "xyzw"[i]);
  }
  define_routes(builder, effect, ext ? "EXT" : "NV");
  builder.define("GSB_IS_LAYERED", model.is_layered() || effect.routes());
  builder.define("GSB_SPARE", effect.names_outputs() ? 29 : 14);
  builder.define("GSB_SECOND_SPARE", effect.names_outputs() ? 30 : 15);
  builder.define("GSB_VARYING_FLOATS", floats);
  std::vector<uint32_t> packed;
  for (size_t first = 0; first < model.pattern.indices.size() && plan.items == MeshPlan::Elements; first += width)
    packed.push_back(pack_primitive(std::span(model.pattern.indices).subspan(first, width)));
  builder.define("GSB_PACKED_PATTERN", fmt::format("{:#08x}u", fmt::join(packed, "u, ")));
}

std::vector<ShaderSource> mesh_stages(const Model& model, const MeshPlan& plan, bool recorded) {
  ShaderBuilder builder(model, true);
  define_mesh_words(builder, model, plan, recorded);
  std::vector<ShaderSource> stages;
  for (const std::string& name : {plan.task, plan.mesh}) {
    if (name.empty()) continue;
    builder.define("GSB_PAYLOAD", model.limits.mesh_shader_ext != 0
                                      ? "taskPayloadSharedEXT GsbSurvivors gsb_survivors"
                                      : fmt::format("taskNV {} GsbTask {{ GsbSurvivors gsb_survivors; }}",
                                                    name == plan.task ? "out" : "in"));
    stages.push_back({"mesh" + name.substr(name.rfind('.')), builder.build("techniques/mesh/" + name).glsl});
  }
  return stages;
}

}  // namespace gsb
