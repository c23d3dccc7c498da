#include "impl/scene/interface_glsl.hpp"

#include <span>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <bit>
#include <set>

#include "impl/scene/records_glsl.hpp"

namespace gsb {
namespace {

// `format` once for each field, joined. It may use {name}, {type}, {location} and {interpolation}.
std::string each_field(const std::vector<Field>& fields, const std::string& format, const char* separator = "",
                       size_t location = 0) {
  std::vector<std::string> pieces;
  for (const Field& field : fields) {
    const std::string type = glsl_type_name(field.scalar, field.components);
    pieces.push_back(fmt::format(fmt::runtime(format), fmt::arg("name", field.name), fmt::arg("type", type),
                                 fmt::arg("location", location++), fmt::arg("interpolation", field.interpolation)));
  }
  return fmt::format("{}", fmt::join(pieces, separator));
}

std::string declare(const std::vector<Field>& fields, const std::string& direction, const std::string& variable,
                    size_t location = 0) {
  return each_field(fields, "layout(location = {location}) {interpolation}" + direction + " {type} " + variable + ";\n",
                    "", location);
}

// A vector of these scalars, such as "s.w0.x", with neighbours from one source joined: "s.w0.xyz".
std::string vector_of(std::span<const std::string> scalars, char type = 'f') {
  std::vector<std::string> parts;
  std::string source;
  for (const std::string& scalar : scalars) {
    const bool is_component = scalar.size() > 2 && scalar[scalar.size() - 2] == '.' && scalar.back() >= 'w' &&
                              scalar.back() <= 'z' && !(scalar.size() == 3 && scalar[0] == 'v');
    const std::string from = is_component ? scalar.substr(0, scalar.size() - 1) : "";
    if (is_component && from == source) {
      parts.back() += scalar.back();
    } else {
      parts.push_back(scalar);
    }
    source = from;
  }
  return parts.size() == 1 ? parts[0]
                           : fmt::format("{}({})", glsl_type_name(type, scalars.size()), fmt::join(parts, ", "));
}

char word_type(const Layout& layout) { return layout.has_integers() ? 'u' : 'f'; }

// The words that hold a field, which `variable` is.
void add_words(const Layout& layout, const Field& field, const std::string& variable, std::vector<std::string>& words) {
  for (uint32_t i = 0; i < field.components; ++i) {
    const std::string scalar = field.components == 1 ? variable : fmt::format("{}.{}", variable, "xyzw"[i]);
    words.push_back(!layout.has_integers()
                        ? scalar
                        : fmt::format("{}({})", field.scalar == 'f' ? "floatBitsToUint" : "uint", scalar));
  }
}

// On one line where that is short enough.
std::string returning(const std::string& signature, const std::string& value) {
  return fmt::format(
      fmt::runtime(signature.size() + value.size() <= 107 ? "{} {{ return {}; }}\n" : "{} {{\n  return {};\n}}\n"),
      signature, value);
}

std::string parameters_glsl(const Effect& effect, const Values& values) {
  std::string constants;
  std::string uniforms;
  for (const Parameter& parameter : effect.parameters) {
    const double value = values.at(parameter.name);
    const std::string& name = parameter.alias.empty() ? parameter.name : parameter.alias;
    if (parameter.role == ParameterRole::Uniform) uniforms += fmt::format("  float {};\n", name);
    if (parameter.role != ParameterRole::Constant) continue;
    for (size_t i = 0; i < parameter.choices.size(); ++i) {
      constants += fmt::format("const int {}_{} = {};\n", parameter.name, parameter.choices[i], i);
    }
    const bool choice = parameter.type == ParameterType::Choice;
    std::string literal = (choice ? parameter.name + "_" : "") + spell_value(parameter, value);
    if (parameter.type == ParameterType::Float && literal.find_first_of(".e") == std::string::npos) literal += ".0";
    const std::string type = choice ? "int" : parameter_type_names()[static_cast<size_t>(parameter.type)];
    constants += fmt::format("const {} {} = {};\n", type, name, literal);
  }
  return constants + "layout(std140, binding = 1) uniform GsbParameters {\n" + uniforms + "};\n";
}

std::string types_glsl(const Effect& effect) {
  const std::string member = " {type} {name};";
  return fmt::format(
      "struct Vertex {{{} }};\nstruct Primitive {{ uint id; Vertex v[{}]; }};\nstruct Varyings {{{} }};\n",
      each_field(effect.attributes, member), effect.input_vertices(),
      effect.varyings.empty() ? " float gsb_unused;" : each_field(effect.varyings, member));
}

// A storage block's struct for a layout. A vector that std430 would move is an array of its numbers.
class StoredStruct {
 public:
  explicit StoredStruct(const Layout& layout) : layout_(layout) {
    uint32_t offset = 0;
    uint32_t alignment = 1;
    for (const Field& field : layout.fields) {
      const uint32_t wanted = std::bit_ceil(field.components);
      const bool fits = offset % wanted == 0 && layout.floats() % wanted == 0;
      if (fits) alignment = std::max(alignment, wanted);
      if (!fits) arrays_.insert(field.name);
      offset += field.components;
    }
    is_padded_ = offset < layout.floats();
    pads_itself_ = alignment > 1;
  }

