#include "bench/export/folder.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "bench/export/language/bindings.hpp"
#include "bench/export/language/constants.hpp"
#include "bench/export/readme/readme.hpp"
#include "bench/export/readme/state_lines.hpp"
#include "bench/measure/picture_check.hpp"
#include "impl/base/text.hpp"

namespace gsb {
namespace {

class Expected {
 public:
  Expected(const Scene& scene, const Technique& timed) : scene_(scene), reorders_(timed.reorders) {
    scene.clear();
    background_ = scene.target().read();
    timed.frame();
    layers = scene.target().read();
  }

  // A form that appends in any order may settle a few ties in depth the other way, and a line that is drawn from its
  // other end has another first and last pixel.
  [[nodiscard]] bool is_in_target() const {
    const bool turns_lines = scene_.model.moves_provoking_vertex && scene_.model.effect->output == Topology::Lines;
    const std::vector<Layer> drawn = scene_.target().read();
    for (size_t i = 0; i < drawn.size(); ++i) {
      const PictureDifference difference = compare_pictures(background_[i], layers[i], drawn[i]);
      const uint64_t more =
          turns_lines ? 2 * scene_.expected_primitives : (reorders_ ? drawn[i].depth.size() / 500 : 0);
      if (difference.differing > difference.allowed() + more) return false;
    }
    return true;
  }

  std::vector<Layer> layers;

