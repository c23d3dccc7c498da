// Drivers cache programs by their text, and again by their optimised code, in which no comment is left. So each shader
// gets a test against a random number, which no optimiser can remove. The technique is built once more from those, on
// a small input, and drawn: some drivers only make machine code then.
#include "bench/measure/compile_time.hpp"

#include <algorithm>
#include <random>

#include "bench/measure/admission.hpp"
#include "impl/base/text.hpp"

namespace gsb {
namespace {

// It is never true. A driver may build a uniform's value into the code, or know an input's range, so it has both.
std::string random_test(const std::string& shader) {
  const char* input = shader.ends_with(".vert")   ? "gl_VertexID"
                      : shader.ends_with(".geom") ? "gl_PrimitiveIDIn"
                                                  : "int(gl_WorkGroupID.x)";
  return fmt::format("(gsb_zero ^ {}) == -{}", input, 1 + std::random_device()() % 0x7FFFFFFEU);
}

// The fragment shader is the same under every technique, so it gets only a comment, which spares its machine code.
ShaderSource made_unique(ShaderSource shader) {
  const std::string test = random_test(shader.name);
  std::string added = "// " + test;
  if (!shader.name.ends_with(".frag")) {
    for (GlslLine& line : shader.glsl) line.text = with_words_replaced(line.text, {{"main", "gsb_real_main"}});
    // An optimiser may take the outputs that one way leaves unwritten for those of the other way.
    added = "uniform int gsb_zero; void main() { " +
            (shader.name.ends_with(".vert") ? "gsb_real_main(); if (" + test + ") gl_Position = vec4(0.0); }"
                                            : "if (!(" + test + ")) gsb_real_main(); }");
  }
  shader.glsl.push_back({added, "<the compile trial>", 1});
  return shader;
}

// While it lives, the programs of a technique's frame are compiled afresh, and timed.
class ColdPrograms {
 public:
  ColdPrograms(ProgramCache& usual, const Technique& technique) : usual_(usual) {
    usual.stand_in = [this, &technique](const ProgramSource& source) {
      const bool is_in_frame = std::ranges::count(technique.shaders, source.shaders[0].name, &ShaderSource::name) > 0;
      return is_in_frame ? link(source) : nullptr;
    };
  }
  ColdPrograms(const ColdPrograms&) = delete;
  ColdPrograms& operator=(const ColdPrograms&) = delete;
  ~ColdPrograms() { usual_.stand_in = nullptr; }

  double link_ms = 0;

 private:
  SharedProgram link(ProgramSource source) {
    std::string key;
    for (const ShaderSource& shader : source.shaders) key += glsl_text(shader.glsl);
    SharedProgram& program = linked_[key];
    if (program) return program;
    for (ShaderSource& shader : source.shaders) shader = made_unique(std::move(shader));
    ProgramCache empty;
    program = empty.get(source);
    link_ms += empty.link_ms;
    return program;
  }

  ProgramCache& usual_;
  std::map<std::string, SharedProgram> linked_;
};

CompileTime try_cold(const Scene& small, const Case& each, bool draws) {
  ColdPrograms cold(small.device.programs, *each.technique);
  const std::unique_ptr<Technique> technique = each.info->create(small);
  if (!draws) return {cold.link_ms, std::nullopt};
  const double first_ms = wall_frame_ms(small, *technique);
  return {cold.link_ms, std::max(first_ms - wall_frame_ms(small, *technique), 0.0)};
}

// Enough primitives that some survive a cull, and so few that a frame is over at once.
std::unique_ptr<Scene> small_scene(const Scene& scene, const Assets& assets) {
  const Model& model = scene.model;
  const uint64_t amplification = std::max<uint64_t>(model.pattern.elements * model.pattern_primitives(), 1);
  const uint64_t primitives = std::min(model.input_primitives, std::clamp<uint64_t>(2048 / amplification, 1, 64));
  Model smaller = with_fewer_primitives(model, primitives);
  smaller.census = Census{0, scene.camera().radius};
  smaller.census_piece = 0;  // spares it the look at the order, whose answer is known
  auto small = std::make_unique<Scene>(
      scene.device, smaller, thinned(assets, model.effect->input, model.primitives_each(), smaller.primitives_each()),
      Size{64, 64});
  small->model.order_shows = model.order_shows;
  small->shade_one_pixel(true);
  return small;
}

}  // namespace

void time_compiling(const Scene& scene, const Assets& assets, std::vector<Case>& cases, CompileTimes& known,
                    bool with_first_draw, const BusyListener& busy) {
  std::unique_ptr<Scene> small;
  for (const Case& each : cases) {
    if (!each.alive() || each.result->is_reference()) continue;
    std::string text;
    for (const ShaderSource& shader : each.technique->shaders) text += glsl_text(shader.glsl);
    const std::string key = content_hash(text) + (with_first_draw ? " drawn" : "");
    try {
      if (!known.contains(key)) {
        if (busy) busy(each.result->technique);
        if (!small) small = small_scene(scene, assets);
        known[key] = try_cold(*small, each, with_first_draw);
      }
      each.result->compile = known[key];
    } catch (const Unsupported&) {
      continue;
    } catch (const DriverError&) {
      continue;  // the added uniform may be one too many
    }
  }
}

}  // namespace gsb
