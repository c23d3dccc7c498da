#include "impl/compiler/hlsl/shaderlab.hpp"

#include <algorithm>
#include <set>

#include "impl/base/error.hpp"
#include "impl/base/text.hpp"
#include "impl/compiler/hlsl/shaderlab_tokens.hpp"

namespace gsb::compiler::hlsl {
namespace {

// What a Shader, a Category or a SubShader hands down to its passes.
struct Scope {
  Pass pass;
  std::vector<std::pair<std::string, Span>> shared;  // with their languages
};

void read_keywords(const std::string& pragma, const std::vector<std::string>& words, std::vector<KeywordSet>& sets) {
  std::vector<std::string> rest = split(pragma, '_');
  const bool is_local = std::erase(rest, "local") > 0;
  std::erase_if(rest,
                [](const std::string& part) { return part == "vertex" || part == "fragment" || part == "geometry"; });
  const bool is_feature = rest == std::vector<std::string>{"shader", "feature"};
  if (!is_feature && rest != std::vector<std::string>{"multi", "compile"}) return;
  KeywordSet set{{}, is_feature && words.size() == 1, is_local};
  for (const std::string& word : words) {
    const auto has_it = [&](const KeywordSet& other) { return std::ranges::count(other.keywords, word) > 0; };
    // One that an earlier set has is on or off by that set, and this one then adds nothing.
    const bool adds_nothing = word.find_first_not_of('_') == std::string::npos || std::ranges::any_of(sets, has_it);
    set.may_be_off |= adds_nothing;
    if (!adds_nothing) set.keywords.push_back(word);
  }
  if (!set.keywords.empty()) sets.push_back(set);
}

// Unity reads them before it preprocesses. Each comes with its name.
std::vector<std::pair<std::string, Command>> pragmas_in(const Glsl& lines) {
  std::vector<std::pair<std::string, Command>> all;
  bool in_comment = false;
  for (const GlslLine& line : lines) {
    const std::string code = without_comments(line.text, in_comment);
    const std::vector<std::string_view> words = words_in(code);
    if (trim(code).starts_with('#') && words.size() > 1 && words[0] == "pragma")
      all.emplace_back(words[1],
                       Command{{words.begin() + 2, words.end()}, fmt::format("{}:{}", line.file, line.number)});
  }
  return all;
}

void read_pragmas(const ShaderLab& shader, Pass& pass) {
  for (const Span span : pass.code) {
    const Glsl lines = shader.lines(span);
    for (const auto& [name, pragma] : pragmas_in(lines)) pass.pragmas[name] = pragma;
    add_keywords(lines, pass.keywords);
  }
}

class LabReader {
 public:
  explicit LabReader(ShaderLab& shader) : shader_(shader), tokens_(shader.text, shader.file) {}

  void read() {
    if (!tokens_.accept("shader")) tokens_.fail("a Unity shader begins with `Shader \"NAME\"`");
    shader_.name = tokens_.take(LabToken::Text, "the shader's name in quotes").span;
    read_scope({}, 0);
    for (Pass& pass : shader_.passes) read_pragmas(shader_, pass);
  }

 private:
  // A block of shared code counts wherever in its scope it stands.
  void read_scope(Scope scope, int depth, bool is_pass = false) {
    if (depth > 8) tokens_.fail("the blocks are nested too deeply");
    tokens_.expect("{");
    const size_t first = shader_.passes.size();
    while (!tokens_.accept("}")) read_item(scope, depth, is_pass);
    if (is_pass) add(scope.pass);
    for (size_t i = first; i < shader_.passes.size(); ++i) {
      Pass& pass = shader_.passes[i];
      for (auto block = scope.shared.rbegin(); block != scope.shared.rend(); ++block) {
        if (block->first == pass.language) pass.code.insert(pass.code.begin(), block->second);
      }
    }
  }

  void add(Pass pass) {
    pass.number = shader_.passes.size();
    shader_.passes.push_back(std::move(pass));
  }