 private:
  const Scene& scene_;
  bool reorders_;
  std::vector<Layer> background_;
};

struct Recorded {
  Frame frame;
  std::vector<ShaderSource> set_up_shaders;
  bool has_authors_own = false;
};

// A change to an author's text is only a try: it may hide its outputs in macros, for one.
Recorded record(const Scene& scene, const Technique& technique, const Expected& expected, Finish finish) {
  const bool has_way_back = finish == Finish::Bold;
  try {
    StandIns stand_ins(scene, technique, finish);
    Recorded recorded{record_frame(scene, technique, stand_ins), stand_ins.set_up_shaders, stand_ins.has_authors_own};
    if (expected.is_in_target()) return recorded;
  } catch (const CompileError&) {
    if (!has_way_back) throw;
  }
  if (has_way_back) return record(scene, technique, expected, Finish::Tidied);
  throw DriverError("nothing was written, since the tidied shaders draw another picture than those that are timed");
}

// The other APIs count a target's rows from the top.
std::string rows_for(Language language, const std::string& bytes, int width) {
  if (language.is_opengls()) return bytes;
  const size_t row = 4 * static_cast<size_t>(width);
  std::string turned;
  for (size_t end = bytes.size(); end > 0; end -= row) turned += bytes.substr(end - row, row);
  return turned;
}

void add_data(const Shipment& shipment, const std::string& readme, Folder& folder) {
  for (const Stock& stock : shipment.frame.stocks) {
    if (readme.find(stock.file()) == std::string::npos) continue;
    const std::vector<uint32_t>& pattern = stock.indices.pattern;
    folder.files[stock.file()] =
        stock.kind == Stock::Indices  ? std::string(reinterpret_cast<const char*>(pattern.data()), 4 * pattern.size())
        : stock.kind == Stock::Depths ? rows_for(shipment.language, stock.bytes, stock.texels.size.x)
                                      : stock.bytes;
  }
  if (const std::optional<Layer>& floor = shipment.frame.backdrop) {
    const int width = floor->color.size.width;
    const Language rows = shipment.effect().is_top_down() ? Language() : shipment.language;
    folder.files["data/backdrop.bin"] =
        rows_for(rows, {floor->color.rgba.begin(), floor->color.rgba.end()}, width) +
        rows_for(rows, {reinterpret_cast<const char*>(floor->depth.data()), 4 * floor->depth.size()}, width);
  }
}

void add_shaders(Shipment& shipment, Finish finish, const std::vector<Assumption>& built_in, Folder& folder) {
  std::vector<ShaderSource*> passes;
  for (Translation& each : shipment.translations) {
    if (each.shaders[0].name.ends_with(".comp") && finish != Finish::AsTimed) passes.push_back(each.shaders.data());
  }
  const bool are_text = std::ranges::none_of(shipment.translations, &Translation::is_crossed);
  const std::vector<int> numbers = are_text ? tidy::put_passes_in_one(passes) : std::vector<int>();
  for (size_t i = 0; i < numbers.size(); ++i) shipment.translations[i].pass = numbers[i];
  for (const Translation& each : shipment.translations) {
    for (const ShaderSource& shader : each.shaders) {
      folder.shaders.push_back(shader.name);
      const bool makes_geometry = shader.name.find(".frag") == std::string::npos;
      folder.files[shader.name] =
          glsl_text(makes_geometry ? with_checked_constants(shader.glsl, built_in, shipment.language) : shader.glsl);
    }
  }
}

void add_made_blocks(Shipment& shipment) {
  for (size_t i = 0; i < shipment.translations.size(); ++i) {
    for (const MadeBlock& block : shipment.translations[i].blocks)
      shipment.frame.stocks.push_back({.kind = block.is_pushed ? Stock::Pushed : Stock::File,
                                       .name = uniforms_stock(shipment.frame.programs[i], block.name),
                                       .holds = block.holds,
                                       .layout = block.layout,
                                       .bytes = block.bytes});
  }
}

// OpenGL ES has no 1D textures, so SPIRV-Cross reads them as 2D ones of one row.
void widen_textures(Frame& frame) {
  for (Stock& stock : frame.stocks) {
    gl::Texels& texels = stock.texels;
    if (texels.target == GL_TEXTURE_1D) texels.target = GL_TEXTURE_2D;
    if (texels.target != GL_TEXTURE_1D_ARRAY) continue;
    texels.target = GL_TEXTURE_2D_ARRAY;
    texels.size = {texels.size.x, 1, texels.size.y};
  }
}

void add_draw_remarks(const Shipment& shipment, const Technique& technique, std::vector<std::string>& remarks) {
  const Effect& effect = shipment.effect();
  if (technique.plain_draw && effect.draw)
    remarks.emplace_back(
        "The geometry shader changes nothing, so your own buffers and draw call will do, once your vertex shader has "
        "its outputs.");
  if (effect.draw && effect.is_indexed() && !effect.draw->assembly.is_list())
    remarks.push_back(
        fmt::format("`mesh_indices` lists each primitive of your {} in turn, counted from the lowest vertex.",
                    effect.draw->assembly.name));
  if (const auto& framebuffer = effect.framebuffer)
    remarks.push_back(
        fmt::format("The calls below make a plain target. It was timed, and `data/expected.png` drawn, in yours: {} "
                    "and {}, with {} sample{}.",
                    framebuffer->surface.color->name, framebuffer->surface.depth->name, framebuffer->surface.samples,
                    framebuffer->surface.samples > 1 ? "s" : ""));
  const std::vector<std::string> lines = rare_state_lines(shipment.scene, shipment.language);
  if (!shipment.language.is_opengls() && !lines.empty())
    remarks.push_back(fmt::format("The calls below lack this state, as OpenGL sets it: `{}`", fmt::join(lines, " ")));
}

Folder original_of_draw(const Effect& effect) {
  Folder folder;
  for (const ShaderSource& shader : effect.original.value().source.shaders) {
    folder.shaders.push_back(shader.name);
    folder.files[shader.name] = glsl_text(shader.glsl);
  }
  folder.files["README.md"] =
      "These are your own shaders. Draw as you do: effect.json has the call, its buffers and its state.\n";
  return folder;
}

void add_remarks(const Shipment& shipment, const Technique& technique, const Recorded& recorded, Folder& folder) {
  std::vector<std::string>& remarks = folder.remarks;
  if (recorded.has_authors_own)
    remarks.emplace_back(
        "The vertex shader is your own, with the outputs that the geometry shader had. Draw as you did.");
  add_draw_remarks(shipment, technique, remarks);
  for (const std::string& note : technique.notes) remarks.push_back(fmt::format("A note on this form: {}.", note));
  for (const std::string_view name : draw_parameters) {
    const auto reads_it = [&](const FrameProgram& program) {
      return std::ranges::count(program.uniforms, name, [](const LooseUniform& each) { return each.resource.name; }) >
             0;
    };
    if (std::ranges::any_of(shipment.frame.programs, reads_it))
      remarks.push_back(fmt::format("The uniform `{}` stands for `gl_{}`: set it for each draw.", name,
                                    name.substr(name.find('_') + 1)));
  }
  for (const Translation& each : shipment.translations) {
    for (const std::string& remark : each.remarks) {
      if (std::ranges::count(remarks, remark) == 0) remarks.push_back(remark);
    }
  }
  if (!shipment.frame.fits_any_size) remarks.emplace_back("Its buffers and counts are for the sample input alone.");
  if (!shipment.language.is_opengls() && technique.needs.contains(Need::VertexLayer) &&
      shipment.scene.viewports().size() > 1)
    remarks.emplace_back(
        "The vertex shader chooses among the manifest's viewports: set them all, where the calls below set the first.");
  if (technique.dispatches)
    remarks.emplace_back(
        "A dispatch may have 65,535 work groups. Split an input that needs more, or more than one buffer can hold.");
  if (const Api* api = shipment.scene.model.limits.api)
    remarks.push_back(
        fmt::format("This is the form for {0}, which `gsbench run --for {1}` times: on the device that it runs on, and "
                    "under OpenGL.",
                    api->title, api->name));
  for (const ShaderSource& shader : recorded.set_up_shaders) {
    if (std::ranges::none_of(shipment.frame.stocks,
                             [&](const Stock& each) { return each.holds.find(shader.name) != std::string::npos; }))
      continue;
    const std::string name =
        shipment.language.version == 450 && shipment.language.is_opengls() ? shader.name : "set-up/" + shader.name;
    if (name == shader.name) folder.shaders.push_back(name);
    folder.files[name] = glsl_text(shader.glsl);
    remarks.push_back(fmt::format(
        "`{}`, in GLSL 4.50, is in no frame. It made some of the data, and the same can be done on the CPU.", name));
  }
}

}  // namespace

Folder export_case(Scene& scene, const TechniqueInfo& info, const std::string& case_name, Language language,
                   Finish finish) {
  if (scene.model.effect->draw && !info.form_for(scene.model).expands) return original_of_draw(*scene.model.effect);
  require_state_in(language, scene.model.effect->state);
  const Expected expected(scene, *info.create(scene));
  scene.model.any_size = true;
  if (language.kind != Language::Glsl) fit_provoking_vertex(scene.model, language.kind != Language::Essl);
  const std::unique_ptr<Technique> technique = info.create(scene);
  Recorded recorded = record(scene, *technique, expected, finish);

  Shipment shipment{scene, std::move(recorded.frame), language, {}};
  // The first barrier of a frame without a dispatch only keeps the timed frames apart.
  if (!technique->dispatches)
    std::erase_if(shipment.frame.steps, [](const Step& step) { return step.call.kind == Call::Barrier; });
  if (language.is_opengls()) keep_opengl_bindings(kept_bindings(scene.model, language), shipment.frame);
  shipment.translations = translate_programs(shipment.frame, scene.model, shipment.language);
  add_made_blocks(shipment);
  if (language.kind == Language::Essl) widen_textures(shipment.frame);
  Folder folder;
  add_remarks(shipment, *technique, recorded, folder);
  const bool is_authors = recorded.has_authors_own || (scene.model.effect->original && !technique->translated);
  const std::vector<Assumption> built_in = is_authors ? std::vector<Assumption>() : values_built_in(scene.model);
  if (!built_in.empty())
    folder.remarks.push_back(
        fmt::format("The code and its counts are made for {}, as the constants at its top say. For another value, "
                    "export it again with `--set`.",
                    markdown_code(assumptions_text(built_in))));
  add_shaders(shipment, finish, built_in, folder);
  const std::string& readme = folder.files["README.md"] = readme_of(shipment, *technique, case_name, folder.remarks);
  add_data(shipment, readme, folder);
  folder.files["data/expected.png"] = encode_png(scene.picture(expected.layers));
  return folder;
}

}  // namespace gsb
