#include "impl/techniques/shape.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gsb {
namespace {

using Point = std::array<float, 4>;

// `GsbInstance` in shaders/techniques/instanced/shape_instances.comp.glsl.
struct ShapeInstance {
  std::array<float, 3> x;
  uint32_t id;
  std::array<float, 3> y;
  uint32_t corners;
  std::array<float, 4> z;
};

class InstancedShape final : public Technique {
 public:
  explicit InstancedShape(const Scene& scene) : Technique(scene), builder_(scene.model) {
    const bool has_levels = scene.model.pattern.culls();
    form = has_levels ? "a prebuilt shape, instanced, with one draw for each level of detail"
                      : "a prebuilt shape, instanced";
    reorders = has_levels;
    builder_.define("GSB_GROUP_SIZE", std::min<uint64_t>(64, scene.model.limits.group_size));
    builder_.define("GSB_VERTEX_NUMBER", "gl_InstanceID");  // only a translation has one, and that has no levels
    link(builder_, "instanced", {"instanced/shape.vert"});
    scene.clear();
    for (const InputPart& part : scene.input().parts) add_instances(part);

    describe_attributes(array_, scene.input().layout);
    const GLuint free = Layout{scene.model.effect->attributes}.first_free();
    describe_attribute(array_, free, {.scalar = 'u'}, offsetof(ShapeInstance, id));
    describe_attribute(array_, free + 1, {.components = 4}, 0);
    for (GLuint column = 0; column < 3; ++column)
      describe_attribute(array_, free + 2 + column, {.components = 3}, 16 * column);
    for (GLuint i = 0; i < 5; ++i) glVertexArrayAttribBinding(array_, free + i, i == 1 ? 2 : 1);
    for (const GLuint binding : {0U, 1U}) glVertexArrayBindingDivisor(array_, binding, 1);
  }

  void issue_draws() const override {
    glBindVertexArray(array_);
    for (const Instances& each : instances_) {
      if (each.chunk.part != nullptr) scene_.bind_for_draw(each.chunk);
      glBindVertexBuffer(0, each.sorted != 0 ? each.sorted : each.part->vertices, 0,
                         static_cast<GLsizei>(scene_.input().layout.stride()));
      glBindVertexBuffer(1, each.turns, 0, sizeof(ShapeInstance));
      glBindVertexBuffer(2, each.shape->points, 0, sizeof(Point));
      glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, each.shape->indices.buffer);
      glDrawElementsInstanced(scene_.mode(), each.shape->count, each.shape->indices.type, nullptr,
                              static_cast<GLsizei>(each.turns.bytes() / sizeof(ShapeInstance)));
    }
  }

  [[nodiscard]] std::optional<Sizing> sizing() const override {
    Sizing sizing;
    const bool has_levels = scene_.model.pattern.culls();
    for (const Instances& each : instances_) {
      const std::string which = has_levels ? fmt::format(" that emits {} corners", each.corners) : "";
      const Amount points = !has_levels ? Amount::primitives(scene_.model.input_primitives)
                                        : Amount::items_in(each.turns, each.turns.bytes(), sizeof(ShapeInstance));
      sizing.draws.push_back({static_cast<uint64_t>(each.shape->count), points});
      sizing.given[each.turns] = {"instances",
                                  fmt::format("what `shape_instances.comp` gives for each point{}", which)};
      sizing.given[each.sorted] = {"points", fmt::format("each input point{}", which)};
      sizing.given[each.shape->points] = {"shape", "the shape's points, from `shape_points.comp`, welded"};
      sizing.given[each.shape->indices.buffer] = {"shape_indices", "the shape's indices"};
    }
    return sizing;
  }

 private:
  struct Shape {
    gl::Buffer points;
    gl::IndexBuffer indices;
    GLsizei count = 0;
  };
  struct Instances {
    const InputPart* part;
    const Shape* shape;
    uint32_t corners;
    gl::Buffer turns;
    gl::Buffer sorted;  // their own vertices, unless they are the whole part
    Chunk chunk{};      // for the uniform block that each of many draws has
  };

