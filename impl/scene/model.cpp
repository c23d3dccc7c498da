#include "impl/scene/model.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "impl/base/bounds.hpp"
#include "impl/gl/errors.hpp"
#include "impl/scene/input_records.hpp"
#include "impl/scene/shader_builder.hpp"
#include "impl/scene/unsupplied.hpp"

namespace gsb {
namespace {

uint32_t element_stride(GLuint probe) {
  const auto block = static_cast<GLint>(glGetProgramResourceIndex(probe, GL_SHADER_STORAGE_BLOCK, "GsbElements"));
  GLint variables = 0;
  glGetProgramInterfaceiv(probe, GL_BUFFER_VARIABLE, GL_ACTIVE_RESOURCES, &variables);
  for (GLuint variable = 0; variable < static_cast<GLuint>(variables); ++variable) {
    constexpr std::array<GLenum, 2> properties{GL_BLOCK_INDEX, GL_TOP_LEVEL_ARRAY_STRIDE};
    std::array<GLint, 2> values{};
    glGetProgramResourceiv(probe, GL_BUFFER_VARIABLE, variable, 2, properties.data(), 2, nullptr, values.data());
    if (values[0] == block && values[1] > 0) return static_cast<uint32_t>(values[1]);
  }
  throw DriverError("the driver does not report the size of the effect's Element");
}

// Names the line where the author defined `name`.
template <class... Args>
[[noreturn]] void pattern_fault(const Effect& effect, const char* name, fmt::format_string<Args...> format,
                                Args&&... args) {
  throw InputError("{}: {}", place_of(effect.geometry, name), fmt::format(format, std::forward<Args>(args)...));
}

// `words` is what shaders/scene/probe.comp.glsl wrote.
Pattern read_pattern(const Effect& effect, int layers, const std::vector<int32_t>& words) {
  const auto constant = [&](size_t i, const char* name, int min, int max) {
    if (words[i] < min || words[i] > max)
      pattern_fault(effect, name, "{} is {}; the limit is {} to {}", name, words[i], min, max);
    return static_cast<uint32_t>(words[i]);
  };
  Pattern pattern;
  pattern.elements = constant(0, "ELEMENTS", 1, bounds::elements_per_primitive);
  pattern.corners = constant(1, "CORNERS", 1, bounds::pattern_vertices);
  pattern.strips.resize(constant(2, "STRIPS", 1, bounds::pattern_vertices));
  pattern.emits = static_cast<Emits>(constant(3, "EMITS", 0, 2));
  if (pattern.elements % static_cast<uint32_t>(layers) != 0) {
    pattern_fault(effect, "ELEMENTS", "ELEMENTS is {}, but the target's layers need a multiple of {}", pattern.elements,
                  layers);
  }
  size_t next = 4;
  int64_t vertices = 0;
  for (size_t strip = 0; strip < pattern.strips.size(); ++strip) {
    const int32_t length = words[next++];
    if (length < static_cast<int32_t>(vertices_in(effect.output))) {
      pattern_fault(effect, "strip_length", "strip {} has {} vertices, too few for {}", strip, length,
                    topology_name(effect.output));
    }
    vertices += length;
    if (vertices > bounds::pattern_vertices) {
      pattern_fault(effect, "strip_length", "over the pattern size limit of {} vertices", bounds::pattern_vertices);
    }
    for (int32_t i = 0; i < length; ++i) {
      const auto corner = static_cast<uint32_t>(words[next++]);
      if (corner >= pattern.corners) {
        pattern_fault(effect, "strip_corner", "strip_corner({}, {}) is {}, but CORNERS is {}", strip, i,
                      words[next - 1], pattern.corners);
      }
      pattern.strips[strip].push_back(corner);
    }
  }
  pattern.indices = strips_to_list(pattern.strips, effect.output, effect.state.first_provokes);
  return pattern;
}

// Blames the author's GLSL for an error that the compiler may have found in gsbench's.
[[noreturn]] void blame_author(const Effect& effect, std::string_view text) {
  const std::string_view errors = text.substr(text.find('\n') + 1);
  if (!errors.starts_with("shaders/") && !errors.starts_with('<')) throw InputError("{}", errors);
  const bool in_shade = text.starts_with("shade");
  throw InputError(
      "{}: its definitions do not fit the effect format or effect.json; compare them with those of `gsbench new`. "
      "The compiler said:\n{}",
      place_of(in_shade ? effect.shade : effect.geometry,
               in_shade ? "shade" : (errors.find("corner") == std::string_view::npos ? "prepare" : "corner(")),
      errors.substr(0, errors.find('\n')));
}

void probe_pattern(Model& model, ProgramCache& programs) {
  ShaderBuilder builder(model);
  builder.define("GSB_MAX_VERTICES", bounds::pattern_vertices);
  const SharedProgram probe = programs.get({{builder.build("scene/probe.comp")}, {}});
  if (!model.effect->files.empty() && !model.effect->own_resources) require_all_supplied(model, programs);
  const gl::Buffer words(std::vector<int32_t>(4 + 2 * bounds::pattern_vertices + 1));
  const gl::Buffer parameters(pack_uniforms(*model.effect, model.values));
  const uint32_t element_bytes = element_stride(*probe);
  const gl::Buffer element(element_bytes);
  glUseProgram(*probe);
  glBindBufferBase(GL_UNIFORM_BUFFER, 1, parameters);
  glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, words);
  glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 1, element);
  glDispatchCompute(1, 1, 1);
  model.pattern = read_pattern(*model.effect, model.element_layers(), words.read<int32_t>(words.bytes() / 4));
  model.pattern.element_bytes = element_bytes;
}