  void read_item(Scope& scope, int depth, bool is_pass) {
    const std::string place = tokens_.place();
    if (tokens_.is_at("{")) return tokens_.skip_block();
    const LabToken token = tokens_.next();
    const std::string word = token.kind == LabToken::Word ? lower(token.text) : "";
    Pass inner = scope.pass;
    inner.place = place;
    if (token.kind == LabToken::Shared) scope.shared.emplace_back(token.text, token.span);
    if (token.kind == LabToken::Program) {
      Pass& pass = is_pass ? scope.pass : inner;  // a surface shader stands outside any pass
      std::tie(pass.language, pass.code) = std::pair(token.text, std::vector{token.span});
      if (!is_pass) add(inner);
    }
    if (word == "subshader") inner.subshader = tokens_.peek().span.end;
    if (word == "category" || word == "subshader" || word == "pass") read_scope({inner, {}}, depth + 1, word == "pass");
    if (word == "usepass") {
      inner.use = read_use(true);
      add(inner);
    }
    if (word == "properties") read_properties();
    if (word == "tags") read_tags(scope.pass);
    if (word == "name") scope.pass.name = tokens_.next().text;
    if (word == "fallback") read_fallback();
    read_command(word, place, scope.pass);
  }

  ShaderUse read_use(bool is_of_pass) {
    const LabToken name = tokens_.next();
    const size_t end = std::min(is_of_pass ? name.text.rfind('/') : std::string::npos, name.text.size());
    return shader_.uses.emplace_back(ShaderUse{
        name.text.substr(0, end), name.text.substr(std::min(end + 1, name.text.size())), name.span.begin + end});
  }

  void read_fallback() {
    if (!tokens_.accept("off") && !tokens_.peek().text.empty()) read_use(false);
  }

  void read_tags(Pass& pass) {
    tokens_.expect("{");
    while (!tokens_.accept("}")) {
      const LabToken key = tokens_.next();
      if (tokens_.accept("=")) pass.tags[lower(key.text)] = tokens_.next().text;
    }
  }

  std::string value() {
    if (!tokens_.accept("[")) return tokens_.next().text;
    const std::string name = tokens_.next().text;
    tokens_.expect("]");
    return "[" + name + "]";
  }

  void read_command(const std::string& word, const std::string& place, Pass& pass) {
    static const std::set<std::string> known{"cull",   "zwrite",      "ztest",   "blend", "blendop",     "colormask",
                                             "offset", "alphatomask", "stencil", "zclip", "conservative"};
    if (!known.contains(word)) return;
    Command command{{}, place};
    if (word != "stencil") command.words.push_back(value());
    // A number first is that of a render target, and only the first target is drawn.
    const bool names_target = word.starts_with("blend") && parse_number(command.words[0]);
    const bool is_for_another = names_target && command.words[0] != "0";
    if (names_target) command.words = {value()};
    const bool has_pairs = word == "blend" && lower(command.words[0]) != "off";
    if (has_pairs) command.words.push_back(value());
    for (int more = tokens_.accept(",") ? (has_pairs ? 2 : 1) : 0; more > 0; --more) command.words.push_back(value());
    if (!is_for_another) pass.state[word] = command;
  }

  double number() {
    const std::string text = tokens_.peek().text;
    const std::optional<double> parsed = parse_number(text.ends_with('f') ? text.substr(0, text.size() - 1) : text);
    if (!parsed || !(std::abs(*parsed) <= 1e30)) tokens_.fail("expected a number");
    tokens_.next();
    return *parsed;
  }

  std::vector<double> numbers() {
    if (!tokens_.accept("(")) return {number()};
    std::vector<double> all{number()};
    while (tokens_.accept(",")) all.push_back(number());
    tokens_.expect(")");
    return all;
  }

  void read_properties() {
    tokens_.expect("{");
    while (!tokens_.accept("}")) {
      Property property;
      while (tokens_.peek().kind == LabToken::Attribute) {
        const std::string text = tokens_.next().text;
        const size_t open = text.find('(');
        property.attributes[lower(trim(text.substr(0, open)))] =
            open == std::string::npos ? std::vector<std::string>()
                                      : split(text.substr(open + 1, text.rfind(')') - open - 1), ',');
      }
      if (tokens_.is_at("}")) continue;
      read_property(property);
      if (std::ranges::count(shader_.properties, property.name, &Property::name) == 0)
        shader_.properties.push_back(property);
    }
  }

