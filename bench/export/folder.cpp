#include "bench/export/folder.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "bench/export/prune.hpp"
#include "bench/export/recording.hpp"
#include "impl/base/embedded.hpp"
#include "impl/base/text.hpp"

namespace gsb {
namespace {

class Folder {
 public:
  explicit Folder(Recording recording) : recording_(std::move(recording)) {
    for (const auto& [key, object] : recording_.objects) {
      if (object.name.empty() || key.first == Argument::Framebuffer) continue;
      objects += fmt::format("GLuint {} = {};\n", object.name, constructor(key.first, object));
      if (key.first == Argument::Buffer)
        buffers += fmt::format("| `{}` | {} | {} |\n", object.name, with_commas(object.bytes.size()),
                               fmt::join(object.uses, "<br>"));
    }
    for (const auto& [key, object] : recording_.objects) objects += code(object.set_up);
    state = code(recording_.state);
    if (!recording_.backdrop.empty()) {
      files["data/backdrop.bin"] = recording_.backdrop;
      state += "fill_target(target, \"data/backdrop.bin\");\n";
    }
    frame = code(recording_.frame);
  }

  std::map<std::string, std::string> files;
  std::string buffers;
  std::string objects;
  std::string state;
  std::string frame;

 private:
  std::string constructor(Argument::Kind kind, const Object& object) {
    const std::string file = fmt::format("data/{}.bin", object.name);
    if (kind == Argument::Pipeline || kind == Argument::VertexArray)
      return kind == Argument::Pipeline ? "make_pipeline()" : "make_vertex_array()";
    if (kind == Argument::Buffer && object.bytes.find_first_not_of('\0') == std::string::npos)
      return fmt::format("make_zeroed_buffer({})", object.bytes.size());
    if (kind != Argument::Program) files[file] = object.bytes;
    if (kind == Argument::Buffer) return fmt::format(R"(make_buffer("{}"))", file);
    if (!object.shape.empty()) return fmt::format(R"(make_any_texture("{}", {}))", file, object.shape);
    if (kind == Argument::Texture)
      return fmt::format(R"(make_{}texture("{}", {}, {}))", object.is_depth ? "depth_" : "", file, object.size.width,
                         object.size.height);
    std::vector<std::string> names;
    for (const ShaderSource& shader : object.shaders) files[names.emplace_back(shader.name)] = glsl_text(shader.glsl);
    return fmt::format(R"(make_{}program("{}"))", object.separable ? "separable_" : "", fmt::join(names, R"(", ")"));
  }

  // Leaves out the binding of what no shader reads.
  [[nodiscard]] std::string code(const std::vector<Call>& calls) const {
    std::string text;
    for (const Call& call : calls) {
      std::vector<std::string> words;
      for (const Argument& argument : call.arguments) {
        const auto object = recording_.objects.find({argument.kind, argument.object});
        words.push_back(
            argument.kind == Argument::Text
                ? argument.text
                : (argument.object == 0 ? "0" : (object == recording_.objects.end() ? "" : object->second.name)));
      }
      if (std::ranges::count(words, "") == 0) text += fmt::format("{}({});\n", call.function, fmt::join(words, ", "));
    }
    return text;
  }

  Recording recording_;
};

double share_differing(const std::vector<Layer>& a, const std::vector<Layer>& b) {
  size_t differing = 0;
  for (size_t layer = 0; layer < a.size(); ++layer) {
    for (size_t i = 0; i < a[layer].color.rgba.size(); ++i)
      differing +=
          a[layer].color.rgba[i] != b[layer].color.rgba[i] || a[layer].depth[i / 4] != b[layer].depth[i / 4] ? 1U : 0U;
  }
  return static_cast<double>(differing) / static_cast<double>(a.size() * a[0].color.rgba.size());
}

}  // namespace

std::map<std::string, std::string> export_case(const Scene& scene, const TechniqueInfo& info,
                                               const std::string& case_name) {
  const std::unique_ptr<Technique> timed = info.create(scene);
  scene.clear();
  timed->frame();
  const std::vector<Layer> expected = scene.target().read();

  const PrunedPrograms pruning(scene.device.programs);
  const std::unique_ptr<Technique> pruned = info.create(scene);
  Folder folder(record_frame(scene, *pruned));
  // A form that appends in any order may settle a few ties in depth the other way.
  if (share_differing(expected, scene.target().read()) > (timed->reorders ? 0.002 : 0))
    throw DriverError("without their unused code, the shaders draw another picture");

  // Passes that run once, at set-up, are in no frame.
  std::vector<std::string> once;
  for (const ShaderSource& shader : pruned->shaders) {
    if (!folder.files.contains(shader.name))
      folder.files[once.emplace_back(shader.name)] = glsl_text(prune({{shader}, {}}).shaders[0].glsl);
  }
  const Layers layers = scene.model.layers;
  const Size size = scene.target().size();
  folder.files["data/expected.png"] = encode_png(scene.picture(expected));
  folder.files["README.md"] = fmt::format(
      fmt::runtime(embedded_files().at("shaders/export/README.md.in")), fmt::arg("name", case_name),
      fmt::arg("form", timed->form),
      fmt::arg("remarks", once.empty() ? ""
                                       : fmt::format(" `{}` ran once beforehand, and made some of the data.",
                                                     fmt::join(once, "`, `"))),
      fmt::arg("buffers", folder.buffers),
      fmt::arg("kind", !layers.several()
                           ? "GL_TEXTURE_2D"
                           : (layers.kind == Layers::Cube ? "GL_TEXTURE_CUBE_MAP" : "GL_TEXTURE_2D_ARRAY")),
      fmt::arg("width", size.width), fmt::arg("height", size.height), fmt::arg("layers", layers.count),
      fmt::arg("objects", folder.objects), fmt::arg("state", folder.state), fmt::arg("frame", folder.frame));
  return folder.files;
}

}  // namespace gsb
