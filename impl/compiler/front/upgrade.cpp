#include "impl/compiler/front/upgrade.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <regex>
#include <set>

#include "impl/base/text.hpp"
#include "impl/effect/feed.hpp"

namespace gsb::compiler {
namespace {

using Table = std::map<std::string, std::string>;

// The types of the fixed-function pipeline's variables, by their names without "gl_".
const Table& fixed_uniforms() {
  static const Table all = [] {
    const std::string colours = "vec4 ambient, diffuse, specular;";
    const std::string material = "struct { " + colours + " vec4 emission; float shininess; }";
    Table types{
        {"NormalMatrix", "mat3"},
        {"NormalScale", "float"},
        {"ClipPlane", "vec4[8]"},
        {"LightSource", "struct { " + colours +
                            " vec4 position, halfVector; vec3 spotDirection; float spotExponent, spotCutoff, "
                            "spotCosCutoff, constantAttenuation, linearAttenuation, quadraticAttenuation; }[8]"},
        {"LightModel", "struct { vec4 ambient; }"},
        {"Fog", "struct { vec4 color; float density, start, end, scale; }"},
        {"Point", "struct { float size, sizeMin, sizeMax; }"}};
    for (const std::string side : {"Front", "Back"}) {
      types.insert({{side + "Material", material},
                    {side + "LightProduct", "struct { " + colours + " }[8]"},
                    {side + "LightModelProduct", "struct { vec4 sceneColor; }"}});
    }
    for (const std::string matrix : {"ModelView", "Projection", "ModelViewProjection", "Texture"}) {
      for (const char* kind : {"", "Inverse", "Transpose", "InverseTranspose"})
        types[matrix + "Matrix" + kind] = matrix == "Texture" ? "mat4[8]" : "mat4";
    }
    return types;
  }();
  return all;
}

Table with_eight(Table types, const std::string& name) {
  for (int i = 0; i < 8; ++i) types[name + std::to_string(i)] = "vec4";
  return types;
}

const Table& fixed_attributes() {
  static const Table all = with_eight(
      {{"Vertex", "vec4"}, {"Normal", "vec3"}, {"Color", "vec4"}, {"SecondaryColor", "vec4"}, {"FogCoord", "float"}},
      "MultiTexCoord");
  return all;
}

// gl_TexCoord is taken apart, so that a stage hands on only the elements that it names.
const Table& fixed_varyings() {
  static const Table all = with_eight({{"FrontColor", "vec4"},
                                       {"BackColor", "vec4"},
                                       {"FrontSecondaryColor", "vec4"},
                                       {"BackSecondaryColor", "vec4"},
                                       {"FogFragCoord", "float"},
                                       {"ClipVertex", "vec4"}},
                                      "TexCoord");
  return all;
}

bool is_fixed_function(std::string_view word) {
  if (!word.starts_with("gl_")) return word == "ftransform";
  const std::string name(word.substr(3));
  return name.ends_with("In") ? name != "PrimitiveIDIn" && name != "SampleMaskIn"
                              : name == "TexCoord" || fixed_uniforms().contains(name) ||
                                    fixed_attributes().contains(name) || fixed_varyings().contains(name);
}

// What takes the place of `old` keeps its line ends.
void replace_keeping_lines(std::string& code, size_t at, size_t length, std::string text) {
  const auto ends = [](std::string_view part) { return std::ranges::count(part, '\n'); };
  text.append(static_cast<size_t>(std::max<ptrdiff_t>(0, ends(code.substr(at, length)) - ends(text))), '\n');
  code.replace(at, length, text);
}

// `word` spares the search of a text that cannot match.
void replace_all(std::string& code, std::string_view word, const std::string& pattern, const std::string& format) {
  if (code.find(word) == std::string::npos) return;
  thread_local std::map<std::string, std::regex> compiled;  // that takes far longer than the search
  const std::regex& expression = compiled.try_emplace(pattern, pattern).first->second;
  std::smatch match;
  for (size_t from = 0;
       std::regex_search(code.cbegin() + static_cast<ptrdiff_t>(from), code.cend(), match, expression,
                         from > 0 ? std::regex_constants::match_prev_avail : std::regex_constants::match_default);) {
    const std::string text = match.format(format);
    from += static_cast<size_t>(match.position());
    replace_keeping_lines(code, from, static_cast<size_t>(match.length()), text);
    from += text.size();
  }
}

// As in EXT_geometry_shader4: an input is an array of its own, whose name ends in "In".
void spell_varyings_alike(std::string& code, Stage stage) {
  const std::string index = R"(\s*\[((?:[^\[\]]|\[[^\[\]]{0,80}\]){1,80})\])";
  replace_all(code, "gl_in",
              R"(\bgl_in)" + index + R"(\s*\.\s*(gl_(?:Front\w+|Back\w+|TexCoord|FogFragCoord|ClipVertex)))",
              "$2In[$1]");
  replace_all(code, "gl_TexCoordIn", R"(\bgl_TexCoordIn)" + index + R"(\s*\[\s*([0-7])\s*\])", "gl_TexCoord$2In[$1]");
  replace_all(code, "gl_TexCoord", R"(\bgl_TexCoord\s*\[\s*([0-7])\s*\])", "gl_TexCoord$1");
  replace_all(code, "gl_PositionIn", R"(\bgl_PositionIn\s*\.)", "gl_in.");
  replace_all(code, "In", R"(\b(gl_Position|gl_PointSize)In)" + index, "gl_in[$2].$1");
  if (stage == Stage::Fragment)
    code = with_words_replaced(code, {{"gl_Color", "gl_FrontColor"}, {"gl_SecondaryColor", "gl_FrontSecondaryColor"}});
}

// Returns their declarations.
std::string replace_fixed_function(std::string& code, Stage stage) {
  replace_all(code, "ftransform", R"(\bftransform\s*\(\s*\))", "(gl_ModelViewProjectionMatrix * gl_Vertex)");
  replace_all(
      code, "gl_",
      R"(\b(?:(?:flat|smooth|noperspective)\s+)?(?:in|out)\s+\w+\s+gl_(?:TexCoord|\w*Color|FogFragCoord)\w*[\[\] \d]{0,20};)",
      "");
  spell_varyings_alike(code, stage);
  Table names;
  std::string declarations;
  for (const std::string_view word : words_in(code)) {
    if (!word.starts_with("gl_") || names.contains(std::string(word))) continue;
    const std::string name(word.substr(3));
    const std::string stem = name.ends_with("In") ? name.substr(0, name.size() - 2) : name;
    std::string own = std::string(legacy_prefix) + name;
    if (fixed_uniforms().contains(name)) {
      std::string type = fixed_uniforms().at(name);
      if (type.starts_with("struct")) type.insert(6, fmt::format(" {}Type", own));
      const size_t brackets = std::min(type.find('['), type.size());
      declarations += fmt::format("uniform {} {}{};\n", type.substr(0, brackets), own, type.substr(brackets));
    } else if (stage == Stage::Vertex && fixed_attributes().contains(name)) {
      declarations += fmt::format("in {} {};\n", fixed_attributes().at(name), own);
    } else if (fixed_varyings().contains(stem)) {
      if (stage == Stage::Vertex) own += "In";
      declarations += fmt::format("{} {} {}{};\n", stage == Stage::Fragment || stem != name ? "in" : "out",
                                  fixed_varyings().at(stem), own, stem != name ? "[]" : "");
    } else if (name == "FragColor" || name == "FragData") {
      declarations += fmt::format("layout(location = 0) out vec4 {}{};\n", own, name == "FragData" ? "[8]" : "");
    } else {
      own = word;
    }
    names[std::string(word)] = own;
  }
  code = with_words_replaced(code, names);
  return declarations;
}

// The uniform that stands for gl_DrawID or its like, or nothing. A compute shader could not read those.
std::string draw_parameter_for(std::string_view word) {
  if (!word.starts_with("gl_")) return "";
  if (word.ends_with("ARB")) word.remove_suffix(3);
  const std::string name = "draw_" + std::string(word.substr(3));
  return is_draw_parameter(name) ? name : "";
}

// Returns their declarations.
std::string replace_draw_parameters(std::string& code) {
  Table names;
  std::set<std::string> declarations;
  for (const std::string_view word : words_in(code)) {
    const std::string uniform = draw_parameter_for(word);
    if (uniform.empty()) continue;
    names[std::string(word)] = uniform;
    declarations.insert(fmt::format("uniform int {};\n", uniform));
  }
  code = with_words_replaced(code, names);
  return fmt::format("{}", fmt::join(declarations, ""));
}

// The parts are the function, the kind of sampler, and the variant.
bool is_old_sampling(const std::string& word, std::smatch& parts) {
  static const std::regex sampling(
      "(texture|texelFetch|textureSize|shadow)([123]D|Cube|Buffer)(?:Rect|Array)?"
      "((?:Proj)?(?:Lod|Grad)?(?:Offset)?)(?:EXT|ARB)?");
  return (word.starts_with("tex") || word.starts_with("shadow")) && word.size() < 40 &&
         std::regex_match(word, parts, sampling);
}

// Words that 4.50 has dropped, or has taken for itself. Returns the macros that some need.
std::string replace_old_words(std::string& code, Stage stage) {
  Table names{{"attribute", "in"},
              {"varying", stage == Stage::Fragment ? "in" : "out"},
              {"gl_VerticesIn", "gl_in.length()"},
              {"gl_InstanceIDARB", "gl_InstanceID"}};
  replace_all(code, "varying", R"(\bvarying\s+(in|out)\b)", "$1");
  std::string macros;
  const std::vector<std::string_view> words = words_in(code);
  for (size_t i = 0; i < words.size(); ++i) {
    const std::string word(words[i].substr(0, 40));
    const bool follows = i > 0 && trim({words[i - 1].data() + words[i - 1].size(), words[i].data()}).empty();
    const bool is_declared = follows && (words[i - 1].starts_with("sampler") || words[i - 1].starts_with("vec") ||
                                         words[i - 1] == "float" || words[i - 1] == "int");
    if (is_declared && upgrade_aliases().contains(word + "_gsb")) names[word] = word + "_gsb";
    std::smatch parts;
    if (!is_old_sampling(word, parts)) continue;
    if (code[std::min(code.find_first_not_of(" \n", static_cast<size_t>(words[i].data() - code.data()) + word.size()),
                      code.size())] != '(')
      names[word] = word;  // a variable's
    const bool is_shadow = parts[1] == "shadow";
    if (names.try_emplace(word, is_shadow ? word : parts[1].str() + parts[3].str()).second && is_shadow)
      macros += fmt::format("#define {}(s, p) vec4(texture{}(s, p))\n", word, parts[3].str());
  }
  code = with_words_replaced(code, names);
  return macros;
}

// Files that an application links as shaders of their own each declare what they share.
void drop_repeated_declarations(std::string& code) {
  std::set<std::string> seen;
  size_t start = 0;
  int depth = 0;
  for (size_t at = 0; at < code.size(); ++at) {
    depth += code[at] == '{' ? 1 : (code[at] == '}' ? -1 : 0);
    if (depth != 0 || (code[at] != ';' && code[at] != '}')) continue;
    std::string text = code.substr(start, at + 1 - start);
    std::erase_if(text, [](char c) { return c <= ' '; });
    if (code[at] == '}' && text.find("){") != text.find('{') - 1) continue;  // not a function, so a semicolon follows
    if (!seen.insert(text).second)
      std::replace_if(
          &code[start], &code[at + 1], [](char c) { return c != '\n'; }, ' ');
    start = at + 1;
  }
}

// Those that 4.50 has in its core, under another name, and that a driver may not know.
bool is_absorbed(std::string_view extension) {
  return std::ranges::any_of(
      std::array{"GL_OES_", "geometry_", "gpu_shader4", "EXT_gpu_shader5", "io_blocks", "ARB_compatibility",
                 "EXT_texture_", "GL_ANDROID_", "EXT_shader_texture_lod", "ARB_shader_draw_parameters"},
      [&](const char* part) { return extension.find(part) != std::string_view::npos; });
}

}  // namespace

const std::map<std::string, std::string>& upgrade_aliases() {
  static const Table all{
      {"sample_gsb", "sample"}, {"buffer_gsb", "buffer"}, {"patch_gsb", "patch"}, {"texture_gsb", "texture"}};
  return all;
}

Glsl with_text(Glsl lines, std::string_view code) {
  for (GlslLine& line : lines) line.text = take_line(code);
  return lines;
}

std::string why_upgrade_is_needed(const Glsl& expanded, const Source& source) {
  if (expanded.empty()) return "";
  if (trim(expanded[0].text).ends_with(" es")) return "a stage in OpenGL ES links with no other kind";
  const std::string code = glsl_text(expanded);
  for (const std::string_view word : words_in(code)) {
    if (is_fixed_function(word)) return fmt::format("core OpenGL has no {}", word);
    if (!draw_parameter_for(word).empty()) return fmt::format("{} becomes a uniform, which every stage can read", word);
  }
  return source.layout.empty() ? "" : "core OpenGL takes the primitives from `layout` lines alone";
}

bool samples_in_old_words(const Glsl& expanded) {
  const std::string code = glsl_text(expanded);
  std::smatch parts;
  return std::ranges::any_of(words_in(code),
                             [&](std::string_view word) { return is_old_sampling(std::string(word), parts); });
}

Glsl upgrade(const Glsl& expanded, Stage stage, const Source& source) {
  if (expanded.empty()) return {};
  Glsl head{{"#version 450 core", expanded[0].file, expanded[0].number}};
  Glsl body(expanded.begin() + 1, expanded.end());
  for (GlslLine& line : body) {
    if (trim(line.text).starts_with("#extension") && !is_absorbed(line.text)) head.push_back(line);
    if (trim(line.text).starts_with('#')) line.text.clear();
  }
  std::string code = glsl_text(body);
  if (source.files.size() > 1) drop_repeated_declarations(code);
  // Mesa links no stage that declares this block with one that does not. Only its arrays' lengths say anything.
  replace_all(code, "gl_PerVertex", R"(\b(in|out)\s+gl_PerVertex\s*\{([^}\[]|\[\s*\]){0,400}\}[^;]{0,40};)", "");
  std::string declarations = source.layout + "\n";
  declarations += replace_old_words(code, stage);
  declarations += replace_draw_parameters(code);
  declarations += replace_fixed_function(code, stage);
  for (const Glsl& part : {glsl_lines(declarations, "<the upgrade to GLSL 4.50>"), with_text(body, code)})
    head.insert(head.end(), part.begin(), part.end());
  return head;
}

}  // namespace gsb::compiler
