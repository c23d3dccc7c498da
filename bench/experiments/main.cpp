// gsbench-experiments: gsbench with more techniques, which exist to measure gsbench itself. figures.py runs it.
#include "bench/cli/parser.hpp"
#include "bench/experiments/compile_only.hpp"
#include "bench/experiments/direct.hpp"
#include "bench/experiments/fast_device.hpp"
#include "bench/experiments/without_fill.hpp"
#include "bench/export/folder.hpp"
#include "bench/plan/plan.hpp"
#include "impl/gl/context.hpp"
#include "impl/techniques/mesh_plan.hpp"

namespace gsb {
namespace {

// Eleven draws a frame against ten of the same are a difference of 10% that is known beforehand.
template <int Draws>
class RepeatedDraws final : public Technique {
 public:
  explicit RepeatedDraws(const Scene& scene) : Technique(scene), pulling_(find_technique("pulling").create(scene)) {
    link(pulling_->stages, pulling_->shaders.back());
  }

  void issue_draws() const override {
    GLint counting = 0;  // verification expects the primitives of one draw
    glGetQueryiv(GL_PRIMITIVES_GENERATED, GL_CURRENT_QUERY, &counting);
    for (int i = 0; i < (counting != 0 ? 1 : Draws); ++i) pulling_->issue_draws();
  }

 private:
  std::unique_ptr<Technique> pulling_;
};

template <int Draws>
TechniqueInfo repeated_technique() {
  TechniqueInfo info = find_technique("pulling");
  info.name = fmt::format("pulling-x{}", Draws);
  info.forms = {{suits_all, [base = info](const Model& model) { return base.bytes_needed(model); },
                 create_technique<RepeatedDraws<Draws>>}};
  return info;
}

// Writes the mesh shaders of a suite's workloads for both extensions, whatever this device has.
int write_mesh_shaders(const std::string& suite, const std::string& folder) {
  const std::unique_ptr<Context> context = open_context({});
  Device device;
  int number = 0;
  for (const Workload& workload : make_plan({.suite = suite}).workloads) {
    Model model = device.model(workload.effect, workload.values, workload.assets);
    for (const Limits& limits :
         {Limits{.mesh_shader_ext = 1, .mesh_layers = bounds::layers, .mesh_threads = 128, .mesh_local_output = 1},
          Limits{.mesh_shader_nv = 1}}) {
      model.limits = limits;
      for (const bool recorded : {false, true}) {
        for (const ShaderSource& shader : mesh_stages(model, plan_mesh(model), recorded))
          write_file(to_path(fmt::format("{}/{}-{}-{}", folder, model.effect->name, ++number, shader.name)),
                     glsl_text(shader.glsl));
      }
    }
  }
  return 0;
}

// As `gsbench shaders`, but with the shaders that are timed: DIR EFFECT TECHNIQUE SIZE=N [LIMIT...]
int write_as_timed(const std::vector<std::string>& arguments) {
  const Plan plan = make_plan({.effects = {arguments[1]}, .sets = {arguments[3]}, .sizes = {"16x16"}});
  const Workload& workload = plan.workloads.at(0);
  const std::unique_ptr<Context> context = open_context({});
  Device device({arguments.begin() + 4, arguments.end()});
  Scene scene(device, device.model(workload.effect, workload.values, workload.assets), workload.assets,
              workload.size());
  for (const auto& [name, content] :
       export_case(scene, find_technique(arguments[2]), "as timed", {}, Finish::AsTimed).files)
    write_file(to_path(arguments[0]) / name, content);
  return 0;
}

int compile_command(const std::vector<std::string>& arguments) {
  if (arguments.size() < 5)
    throw InputError("usage: gsbench-experiments compile|compile-direct MEBIBYTES_A_CASE PART PARTS SUITE...");
  return compile_only({{arguments.begin() + 4, arguments.end()},
                       arguments[0] == "compile-direct",
                       std::stoull(arguments[1]) << 20,
                       std::stoull(arguments[2]),
                       std::max<size_t>(std::stoull(arguments[3]), 1)});
}

}  // namespace
}  // namespace gsb

int main(int argc, char** argv) {
  using namespace gsb;
  try {
    extra_techniques().insert(extra_techniques().end(), {repeated_technique<10>(), repeated_technique<11>()});
    for (const char* name : {"gs", "compute", "pulling", "instanced", "mesh", "unique"})
      extra_techniques().push_back(direct_technique(name));
    for (const char* name : {"gs", "compute", "pulling", "instanced"})
      extra_techniques().push_back(fast_technique(name));
    for (const char* name : {"gs", "pulling"}) {
      for (const FillCut cut : {FillCut::Discarded, FillCut::Hidden})
        extra_techniques().push_back(technique_without_fill(name, cut));
    }
    if (argc == 4 && std::string_view(argv[1]) == "mesh-shaders") return write_mesh_shaders(argv[2], argv[3]);
    if (argc >= 6 && std::string_view(argv[1]) == "as-timed") return write_as_timed({argv + 2, argv + argc});
    if (argc > 1 && std::string_view(argv[1]).starts_with("compile")) return compile_command({argv + 1, argv + argc});
    return run_program(argc, argv);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "gsbench-experiments: %s\n", error.what());
    return 2;
  }
}