  void read_property(Property& property) {
    static const std::map<std::string, Property::Kind> kinds{
        {"float", Property::Real},    {"range", Property::Real},      {"int", Property::Real},
        {"integer", Property::Whole}, {"color", Property::Colour},    {"vector", Property::Vector},
        {"2d", Property::Texture},    {"3d", Property::Texture},      {"cube", Property::Texture},
        {"any", Property::Texture},   {"2darray", Property::Texture}, {"cubearray", Property::Texture},
        {"rect", Property::Texture}};
    property.place = tokens_.place();
    property.name = tokens_.take(LabToken::Word, "a property's name").text;
    tokens_.expect("(");
    property.label = tokens_.take(LabToken::Text, "the property's label in quotes").text;
    tokens_.expect(",");
    const std::string type = lower(tokens_.peek().text);
    if (!kinds.contains(type)) tokens_.fail("expected a property's type, such as Float, Range, Color, Vector or 2D");
    tokens_.next();
    property.kind = property.attributes.contains("intrange") ? Property::Whole : kinds.at(type);
    if (type == "range") property.range = numbers();
    if (type == "range" && property.range.size() != 2) tokens_.fail("a Range has two numbers");
    tokens_.expect(")");
    tokens_.expect("=");
    if (kinds.at(type) == Property::Texture) {
      property.kind = Property::Texture;
      property.texture = lower(tokens_.take(LabToken::Text, "a default texture, such as \"white\"").text);
      if (tokens_.is_at("{")) tokens_.skip_block();
      return;
    }
    property.numbers = numbers();
    property.numbers.resize(property.kind <= Property::Whole ? 1 : 4, 1);
    tokens_.accept(";");
  }

