#include "bench/export/readme/calls.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "bench/export/readme/sampler_lines.hpp"
#include "impl/base/text.hpp"
#include "impl/scene/input_records.hpp"

namespace gsb {
namespace {

std::string index_lines(const Stock& stock) {
  const auto& [pattern, step, times, of_mesh] = stock.indices;
  const size_t each = pattern.size();
  const std::string list = each > longest_pattern_in_code ? fmt::format(R"(read_words("{}"))", stock.file())
                                                          : fmt::format("{{{}}}", fmt::join(pattern, ", "));
  if (times.text() == "1" && !of_mesh) return fmt::format("auto {} = make_buffer({});\n", stock.name, list);
  const bool counts = each == 1 && pattern[0] == 0 && step == 1;
  std::string value = counts ? "i" : fmt::format("i / {0} * {1} + {2}_pattern[i % {0}]", each, step, stock.name);
  if (of_mesh) value = "mesh[" + value + "]";
  return fmt::format(
      "{3}std::vector<uint32_t> {0}_data({1});\n"
      "for (uint32_t i = 0; i < {1}; ++i) {0}_data[i] = {2};\n"
      "auto {0} = make_buffer({0}_data);\n",
      stock.name, (times * each).text(), value,
      counts ? "" : fmt::format("std::vector<uint32_t> {}_pattern = {};\n", stock.name, list));
}

std::string lines_for(const Stock& stock) {
  const gl::Texels& texels = stock.texels;
  std::string call;
  switch (stock.kind) {
    case Stock::Indices: return index_lines(stock);
    case Stock::File: call = fmt::format(R"(make_buffer("{}"))", stock.file()); break;
    case Stock::Pushed: call = fmt::format(R"(read_words("{}"))", stock.file()); break;
    case Stock::Room: call = fmt::format("make_zeroed_buffer({})", stock.size); break;
    case Stock::Words: call = fmt::format("make_buffer({{{}}})", fmt::join(stock.words, ", ")); break;
    case Stock::Table:
      call = fmt::format(R"(make_table("data/{}.bin", "{}", {}))", stock.of, enum_name(texels.format).substr(3),
                         texels.size.x);
      break;
    case Stock::AnyTexture:
      if (texels.stored_as != nullptr) {
        call = fmt::format(R"(make_stored_texture("{}", {}, "{}", {}, {}, {}, {}))", stock.file(),
                           enum_name(texels.target), texels.stored_as->name, texels.size.x, texels.size.y,
                           texels.size.z, texels.levels);
        break;
      }
      call = fmt::format(R"(make_any_texture("{}", {}, {}, {}, {}, {}, {}, {}))", stock.file(),
                         enum_name(texels.target), enum_name(texels.format), texels.size.x, texels.size.y,
                         texels.size.z, enum_name(texels.layout), enum_name(texels.type));
      break;
    default:
      call = fmt::format(R"(make_{}texture("{}", {}, {}))", stock.kind == Stock::Depths ? "depth_" : "", stock.file(),
                         texels.size.x, texels.size.y);
  }
  return fmt::format("auto {} = {};\n", stock.name, call) + sampler_lines(stock.name, stock.sampler);
}

}  // namespace

std::string Shipment::files_of(size_t program) const {
  std::string list;
  for (const ShaderSource& shader : translations[program].shaders)
    list += fmt::format(R"({}"{}")", list.empty() ? "" : ", ", shader.name);
  return list +
         (translations[program].pass > 0 ? fmt::format(R"(, "#define PASS {}")", translations[program].pass) : "");
}

std::string stock_lines(const Shipment& shipment, const std::string& used_by) {
  std::string lines;
  for (const Stock& stock : shipment.frame.stocks) lines += stock.is_used ? lines_for(stock) : "";
  const Effect& effect = shipment.effect();
  const uint32_t stride = shipment.scene.input().layout.stride();
  const std::string all = lines + used_by;
  const std::vector<std::string_view> words = words_in(all);
  const auto uses = [&](const char* word) { return std::ranges::count(words, word) > 0; };
  // The records of a draw's instances follow its vertices in one file, whose size then tells neither number.
  const InputPart& part = shipment.scene.input().parts[0];
  const bool shares_file = !InputRecords(effect).instance.fields.empty();
  const std::string vertices =
      shares_file ? std::to_string(part.vertex_count) : fmt::format("bytes_of(\"data/vertices.bin\") / {}", stride);
  const std::string primitives =
      effect.draw && effect.is_instanced()
          ? std::to_string(part.primitives_each())
          : fmt::format("bytes_of(\"data/{}.bin\") / {}", effect.is_indexed() ? "mesh_indices" : "vertices",
                        effect.input_vertices() * (effect.is_indexed() ? 4 : stride));
  std::string counts;
  if (effect.is_instanced())
    counts = fmt::format("uint32_t instances = {};\nuint32_t primitives_each = {};\n", part.instances, primitives);
  if (uses("primitives"))
    counts +=
        fmt::format("uint32_t primitives = {};\n", effect.is_instanced() ? "instances * primitives_each" : primitives);
  if (uses("vertex_count")) counts += fmt::format("uint32_t vertex_count = {};\n", vertices);
  if (all.find("= mesh[") != std::string::npos)
    counts += "std::vector<uint32_t> mesh = read_words(\"data/mesh_indices.bin\");\n";
  return counts + lines;
}

int channel_mask(const RenderState& state) { return !state.color_write ? 0 : (state.alpha_write ? 15 : 7); }

}  // namespace gsb
