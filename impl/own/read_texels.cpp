#include "impl/own/read_texels.hpp"

#include <algorithm>
#include <bit>
#include <cfloat>

#include "impl/base/bounds.hpp"

namespace gsb {
namespace {

using Choices = std::vector<std::pair<std::string, GLenum>>;

float chosen(const JsonNode& node, const Choices& choices) {
  std::vector<std::string> names;
  for (const auto& [name, value] : choices) names.push_back(name);
  return static_cast<float>(choices[node.choice(names)].second);
}

template <class Suits>
const gl::TexelFormat* read_format(const JsonNode& node, Suits suits) {
  std::vector<std::string> names;
  for (const gl::TexelFormat& format : gl::texel_formats()) {
    if (suits(format)) names.push_back(format.name);
  }
  return &gl::texel_format(names[node.choice(names)]);
}

std::vector<int> read_sides(const JsonNode& node, size_t least, size_t most, int64_t longest) {
  std::vector<int> sides;
  for (const JsonNode& side : node.items()) sides.push_back(static_cast<int>(side.integer(1, longest)));
  if (sides.size() < least || sides.size() > most)
    node.fail(most == 2 ? "expected a width and a height" : "expected a width, and perhaps a height and a depth");
  sides.resize(most, 1);
  return sides;
}

void read_sampling(const JsonNode& node, gl::Sampling& sampling) {
  const Choices filters{{"nearest", GL_NEAREST},
                        {"linear", GL_LINEAR},
                        {"nearest_mipmap_nearest", GL_NEAREST_MIPMAP_NEAREST},
                        {"linear_mipmap_nearest", GL_LINEAR_MIPMAP_NEAREST},
                        {"nearest_mipmap_linear", GL_NEAREST_MIPMAP_LINEAR},
                        {"linear_mipmap_linear", GL_LINEAR_MIPMAP_LINEAR}};
  sampling[GL_TEXTURE_MIN_FILTER] = {node.find("min_filter") ? chosen(node.at("min_filter"), filters) : GL_NEAREST};
  sampling[GL_TEXTURE_MAG_FILTER] = {node.find("mag_filter") ? chosen(node.at("mag_filter"), {filters[0], filters[1]})
                                                             : GL_NEAREST};
  if (const auto wrap = node.find("wrap")) {
    const std::vector<JsonNode> axes = wrap->items();
    if (axes.empty() || axes.size() > 3) wrap->fail("'wrap' takes one mode, or one for each axis");
    for (size_t i = 0; i < 3; ++i)
      sampling[std::array<GLenum, 3>{GL_TEXTURE_WRAP_S, GL_TEXTURE_WRAP_T, GL_TEXTURE_WRAP_R}[i]] = {
          chosen(axes[std::min(i, axes.size() - 1)], {{"repeat", GL_REPEAT},
                                                      {"mirrored_repeat", GL_MIRRORED_REPEAT},
                                                      {"clamp_to_edge", GL_CLAMP_TO_EDGE},
                                                      {"clamp_to_border", GL_CLAMP_TO_BORDER},
                                                      {"mirror_clamp_to_edge", GL_MIRROR_CLAMP_TO_EDGE}})};
  }
  if (const auto compare = node.find("compare")) {
    sampling[GL_TEXTURE_COMPARE_MODE] = {GL_COMPARE_REF_TO_TEXTURE};
    sampling[GL_TEXTURE_COMPARE_FUNC] = {static_cast<float>(GL_NEVER + compare->choice(comparison_names()))};
  }
  for (const auto& [key, name] :
       Choices{{"min_lod", GL_TEXTURE_MIN_LOD}, {"max_lod", GL_TEXTURE_MAX_LOD}, {"lod_bias", GL_TEXTURE_LOD_BIAS}}) {
    if (const auto value = node.find(key)) sampling[name] = {static_cast<float>(value->number(-FLT_MAX, FLT_MAX))};
  }
  if (const auto value = node.find("anisotropy"))
    sampling[gl::max_anisotropy] = {static_cast<float>(value->number(1, 16))};
  if (const auto border = node.find("border")) sampling[GL_TEXTURE_BORDER_COLOR] = read_floats(*border, 4);
  if (const auto swizzle = node.find("swizzle")) {
    constexpr std::string_view letters = "rgba01";
    const std::string text = swizzle->text();
    if (text.size() != 4 || text.find_first_not_of(letters) != std::string::npos)
      swizzle->fail("'swizzle' takes four of r, g, b, a, 0 and 1");
    for (const char letter : text)
      sampling[GL_TEXTURE_SWIZZLE_RGBA].push_back(
          std::array<float, 6>{GL_RED, GL_GREEN, GL_BLUE, GL_ALPHA, GL_ZERO, GL_ONE}.at(letters.find(letter)));
  }
}

void require_shape(const JsonNode& size, const gl::Texels& texels) {
  const glm::ivec3 sides = texels.size;
  const GLenum target = texels.target;
  const bool is_cube = target == GL_TEXTURE_CUBE_MAP || target == GL_TEXTURE_CUBE_MAP_ARRAY;
  const bool has_depth = is_cube || target == GL_TEXTURE_3D || target == GL_TEXTURE_2D_ARRAY;
  if ((sides.z > 1 && !has_depth) || (sides.y > 1 && (target == GL_TEXTURE_1D || target == GL_TEXTURE_BUFFER)))
    size.fail("this kind of texture has fewer sides");
  if (is_cube && (sides.x != sides.y || sides.z % 6 != 0 || (target == GL_TEXTURE_CUBE_MAP && sides.z != 6)))
    size.fail("a cube map's size is [side, side, 6]; an array has six faces for each");
}

Contents read_contents(const JsonNode& node, DataFiles& files, const Effect& effect) {
  node.allow_only({"color", "depth"});
  if (!effect.framebuffer || !effect.layers_parameter.empty())
    node.fail(R"(this needs a "framebuffer", with a fixed number of layers)");
  const Framebuffer& framebuffer = *effect.framebuffer;
  const uint64_t pixels =
      framebuffer.size.pixels() * static_cast<uint64_t>(effect.layers.count * framebuffer.surface.samples);
  Contents contents;
  if (const auto color = node.find("color"))
    contents.color = files.read_exactly(*color, pixels * framebuffer.surface.color->bytes);
  if (const auto depth = node.find("depth")) contents.depth = files.read_exactly(*depth, pixels * 4);
  return contents;
}

}  // namespace

GivenTexture read_texture(const JsonNode& node, DataFiles& files) {
  node.allow_only({"file", "kind", "format", "size", "levels", "min_filter", "mag_filter", "wrap", "compare", "border",
                   "anisotropy", "min_lod", "max_lod", "lod_bias", "swizzle"});
  const gl::TexelFormat& format = *read_format(node.at("format"), [](const gl::TexelFormat&) { return true; });
  gl::Texels texels{.format = format.internal, .layout = format.layout, .type = format.type, .stored_as = &format};
  if (const auto kind = node.find("kind"))
    texels.target = static_cast<GLenum>(chosen(*kind, {{"1d", GL_TEXTURE_1D},
                                                       {"2d", GL_TEXTURE_2D},
                                                       {"3d", GL_TEXTURE_3D},
                                                       {"cube", GL_TEXTURE_CUBE_MAP},
                                                       {"1d_array", GL_TEXTURE_1D_ARRAY},
                                                       {"2d_array", GL_TEXTURE_2D_ARRAY},
                                                       {"cube_array", GL_TEXTURE_CUBE_MAP_ARRAY},
                                                       {"rectangle", GL_TEXTURE_RECTANGLE},
                                                       {"buffer", GL_TEXTURE_BUFFER}}));
  const bool is_buffer = texels.target == GL_TEXTURE_BUFFER;
  const std::vector<int> sides = read_sides(node.at("size"), 1, 3, is_buffer ? bounds::data_bytes : bounds::image_side);
  texels.size = {sides[0], sides[1], sides[2]};
  require_shape(node.at("size"), texels);
  if (const auto levels = node.find("levels")) {
    int most = 1;
    while (!is_buffer && texels.target != GL_TEXTURE_RECTANGLE && texels.size_at(most) != texels.size_at(most - 1))
      ++most;
    texels.levels = static_cast<int>(levels->integer(1, most));
  }
  read_sampling(node, texels.sampling);
  uint64_t bytes = 0;
  for (int level = 0; level < texels.levels; ++level) bytes += texels.bytes_at(level);
  return {texels, files.read_exactly(node.at("file"), bytes)};
}

void read_framebuffer(const JsonNode& node, DataFiles& files, Effect& effect) {
  node.allow_only({"size", "color", "depth", "samples", "top_down", "viewports", "scissor", "before"});
  const std::vector<int> sides = read_sides(node.at("size"), 2, 2, bounds::image_side);
  Framebuffer& framebuffer = effect.framebuffer.emplace(Framebuffer{{sides[0], sides[1]}, {.keeps_shape = true}});
  Surface& surface = framebuffer.surface;
  if (const auto color = node.find("color"))
    surface.color = read_format(*color, [](const gl::TexelFormat& each) {
      return each.scalar == 'f' && !each.is_compressed() && each.name != "rgb9_e5";
    });
  if (const auto depth = node.find("depth"))
    surface.depth = read_format(*depth, [](const gl::TexelFormat& each) { return each.scalar == 'd'; });
  if (const auto samples = node.find("samples")) {
    surface.samples = static_cast<int>(samples->integer(1, 16));
    if (!std::has_single_bit(static_cast<unsigned>(surface.samples))) samples->fail("expected 1, 2, 4, 8 or 16");
  }
  if (effect.layers.kind == Layers::Cube && (sides[0] != sides[1] || surface.samples > 1))
    node.fail("a cube map's faces are square, and have one sample");
  if (const auto flag = node.find("top_down")) framebuffer.top_down = flag->boolean();
  if (const auto before = node.find("before")) framebuffer.before = read_contents(*before, files, effect);
}

void place_viewports(const JsonNode& framebuffer, Size size, RenderState& state) {
  const auto shares = [&](const JsonNode& node) {
    const std::vector<JsonNode> sides = node.items();
    if (sides.size() != 4) node.fail("expected [x, y, width, height], in pixels");
    std::array<float, 4> all{};
    for (size_t i = 0; i < 4; ++i)
      all[i] = static_cast<float>(sides[i].integer(i < 2 ? -32768 : 0, 32767)) /
               static_cast<float>(i % 2 == 0 ? size.width : size.height);
    return all;
  };
  if (const auto viewports = framebuffer.find("viewports")) {
    if (!state.viewports.empty() || viewports->items().size() > bounds::layers)
      viewports->fail(R"(expected up to 16 viewports, here or under "viewports" but not both)");
    for (const JsonNode& each : viewports->items()) state.viewports.push_back(shares(each));
  }
  if (const auto scissor = framebuffer.find("scissor")) state.scissor = shares(*scissor);
}

void read_capture(const JsonNode& node, DataFiles& files, Effect& effect) {
  node.allow_only({"file", "id", "event", "api", "renderdoc", "primitives", "after", "unreproduced"});
  if (!effect.draw) node.fail(R"(a "capture" needs a "draw")");
  const auto number = [&](const char* key) { return static_cast<uint64_t>(node.at(key).integer(0, int64_t{1} << 50)); };
  const std::string file = node.at("file").text();  // of which a report gets only the name
  Capture capture{file.substr(file.find_last_of("/\\") + 1), node.at("id").text(), number("event"),
                  number("primitives")};
  if (const auto after = node.find("after")) capture.after = read_contents(*after, files, effect);
  if (const auto unreproduced = node.find("unreproduced")) {
    for (const JsonNode& item : unreproduced->items()) capture.unreproduced.push_back(item.text());
  }
  effect.capture = std::move(capture);
}

}  // namespace gsb