  /// Whether a struct of the fields as they are has that layout, and can be read whole.
  [[nodiscard]] bool is_plain() const {
    return arrays_.empty() && (!is_padded_ || pads_itself_) &&
           std::ranges::none_of(layout_.fields, &Field::numbers_vertices);
  }

  [[nodiscard]] std::string declaration(const std::string& name) const {
    std::string members;
    for (const Field& field : layout_.fields) {
      members += arrays_.contains(field.name)
                     ? fmt::format(" {} {}[{}];", glsl_type_name(field.scalar, 1), field.name, field.components)
                     : fmt::format(" {} {};", glsl_type_name(field.scalar, field.components), field.name);
    }
    return fmt::format("struct {} {{{}{} }};\n", name, members, is_padded_ ? " float gsb_padding;" : "");
  }

  /// The fields of `stored` as a constructor's arguments. For the cull test, those that it does not read are zero.
  [[nodiscard]] std::string read(const std::string& stored, bool for_cull) const {
    std::vector<std::string> values;
    for (const Field& field : layout_.fields) {
      const uint32_t all = (1U << field.components) - 1;
      const uint32_t reads = for_cull ? field.cull_reads & all : all;
      const std::string member = stored + "." + field.name;
      std::vector<std::string> parts;
      for (uint32_t i = 0; i < (reads == 0 ? 1 : field.components); ++i)
        parts.push_back((reads >> i & 1U) != 0 ? fmt::format("{}[{}]", member, i) : "0");
      values.push_back(
          field.numbers_vertices() ? "int(i)"
          : reads == all && !arrays_.contains(field.name)
              ? member
              : fmt::format("{}({})", glsl_type_name(field.scalar, field.components), fmt::join(parts, ", ")));
    }
    return fmt::format("{}", fmt::join(values, ", "));
  }

  /// The statements that fill `stored`, from a variable for each field. SPIRV-Cross cannot store a whole struct with an
  /// array in HLSL. Padding is written too, so that equal vertices have equal bytes.
  [[nodiscard]] std::string written(const std::string& stored, const std::vector<std::string>& values) const {
    std::string text;
    for (size_t i = 0; i < values.size(); ++i) {
      const Field& field = layout_.fields[i];
      if (!arrays_.contains(field.name)) text += fmt::format("  {}.{} = {};\n", stored, field.name, values[i]);
      if (arrays_.contains(field.name))
        text += fmt::format("  for (int i = 0; i < {}; ++i) {}.{}[i] = {}[i];\n", field.components, stored, field.name,
                            values[i]);
    }
    return text + (is_padded_ ? "  " + stored + ".gsb_padding = 0.0;\n" : "");
  }