  ShaderLab& shader_;
  LabTokens tokens_;
};

// The lower, the more of the picture it draws.
int remoteness(const Pass& pass) {
  static const std::map<std::string, int> modes{
      {"", 0},           {"always", 0},           {"forwardbase", 0},          {"vertex", 0},
      {"deferred", 2},   {"universalforward", 0}, {"universalforwardonly", 0}, {"lightweightforward", 0},
      {"forwardadd", 3}, {"universalgbuffer", 2}, {"srpdefaultunlit", 0}};
  const auto mask = pass.state.find("colormask");
  const std::string mode = lower(pass.light_mode());
  return mask != pass.state.end() && mask->second.words[0] == "0" ? 5 : (modes.contains(mode) ? modes.at(mode) : 4);
}

void require_runnable(const Pass& pass) {
  for (const char* pragma : {"hull", "domain"}) {
    if (pass.pragmas.contains(pragma))
      throw InputError("{}: `#pragma {}` is tessellation, which gsbench cannot run", pass.pragmas.at(pragma).place,
                       pragma);
  }
  if (pass.pragmas.contains("surface"))
    throw InputError(
        "{}: this is a surface shader, which Unity lets have no geometry stage and gsbench cannot run. Its "
        "inspector's \"Show generated code\" gives passes that it can",
        pass.pragmas.at("surface").place);
  if (pass.language == "GLSL")
    throw InputError("{}: gsbench reads no GLSLPROGRAM; put its GLSL in files of their own", pass.place);
}

}  // namespace

void add_keywords(const Glsl& lines, std::vector<KeywordSet>& sets) {
  for (const auto& [name, pragma] : pragmas_in(lines)) read_keywords(name, pragma.words, sets);
}

std::string ShaderUse::title() const {
  return pass.empty() ? fmt::format("Fallback \"{}\"", shader) : fmt::format("UsePass \"{}/{}\"", shader, pass);
}

bool ShaderUse::names_unitys_own() const {
  static const std::set<std::string> names{"standard",
                                           "standard (specular setup)",
                                           "diffuse",
                                           "specular",
                                           "vertexlit",
                                           "bumped diffuse",
                                           "transparent/vertexlit",
                                           "transparent/diffuse",
                                           "transparent/cutout/vertexlit",
                                           "transparent/cutout/diffuse",
                                           "mobile/vertexlit",
                                           "mobile/diffuse",
                                           "unlit/color",
                                           "unlit/texture",
                                           "unlit/transparent",
                                           "sprites/default",
                                           "hidden/internalerrorshader",
                                           "universal render pipeline/lit",
                                           "universal render pipeline/simple lit",
                                           "universal render pipeline/unlit"};
  const std::string name = lower(shader);
  return names.contains(name) || name.starts_with("legacy shaders/") ||
         (name.starts_with("hidden/") && name.ends_with("/fallbackerror"));
}

std::string Pass::entry(const std::string& pragma) const {
  return pragmas.contains(pragma) && !pragmas.at(pragma).words.empty() ? pragmas.at(pragma).words[0] : "";
}

std::string Pass::title() const {
  const std::string label = name.empty() ? light_mode() : name;
  return fmt::format("pass {}{}", number, label.empty() ? "" : " (" + label + ")");
}

ShaderLab::ShaderLab(std::string of_text, std::string of_file) : text(std::move(of_text)), file(std::move(of_file)) {
  LabReader(*this).read();
}

const Pass& ShaderLab::choose(const std::string& wanted) const {
  const Pass* best = nullptr;
  std::string titles;
  for (const Pass& pass : passes) {
    const bool is_it = wanted.empty() || wanted == std::to_string(pass.number) ||
                       lower(wanted) == lower(valid_utf8(pass.name)) || lower(wanted) == lower(pass.light_mode());
    if (pass.entry("geometry").empty()) continue;
    titles += (titles.empty() ? "" : ", ") + pass.title();
    if (is_it && (best == nullptr || remoteness(pass) < remoteness(*best))) best = &pass;
  }
  if (titles.empty()) {
    for (const Pass& pass : passes) require_runnable(pass);
    const auto other = std::ranges::find_if_not(uses, &ShaderUse::names_unitys_own);
    throw InputError("{}: no pass has a `#pragma geometry`{}", file,
                     other == uses.end() ? "" : fmt::format("; if its {} has, take that shader", other->title()));
  }
  if (best == nullptr) throw InputError("{}: '{}' is no pass with a geometry shader; it has {}", file, wanted, titles);
  require_runnable(*best);
  for (const char* pragma : {"vertex", "fragment"}) {
    if (best->entry(pragma).empty()) throw InputError("{}: this pass has no `#pragma {}`", best->place, pragma);
  }
  return *best;
}

Glsl ShaderLab::lines(Span span) const {
  Glsl all = glsl_lines(std::string_view(text).substr(span.begin, span.end - span.begin), file);
  const auto before = static_cast<size_t>(std::count(text.data(), text.data() + span.begin, '\n'));
  for (GlslLine& line : all) line.number += before;
  return all;
}

std::map<std::string, std::string> macros_of_pass(const Pass& pass) {
  std::map<std::string, std::string> macros;
  static const std::map<std::string, const char*> by_pragma{{"multi_compile_fwdbase", "DIRECTIONAL"},
                                                            {"multi_compile_fwdadd", "DIRECTIONAL"},
                                                            {"multi_compile_fwdadd_fullshadows", "DIRECTIONAL"},
                                                            {"multi_compile_shadowcaster", "SHADOWS_DEPTH"}};
  for (const auto& [pragma, macro] : by_pragma) {
    if (pass.pragmas.contains(pragma)) macros.emplace(macro, "1");
  }
  const std::string mode = upper(pass.light_mode());
  if (mode == "FORWARDBASE" || mode == "FORWARDADD" || mode == "DEFERRED" || mode == "SHADOWCASTER")
    macros.emplace("UNITY_PASS_" + mode, "1");
  return macros;
}

bool is_shaderlab(const std::string& text) {
  const std::string code = glsl_code(glsl_lines(text, ""));
  const std::string_view start = trim(code);
  return lower(start.substr(0, 6)) == "shader" && trim(start.substr(6)).starts_with('"');
}

}  // namespace gsb::compiler::hlsl
