// A shader that pulls knows a vertex of an instanced draw by two numbers: its own and its instance's. The unpacking is
// in shifts, which every language that gsbench writes has.
#include "impl/scene/records_glsl.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "impl/scene/interface_glsl.hpp"

namespace gsb {
namespace {

/// The GLSL of the k-th word of a stored field, as a scalar of that kind: 'u', or the field's own.
using WordOf = std::function<std::string(const Field& stored, uint32_t k, char scalar)>;

// The k-th number as it lies in memory. OpenGL 4.5, section 2.3.5, has the conversions.
std::string unpacked_number(const VertexFormat& format, uint32_t k, const Field& stored, const WordOf& word_of) {
  const uint32_t bits = format.shares_a_word() ? std::min(format.bits, 32 - k * format.bits) : format.bits;
  const uint32_t shift = k * format.bits % 32;
  const std::string word = word_of(stored, k * format.bits / 32, 'u');
  std::string whole = shift == 0 ? word : fmt::format("({} >> {}u)", word, shift);
  if (shift + bits < 32) whole = fmt::format("({} & {}u)", whole, (1U << bits) - 1);
  if (format.is_signed()) whole = fmt::format("(int({} << {}u) >> {})", word, 32 - shift - bits, 32 - bits);
  const uint64_t largest = (uint64_t{1} << (format.is_signed() ? bits - 1 : bits)) - 1;
  switch (format.kind) {
    case VertexFormat::Float:  // a smaller float is a half with no sign and fewer digits
      return bits == 16 ? fmt::format("unpackHalf2x16({}).{}", word, shift == 0 ? 'x' : 'y')
                        : fmt::format("unpackHalf2x16({} << {}u).x", whole, 15 - bits);
    case VertexFormat::Unorm: return fmt::format("float({}) / {}.0", whole, largest);
    case VertexFormat::Snorm: return fmt::format("max(float({}) / {}.0, -1.0)", whole, largest);
    default: return whole;
  }
}

class RecordsWriter {
 public:
  RecordsWriter(const Effect& effect, const InputRecords& records) : effect_(effect), records_(records) {}

  /// `read` gives the text that reads the words with that number.
  [[nodiscard]] std::string fetches(const char* read) const {
    const uint32_t width = records_.vertex.word_floats();
    const uint32_t each = records_.vertex.floats() / width;
    const uint32_t for_instance = records_.instance_words() / width;
    const bool is_instanced = effect_.is_instanced();
    std::string body = is_instanced ? "  uint vertex = i.x;\n  uint instance = i.y;\n" : "  uint vertex = i;\n";
    for (uint32_t i = 0; i < each + for_instance; ++i) {
      const std::string at =
          i < each ? fmt::format("{}u * vertex + {}u", each, i)
                   : fmt::format("{}u * gsb_chunk.vertices + {}u * instance + {}u", each, for_instance, i - each);
      body += fmt::format("  uvec{} words{} = {};\n", width, i, fmt::format(fmt::runtime(read), at));
    }
    const WordOf word_of = [&](const Field& stored, uint32_t k, char scalar) {
      const bool of_instance = std::ranges::count(records_.instance.fields, stored.name, &Field::name) > 0;
      const uint32_t at = k + (of_instance ? records_.vertex.floats() : 0) +
                          (of_instance ? records_.instance : records_.vertex).start_of(stored.name);
      const std::string word = fmt::format("words{}.{}", at / width, "xyzw"[at % width]);
      return scalar == 'f' ? "uintBitsToFloat(" + word + ")" : word;
    };
    const std::string instance = is_instanced ? "int(instance)" : "0";
    return fmt::format(
        "Vertex gsb_fetch_vertex({3} i) {{\n{0}  return {1};\n}}\n"
        "Vertex gsb_fetch_tested({3} i) {{\n{0}  return {2};\n}}\n",
        body, vertex(word_of, "int(vertex)", instance, false), vertex(word_of, "int(vertex)", instance, true),
        is_instanced ? "uvec2" : "uint");
  }

