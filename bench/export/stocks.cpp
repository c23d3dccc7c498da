#include "bench/export/stocks.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cstring>
#include <regex>
#include <set>
#include <utility>

#include "impl/base/text.hpp"
#include "impl/effect/names.hpp"
#include "impl/scene/input_records.hpp"
#include "impl/scene/samplers.hpp"
#include "impl/techniques/pulled_input.hpp"

namespace gsb {
namespace {

std::string contents_of(GLuint buffer) {
  GLint64 size = 0;
  glGetNamedBufferParameteri64v(buffer, GL_BUFFER_SIZE, &size);
  std::string bytes(static_cast<size_t>(size), '\0');
  glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
  glGetNamedBufferSubData(buffer, 0, size, bytes.data());
  return bytes;
}

std::string record_text(const Effect& effect, const Layout& layout, uint32_t stride) {
  std::vector<std::string> fields;
  for (const Field& field : layout.fields) {
    const Draw::Column* column = column_of(effect, field);
    const std::string type = column != nullptr && column->format.is_packed()
                                 ? vertex_format_name(column->format)
                                 : glsl_type_name(field.scalar, field.components);
    fields.push_back(fmt::format("`{} {}` at {}{}", type, field.name, 4 * layout.start_of(field.name),
                                 field.numbers_vertices() ? " (never read)" : ""));
  }
  return fmt::format("every {} bytes: {}", stride, fmt::join(fields, ", "));
}

std::string vertex_layout_text(const Effect& effect, const Layout& layout) {
  std::string text = record_text(effect, layout, layout.stride());
  const InputRecords records(effect);
  if (records.instance.fields.empty()) return text;
  return fmt::format("for each vertex, {}; then for each instance, {}", text,
                     record_text(effect, records.instance, 4 * records.instance_words()));
}

std::string mesh_indices_text(const Effect& effect) {
  if (!effect.adjacency && effect.input == Topology::Triangles)
    return "your input: three 32-bit indices for each triangle";
  return fmt::format("your input: {} 32-bit indices for each primitive, as `{}` takes them", effect.input_vertices(),
                     enum_name(input_mode(effect)));
}

gl::Texels shape_of(GLuint texture) {
  gl::Texels texels;
  GLint format = 0;
  glGetTextureLevelParameteriv(texture, 0, GL_TEXTURE_WIDTH, &texels.size.x);
  glGetTextureLevelParameteriv(texture, 0, GL_TEXTURE_HEIGHT, &texels.size.y);
  glGetTextureLevelParameteriv(texture, 0, GL_TEXTURE_INTERNAL_FORMAT, &format);
  texels.format = static_cast<GLenum>(format);
  return texels;
}

}  // namespace

std::string identifier(const std::string& name) {
  const std::string words = std::regex_replace(std::regex_replace(name, std::regex("^(Gsb|gsb_)"), ""),
                                               std::regex("([a-z0-9])([A-Z])"), "$1_$2");
  return std::regex_replace(lower(words), std::regex("\\W+"), "_");
}

std::string layout_text(const std::vector<gl::Resource>& members) {
  std::vector<std::string> parts;
  int stride = 0;
  for (const gl::Resource& member : members) {
    const std::string length = !member.is_array ? "" : (member.count > 0 ? fmt::format("[{}]", member.count) : "[]");
    parts.push_back(fmt::format("`{} {}{}` at {}", gl::type_info(member.type).name,
                                member.name.substr(member.name.find('.') + 1), length, member.offset));
    stride = std::max(stride, member.top_level_count == 0 ? member.top_level_stride : 0);
  }
  return fmt::format("{}{}", stride > 0 ? fmt::format("every {} bytes: ", stride) : "", fmt::join(parts, ", "));
}

Stocks::Stocks(const Scene& scene, const Sizing& sizing, std::vector<Stock>& stocks)
    : scene_(scene), sizing_(sizing), stocks_(stocks) {
  const InputPart& part = scene.input().parts[0];
  buffers_[part.vertices] = add({.name = "vertices",
                                 .holds = "your input",
                                 .layout = vertex_layout_text(*scene.model.effect, scene.input().layout),
                                 .bytes = contents_of(part.vertices),
                                 .is_used = false})
                                .name;
  if (part.indices != 0)
    buffers_[part.indices] = add({.name = "mesh_indices",
                                  .holds = mesh_indices_text(*scene.model.effect),
                                  .bytes = contents_of(part.indices),
                                  .is_used = false})
                                 .name;
}

// No name is a word of C++, or of the README's own code.
Stock& Stocks::add(Stock stock) {
  static const std::set<std::string> reserved{"target",
                                              "primitives",
                                              "primitives_each",
                                              "instances",
                                              "vertex_count",
                                              "context",
                                              "cmd",
                                              "render",
                                              "compute",
                                              "blit",
                                              "mesh",
                                              "use",
                                              "bind",
                                              "create",
                                              "barrier",
                                              "pipeline",
                                              "i",
                                              "auto",
                                              "char",
                                              "new",
                                              "delete",
                                              "try",
                                              "register",
                                              "global",
                                              "pass",
                                              "lambda"};
  const std::string wanted =
      reserved.contains(stock.name) || is_glsl_keyword(stock.name) ? stock.name + "_data" : stock.name;
  stock.name = wanted;
  for (int n = 2; std::ranges::count(stocks_, stock.name, &Stock::name) > 0; ++n)
    stock.name = fmt::format("{}_{}", wanted, n);
  return stocks_.emplace_back(std::move(stock));
}

Stock Stocks::made(GLuint id, const std::string& wanted) {
  if (sizing_.indices.contains(id)) return {.kind = Stock::Indices, .name = wanted, .indices = sizing_.indices.at(id)};
  if (sizing_.bytes.contains(id)) return {.kind = Stock::Room, .name = wanted, .size = text(sizing_.bytes.at(id))};
  std::string bytes = contents_of(id);
  if (sizing_.given.contains(id))
    return {.name = sizing_.given.at(id).name, .holds = sizing_.given.at(id).holds, .bytes = std::move(bytes)};
  if (wanted.starts_with("command")) return {.kind = Stock::Room, .name = wanted, .size = std::to_string(bytes.size())};
  return {.name = wanted, .bytes = std::move(bytes)};
}

std::string Stocks::buffer(GLuint id, const std::string& wanted, const std::string& layout) {
  if (!buffers_.contains(id)) buffers_[id] = add(made(id, wanted == "vertices" ? "made_vertices" : wanted)).name;
  Stock& stock = *std::ranges::find(stocks_, buffers_[id], &Stock::name);
  if (stock.layout.empty() && stock.name != "mesh_indices") stock.layout = layout;
  stock.is_used = true;
  return stock.name;
}

std::string Stocks::block(const std::string& name, const StandIns::Block& block) {
  Stock stock{.name = identifier(name), .layout = layout_text(block.members), .bytes = block.bytes};
  const auto chunk = sizing_.chunks.find(block.timed);
  if (block.binding == 2) {
    std::map<std::string, Amount> amounts{{"primitives", primitives_of_an_instance(scene_.model)},
                                          {"vertices", Amount::vertices(1)}};
    if (chunk != sizing_.chunks.end())
      amounts.insert({{"first_element", chunk->second.first}, {"elements", chunk->second.count}});
    stock.kind = Stock::Words;
    for (const gl::Resource& member : block.members) {
      uint32_t word = 0;
      std::memcpy(&word, &block.bytes[static_cast<size_t>(member.offset)], 4);
      stock.words.push_back(text(amounts.contains(member.name) ? amounts.at(member.name) : word));
    }
    stock.words.resize(block.bytes.size() / 4, "0");
    stock.bytes.clear();
  }
  const auto same = std::ranges::find_if(stocks_, [&](const Stock& each) {
    return std::tie(each.kind, each.layout, each.bytes, each.words) ==
           std::tie(stock.kind, stock.layout, stock.bytes, stock.words);
  });
  return same != stocks_.end() ? same->name : add(std::move(stock)).name;
}

std::string Stocks::texture(const gl::Resource& sampler, GLuint unit) {
  const bool is_input = unit == vertex_texture_unit || unit == index_texture_unit;
  const gl::AnyTexture* any = !is_input && scene_.model.samplers ? scene_.model.samplers->made_for(sampler) : nullptr;
  const GLuint id = any != nullptr ? GLuint{*any} : bound(GL_TEXTURE_BINDING_2D, static_cast<int>(unit));
  const std::pair key(id, scene_.model.samplers ? scene_.model.samplers->sampling_for(sampler) : gl::Sampling());
  if (id == 0 || textures_.contains(key)) return id == 0 ? "" : textures_[key];
  Stock stock{.kind = Stock::AnyTexture,
              .name = identifier(sampler.name + " texture"),
              .texels = any != nullptr ? any->texels : shape_of(id),
              .sampler = key.second};
  stock.bytes = std::exchange(stock.texels.bytes, "");
  if (const gl::TexelFormat* format = stock.texels.stored_as)
    stock.holds = fmt::format("your texture of {}, in {} level{}: bind it with your own sampler", format->name,
                              stock.texels.levels, stock.texels.levels > 1 ? "s" : "");
  if (is_input) {
    stock.kind = Stock::Table;
    stock.of = unit == vertex_texture_unit ? "vertices" : "mesh_indices";
    stock.name = unit == vertex_texture_unit ? "vertex_texture" : "index_texture";
    stock.texels.size.x = std::max(stock.texels.size.x, static_cast<int>(input_texture_width(scene_.model.limits)));
  } else if (any == nullptr) {
    const bool is_depth = stock.texels.format != GL_RGBA8;
    stock.kind = is_depth ? Stock::Depths : Stock::Picture;
    stock.bytes.resize(4 * static_cast<size_t>(stock.texels.size.x) * static_cast<size_t>(stock.texels.size.y));
    glGetTextureImage(id, 0, is_depth ? GL_DEPTH_COMPONENT : GL_RGBA, is_depth ? GL_FLOAT : GL_UNSIGNED_BYTE,
                      static_cast<GLsizei>(stock.bytes.size()), stock.bytes.data());
  }
  return textures_[key] = add(std::move(stock)).name;
}

std::string Stocks::text(const Amount& amount) {
  std::string formula = amount.text();
  std::smatch match;
  if (!std::regex_search(formula, match, std::regex("@([0-9]+)"))) return formula;
  const std::string name = buffer(static_cast<GLuint>(std::stoul(match[1])), "data");
  return fmt::format(R"({}"data/{}.bin"{})", match.prefix().str(), name, match.suffix().str());
}

}  // namespace gsb