 private:
  const Layout& layout_;
  std::set<std::string> arrays_;
  bool is_padded_ = false;
  bool pads_itself_ = false;
};

// A Vertex from its components, packed into words that `word` names by {}. For the cull test, unread ones are zero.
std::string unpacked_vertex(const std::vector<Field>& attributes, uint32_t word_floats, const char* word, bool for_cull,
                            const char* number = nullptr) {
  std::vector<std::string> fields;
  const Layout layout{attributes};
  uint32_t next = 0;
  for (const Field& field : attributes) {
    std::vector<std::string> scalars;
    for (uint32_t i = 0; i < field.components; ++i, ++next) {
      const bool read = !for_cull || (field.cull_reads >> i & 1U) != 0;
      scalars.push_back(read ? fmt::format(fmt::runtime(word), next / word_floats) + '.' + "xyzw"[next % word_floats]
                        : layout.has_integers() ? "0u"
                                                : "0.0");
    }
    const std::string words = vector_of(scalars, word_type(layout));
    const std::string conversion =
        field.scalar == 'f' ? "uintBitsToFloat" : glsl_type_name(field.scalar, field.components);
    fields.push_back(number != nullptr && field.numbers_vertices() ? number
                     : layout.has_integers()                       ? fmt::format("{}({})", conversion, words)
                                                                   : words);
  }
  return fmt::format("Vertex({})", fmt::join(fields, ", "));
}

std::string vertex_block_glsl(const Layout& layout) {
  const StoredStruct stored(layout);
  const std::string vertex = "gsb_input_vertices[i]";
  return (stored.is_plain() ? "" : stored.declaration("GsbPackedVertex")) +
         fmt::format(
             "layout(std430, binding = 0) restrict readonly buffer GsbInputVertices {{ {} gsb_input_vertices[]; }};\n",
             stored.is_plain() ? "Vertex" : "GsbPackedVertex") +
         returning("Vertex gsb_fetch_vertex(uint i)",
                   stored.is_plain() ? vertex : "Vertex(" + stored.read(vertex, false) + ")") +
         returning("Vertex gsb_fetch_tested(uint i)", "Vertex(" + stored.read(vertex, true) + ")");
}

std::string vertex_texture_glsl(const Layout& layout) {
  const uint32_t texels = layout.floats() / layout.word_floats();
  const char* kind = layout.has_integers() ? "u" : "";
  std::string reads;
  for (uint32_t i = 0; i < texels; ++i)
    reads += fmt::format("  {}vec4 texel{} = texelFetch(gsb_input_vertices, gsb_texel({}u * i + {}u), 0);\n", kind, i,
                         texels, i);
  std::string text = fmt::format("layout(binding = 30) uniform {}sampler2D gsb_input_vertices;\n", kind);
  for (const bool for_cull : {false, true})
    text += fmt::format("Vertex gsb_fetch_{}(uint i) {{\n{}  return {};\n}}\n", for_cull ? "tested" : "vertex", reads,
                        unpacked_vertex(layout.fields, layout.word_floats(), "texel{}", for_cull, "int(i)"));
  return text;
}

// The vertex shader hands a geometry shader the attributes in as few slots as hold them.
std::pair<std::string, std::string> gs_handover_glsl(const std::vector<Field>& attributes) {
  std::vector<std::string> scalars;
  const Layout layout{attributes};
  for (const Field& field : attributes) add_words(layout, field, "v." + field.name, scalars);
  if (scalars.size() % 4 == 1)
    scalars.emplace_back(layout.has_integers() ? "0u" : "0.0");  // so that every slot is a vector
  std::vector<Field> slots;
  std::string writes;
  for (size_t first = 0; first < scalars.size(); first += 4) {
    const auto size = static_cast<uint32_t>(std::min<size_t>(4, scalars.size() - first));
    slots.push_back({.name = fmt::format("gsb_vertex{}", first / 4),
                     .components = size,
                     .interpolation = layout.has_integers() ? "flat " : "",
                     .scalar = word_type(layout)});
    writes += fmt::format("  {} = {};\n", slots.back().name, vector_of({&scalars[first], size}, word_type(layout)));
  }
  return {declare(slots, "out", "{name}") + "void gsb_pass_on(Vertex v) {\n" + writes + "}\n",
          declare(slots, "in", "{name}[]") +
              returning("Vertex gsb_input_vertex(int i)", unpacked_vertex(attributes, 4, "gsb_vertex{}[i]", false))};
}

// `copy` 1 is the second end of a line that arrives as one instance.
std::string attributes_glsl(const std::vector<Field>& fields, size_t copy) {
  const std::string variable = fmt::format("gsb_in{}_{{name}}", copy);
  std::vector<std::string> values;
  values.reserve(fields.size());
  for (const Field& field : fields)
    values.push_back(field.numbers_vertices() ? fmt::format("GSB_VERTEX_NUMBER + {}", copy)
                                              : each_field({field}, variable));
  return declare(fields, "in", variable, copy * fields.size()) +
         fmt::format("Vertex gsb_attributes{}() {{ return Vertex({}); }}\n", copy, fmt::join(values, ", "));
}

// The effect's own outputs. In a mesh shader they are arrays, and the layer and the viewport are set elsewhere.
std::string own_outputs_glsl(const Effect& effect, bool mesh, bool nudges) {
  std::string text;
  for (const Output& output : effect.outputs)
    text += fmt::format("{} {}{}{};\n", output.head, output.name, mesh ? "[]" : "", output.brackets);
  text += fmt::format("void gsb_write_varyings({}Varyings v) {{\n", mesh ? "uint slot, " : "");
  for (const Field& field : effect.varyings) {
    std::string output = field.variable;
    if (mesh)
      output = output.starts_with("gl_") ? "GSB_MESH_VERTICES[slot]." + field.variable : field.variable + "[slot]";
    std::string value = "v." + field.name;
    if (nudges && field.scalar == 'f' && !field.variable.starts_with("gl_")) value += " * 1.0000001";
    if (field.scalar == 'b')
      value =
          field.components == 1 ? fmt::format("bool({})", value) : fmt::format("bvec{}({})", field.components, value);
    if (!mesh || !field.routes()) text += fmt::format("  {}{} = {};\n", output, field.member, value);
  }
  return text + "}\n";
}

}  // namespace

// A boolean is kept as a number.
std::string glsl_type_name(char scalar, size_t components) {
  if (scalar == 'b') scalar = 'u';
  if (components == 1) return scalar == 'f' ? "float" : scalar == 'i' ? "int" : "uint";
  return fmt::format("{}vec{}", scalar == 'f' ? "" : std::string(1, scalar), components);
}

std::map<std::string, std::string> interface_glsl(const Effect& effect, const Values& values, bool nudges_varyings) {
  const std::vector<Field>& attributes = effect.attributes;
  const std::vector<Field>& varyings = effect.varyings;
  const auto varyings_in = [&](const std::string& variable, const std::string& array, const std::string& index) {
    return declare(varyings, "in", variable + array) +
           fmt::format("Varyings gsb_read_varyings({}) {{\n  Varyings v;\n{}  return v;\n}}\n",
                       index.empty() ? "" : "int i", each_field(varyings, "  v.{name} = " + variable + index + ";\n"));
  };
  const auto varyings_out = [&](const std::string& variable) {
    return declare(varyings, "out", variable) + "void gsb_write_varyings(Varyings v) {\n" +
           each_field(varyings, "  " + variable + " = v.{name};\n") + "}\n";
  };
  const auto [vertex_out, vertex_in] = gs_handover_glsl(attributes);
  std::map<std::string, std::string> pieces;
  if (const InputRecords records(effect); !records.is_plain) pieces = records_glsl(effect, records);
  pieces.insert({
      {"resources", effect.own_resources
                        ? effect.resources
                        : "layout(binding = 0) uniform sampler2D image;\n\n" + parameters_glsl(effect, values)},
      {"types", types_glsl(effect)},
      {"vertex_block", vertex_block_glsl(Layout{attributes})},
      {"vertex_texture", vertex_texture_glsl(Layout{attributes})},
      {"cull_input",
       returning("Vertex gsb_cull_input(uint n, int i)", unpacked_vertex(attributes, 4, "gsb_vertex{}[i]", true))},
      {"attributes", attributes_glsl(attributes, 0)},
      {"second_attributes", attributes_glsl(attributes, 1)},
      {"vertex_out", vertex_out},
      {"vertex_in", vertex_in},
      {"varyings_out",
       effect.names_outputs() ? own_outputs_glsl(effect, false, nudges_varyings) : varyings_out("gsb_v_{name}")},
      {"plain_varyings_out", varyings_out("gsb_v_{name}")},
      {"varyings_in", varyings_in("gsb_v_{name}", "", "")},
      {"varyings_arrive", varyings_in("gsb_from_{name}", "[]", "[i]")},
      {"mesh_varyings", effect.names_outputs()
                            ? own_outputs_glsl(effect, true, nudges_varyings)
                            : declare(varyings, "out", "gsb_v_{name}[]") +
                                  "void gsb_write_varyings(uint slot, Varyings v) {\n" +
                                  each_field(varyings, "  gsb_v_{name}[slot] = v.{name};\n") + "}\n"},
  });
  return pieces;
}

std::map<std::string, std::string> stored_vertex_glsl(const Layout& layout) {
  std::vector<std::string> values;
  std::string reads;
  for (const Field& field : layout.fields) {
    const std::string variable = field.name.starts_with("gsb_") ? field.name.substr(4) : "v." + field.name;
    values.push_back(variable == "layer" ? "float(layer)" : variable);
    reads += fmt::format(fmt::runtime(variable == "layer" ? "  {} = int(gsb_stored_{});\n" : "  {} = gsb_stored_{};\n"),
                         variable, field.name);
  }
  const StoredStruct stored(layout);
  const uint32_t position = layout.fields[0].components;
  std::vector<Field> attributes = layout.fields;
  for (Field& field : attributes) field.interpolation.clear();
  return {
      {"stored_vertex", stored.declaration("GsbStoredVertex")},
      {"store", fmt::format("void gsb_store(uint at, vec{} position, Varyings v, int layer) {{\n{}}}\n", position,
                            stored.written("gsb_vertices[at]", values))},
      {"stored_attributes",
       declare(attributes, "in", "gsb_stored_{name}") +
           fmt::format("void gsb_read_stored(out vec{} position, inout Varyings v, inout int layer) {{\n", position) +
           reads + "}\n"},
  };
}

std::vector<float> pack_uniforms(const Effect& effect, const Values& values) {
  std::vector<float> floats;
  for (const Parameter& parameter : effect.parameters) {
    if (parameter.role == ParameterRole::Uniform) floats.push_back(static_cast<float>(values.at(parameter.name)));
  }
  floats.resize((floats.size() + 3) / 4 * 4);  // a std140 block's size is a multiple of 16 bytes
  return floats;
}

}  // namespace gsb