  /// `copy` 1 is the second end of a line that arrives as one instance.
  [[nodiscard]] std::string attributes(size_t copy) const {
    std::vector<Field> fields = records_.vertex.fields;
    fields.insert(fields.end(), records_.instance.fields.begin(), records_.instance.fields.end());
    std::string text;
    for (size_t i = 0; i < fields.size(); ++i)
      text += fmt::format("layout(location = {}) in {} gsb_in{}_{};\n", copy * fields.size() + i,
                          glsl_type_name(fields[i].scalar, fields[i].components), copy, fields[i].name);
    const WordOf word_of = [&](const Field& stored, uint32_t k, char /*scalar*/) {
      return fmt::format("gsb_in{}_{}{}", copy, stored.name,
                         stored.components > 1 ? fmt::format(".{}", "xyzw"[k]) : "");
    };
    return text + fmt::format("Vertex gsb_attributes{}() {{\n  return {};\n}}\n", copy,
                              vertex(word_of, fmt::format("GSB_VERTEX_NUMBER + {}", copy),
                                     effect_.is_instanced() ? "GSB_INSTANCE_NUMBER" : "0", false));
  }

 private:
  [[nodiscard]] std::string value(const Field& field, const WordOf& word_of) const {
    const auto stored_in = [&](const Layout& layout) {
      return std::ranges::find(layout.fields, field.name, &Field::name);
    };
    const Field& stored = stored_in(records_.vertex) != records_.vertex.fields.end() ? *stored_in(records_.vertex)
                                                                                     : *stored_in(records_.instance);
    const Draw::Column* column = column_of(effect_, field);
    std::vector<std::string> numbers;
    for (uint32_t k = 0; k < field.components; ++k) {
      if (column == nullptr || !column->format.is_packed()) {
        numbers.push_back(word_of(stored, k, field.scalar));
      } else if (k < column->format.components) {
        numbers.push_back(
            unpacked_number(column->format, column->format.is_bgra && k < 3 ? 2 - k : k, stored, word_of));
      } else {
        numbers.emplace_back(k == 3 ? "1" : "0");
      }
    }
    return fmt::format("{}({})", glsl_type_name(field.scalar, field.components), fmt::join(numbers, ", "));
  }

  // For the cull test, an attribute that it does not read is zero.
  [[nodiscard]] std::string vertex(const WordOf& word_of, const std::string& number, const std::string& instance,
                                   bool for_cull) const {
    std::vector<std::string> values;
    for (const Field& field : effect_.attributes) {
      if (field.numbers_vertices()) {
        values.push_back(fmt::format("{} + {}", number, effect_.draw ? effect_.draw->lowest : 0));
      } else if (field.numbers_instances()) {
        values.push_back(instance);
      } else if (for_cull && field.cull_reads == 0) {
        values.push_back(glsl_type_name(field.scalar, field.components) + "(0)");
      } else {
        values.push_back(value(field, word_of));
      }
    }
    return fmt::format("Vertex(\n      {})", fmt::join(values, ",\n      "));
  }

  const Effect& effect_;
  const InputRecords& records_;
};

}  // namespace

std::map<std::string, std::string> records_glsl(const Effect& effect, const InputRecords& records) {
  const RecordsWriter writer(effect, records);
  const uint32_t width = records.vertex.word_floats();
  return {{"vertex_block", fmt::format("layout(std430, binding = 0) restrict readonly buffer GsbInputVertices {{ "
                                       "uvec{} gsb_input_vertices[]; }};\n",
                                       width) +
                               writer.fetches("gsb_input_vertices[{}]")},
          {"vertex_texture", "layout(binding = 30) uniform usampler2D gsb_input_vertices;\n" +
                                 writer.fetches(width == 4 ? "texelFetch(gsb_input_vertices, gsb_texel({}), 0)"
                                                           : "texelFetch(gsb_input_vertices, gsb_texel({}), 0).xy")},
          {"attributes", writer.attributes(0)},
          {"second_attributes", writer.attributes(1)}};
}

}  // namespace gsb