  template <class T>
  std::vector<T> compute(const std::string& name, const Chunk& chunk, uint64_t groups, size_t results) {
    ShaderSource shader = builder_.build("techniques/instanced/" + name);
    const SharedProgram program = scene_.program({{shader}, {}});
    if (std::ranges::count(set_up_shaders, name, &ShaderSource::name) == 0) set_up_shaders.push_back(std::move(shader));
    const gl::Buffer output(results * sizeof(T));
    glUseProgram(*program);
    Scene::bind_input(chunk);
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 2, output);
    glDispatchCompute(static_cast<GLuint>(std::min(groups, scene_.model.limits.work_groups)), 1, 1);
    return output.read<T>(results);
  }

  void add_instances(const InputPart& part) {
    const Pattern& pattern = scene_.model.pattern;
    std::map<uint32_t, std::vector<ShapeInstance>> by_level;
    const uint64_t at_once = scene_.model.limits.storage_block_bytes / sizeof(ShapeInstance);
    for (uint64_t first = 0; first < part.primitives; first += at_once) {
      const Chunk chunk(&part, static_cast<uint32_t>(first),
                        static_cast<uint32_t>(std::min(at_once, part.primitives - first)));
      for (const ShapeInstance& each :
           compute<ShapeInstance>("shape_instances.comp", chunk, divide_up(chunk.elements, 64), chunk.elements))
        by_level[pattern.culls() ? std::min(each.corners, pattern.corners) : pattern.corners].push_back(each);
    }
    const size_t floats = scene_.input().layout.floats();
    const std::vector<float> all = part.vertices.read<float>(by_level.size() > 1 ? part.primitives * floats : 0);
    for (const auto& [level, turns] : by_level) {
      if (prefixes_[level].value_or(0) == 0) continue;
      Instances& added =
          instances_.emplace_back(Instances{&part, &shape_with(level, part), level, gl::Buffer(turns), {}});
      if (scene_.input().draws > 1) added.chunk = Chunk(&part, 0, part.primitives);
      std::vector<float> sorted;
      for (size_t i = 0; i < turns.size() && !all.empty(); ++i)
        std::copy_n(&all[std::min(turns[i].id - part.first_primitive, part.primitives - 1) * floats], floats,
                    std::back_inserter(sorted));
      if (!sorted.empty()) added.sorted = gl::Buffer(sorted);
      buffer_bytes += added.turns.bytes() + added.sorted.bytes();
    }
  }

  const Shape& shape_with(uint32_t corners, const InputPart& part) {
    const auto [entry, fresh] = shapes_.try_emplace(corners);
    if (!fresh) return entry->second;
    const Pattern& pattern = scene_.model.pattern;
    const std::vector<Point> points =
        compute<Point>("shape_points.comp", {&part, 0, corners}, pattern.elements, size_t{pattern.elements} * corners);
    // Elements that meet compute their common points in different ways, so the last bits differ.
    std::map<std::array<double, 4>, uint32_t> numbers;
    std::vector<Point> welded;
    std::vector<uint32_t> indices;
    for (size_t element = 0; element < pattern.elements; ++element) {
      for (uint32_t i = 0; i < prefixes_[corners].value_or(0); ++i) {
        const Point& point = points[element * corners + pattern.indices[i]];
        std::array<double, 4> key{};
        std::ranges::transform(point, key.begin(),
                               [](double x) { return std::isfinite(x) ? std::round(x * 0x1p14) : 0; });
        if (scene_.model.effect->spells_out_pattern) key = {static_cast<double>(pattern.indices[i])};
        const auto [number, is_new] = numbers.try_emplace(key, static_cast<uint32_t>(welded.size()));
        if (is_new) welded.push_back(point);
        indices.push_back(number->second);
      }
    }
    entry->second = {gl::Buffer(welded), {indices, welded.size()}, static_cast<GLsizei>(indices.size())};
    buffer_bytes += entry->second.points.bytes() + entry->second.indices.buffer.bytes();
    return entry->second;
  }

  ShaderBuilder builder_;
  std::vector<std::optional<uint32_t>> prefixes_ = prefix_lengths(scene_.model.pattern, scene_.model.effect->output);
  std::map<uint32_t, Shape> shapes_;
  std::vector<Instances> instances_;
  gl::VertexArray array_ = gl::make_vertex_array();
};

uint64_t shape_points_bytes(const Pattern& pattern) {
  return uint64_t{pattern.elements} * pattern.corners * sizeof(Point);
}

}  // namespace

Form shape_form() {
  return {[](const Model& model) {
            return model.effect->has_shape && !model.effect->is_indexed() && !model.effect->is_instanced() &&
                   Layout{model.effect->attributes}.first_free() + 5 <= 16 &&
                   !(model.pattern.culls() && model.keeps_order()) &&
                   shape_points_bytes(model.pattern) <= model.limits.storage_block_bytes;
          },
          [](const Model& model) {
            const Pattern& pattern = model.pattern;
            const uint64_t levels =
                pattern.culls()
                    ? std::min<uint64_t>(pattern.strips.size() > 1 ? pattern.strips.size() : pattern.corners,
                                         model.input_primitives)
                    : 1;
            return levels * (shape_points_bytes(pattern) + pattern.elements * pattern.indices.size() * 4) +
                   model.input_primitives *
                       (sizeof(ShapeInstance) + (pattern.culls() ? Layout{model.effect->attributes}.stride() : 0));
          },
          create_technique<InstancedShape>};
}

}  // namespace gsb