// An effect with an original can still be drawn by it. Its pattern is then the most that the original may emit.
void probe_or_do_without(Model& model, ProgramCache& programs) {
  const Effect& effect = *model.effect;
  model.unusable = effect.unusable;
  try {
    if (model.unusable.empty()) return probe_pattern(model, programs);
  } catch (const CompileError& error) {
    if (!effect.original && effect.files.empty()) throw;
    if (!effect.original) blame_author(effect, error.what());
    model.unusable = fmt::format("the shaders cannot be translated: {}", error.what());
  }
  model.pattern = {effect.original->invocations, std::max(effect.original->max_vertices, vertices_in(effect.output)),
                   Emits::Prefix};
  Strip& whole = model.pattern.strips.emplace_back(model.pattern.corners);
  std::iota(whole.begin(), whole.end(), 0U);
  model.pattern.indices = strips_to_list(model.pattern.strips, effect.output);
}

// It takes the values of the parameters that both have.
std::shared_ptr<const Model> model_of_port(const Model& model, ProgramCache& programs) {
  const SharedEffect& port = model.effect->port;
  if (model.instances() > 1) throw InputError("{}: a port has no instances, so set one", model.effect->files[0]);
  Values values = port->defaults();
  for (auto& [name, value] : values) value = model.values.contains(name) ? model.values.at(name) : value;
  Model ported = make_model(port, values, model.input_primitives, model.input_vertices, model.limits, programs);
  if (ported.layers.count != model.layers.count)
    throw InputError("{}: the port has another number of layers", model.effect->files[0]);
  return std::make_shared<const Model>(std::move(ported));
}

}  // namespace

uint64_t Model::primitives_each() const {
  return effect->draw ? std::min(input_primitives, effect->draw->primitives)
                      : input_primitives / effect->instances_for(values);
}

uint64_t Model::input_vertex_bytes() const {
  if (effect->draw) {
    const InputRecords records(*effect);
    return input_vertices * records.vertex.stride() + uint64_t{4} * effect->draw->instances * records.instance_words();
  }
  const uint64_t width = vertices_in(effect->input);
  return (effect->input == Topology::Triangles ? input_vertices : primitives_each() * width) *
         vertex_layout(*effect).stride();
}

uint64_t Model::input_index_bytes() const {
  return effect->is_indexed() ? 4 * primitives_each() * effect->input_vertices() : 0;
}

void fit_provoking_vertex(Model& model, bool first_provokes) {
  const ptrdiff_t width = vertices_in(model.effect->output);
  const auto is_flat = [](const Field& field) { return field.interpolation == "flat "; };
  if (width == 1 || model.effect->state.first_provokes == first_provokes ||
      std::ranges::none_of(model.effect->varyings, is_flat))
    return;
  model.moves_provoking_vertex = true;
  for (auto first = model.pattern.indices.begin(); first != model.pattern.indices.end(); first += width)
    std::rotate(first, first + (first_provokes ? width - 1 : 1), first + width);
}

Model make_model(SharedEffect effect, Values values, uint64_t input_primitives, uint64_t input_vertices,
                 const Limits& limits, ProgramCache& programs) {
  if (effect->for_workload) effect = effect->for_workload(*effect, values, programs);
  const Layers layers = effect->layers_for(values);
  Model model{std::move(effect), std::move(values), input_primitives, limits, {}, layers, input_vertices};
  probe_or_do_without(model, programs);
  if (model.effect->port) model.port = model_of_port(model, programs);
  if (model.elements() > bounds::elements) {
    throw Unsupported("{} elements are over the limit of {}", model.elements(), bounds::elements);
  }
  return model;
}

}  // namespace gsb
