#include "impl/gl/glsl_syntax.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

namespace gsb {
namespace {

bool in_word(char c) { return c == '_' || (c >= '0' && c <= '9') || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }

}  // namespace

bool Token::is_word() const { return in_word(text[0]) && text[0] > '9'; }

std::vector<Token> tokenize(const Glsl& source) {
  std::vector<Token> tokens;
  bool in_comment = false;
  bool directive = false;
  for (size_t line = 0; line < source.size(); ++line) {
    const std::string_view text = source[line].text;
    for (size_t at = 0, end = 0; at < text.size(); at = end) {
      const std::string_view pair = text.substr(at, 2);
      end = at + 1;
      if (!in_comment && pair == "//") break;
      if (pair == (in_comment ? "*/" : "/*")) {
        in_comment = !in_comment;
        ++end;
      } else if (!in_comment && text[at] > ' ' && text[at] != '\\') {
        const bool number = text[at] >= '0' && text[at] <= '9';
        while (in_word(text[at]) && end < text.size() && (in_word(text[end]) || (number && text[end] == '.'))) ++end;
        directive |= text[at] == '#';
        tokens.push_back({std::string(text.substr(at, end - at)), line, at, directive});
      }
    }
    directive &= text.ends_with('\\') || in_comment;
  }
  return tokens;
}

GlslSyntax::GlslSyntax(Glsl text) : source(std::move(text)), tokens(tokenize(source)) {
  declarations = parse({0, tokens.size()}, 0);
}

const std::string& GlslSyntax::word(size_t token) const {
  static const std::string none;
  return token < tokens.size() ? tokens[token].text : none;
}

std::string GlslSyntax::spelt(TokenRange range) const {
  std::string text;
  for (size_t i = range.first; i < range.end; ++i) {
    if (tokens[i].in_directive) continue;
    const Token& before = tokens[i - (i > 0 ? 1 : 0)];
    if (!text.empty() && (before.line != tokens[i].line || before.column + before.text.size() < tokens[i].column))
      text += ' ';
    text += tokens[i].text;
  }
  return text;
}

std::string GlslSyntax::place(size_t token) const {
  const GlslLine& line = source[tokens[token].line];
  return fmt::format("{}:{}", line.file, line.number);
}

std::vector<size_t> GlslSyntax::declared_names(const Declaration& declaration) {
  std::vector<size_t> names;
  for (const Declarator& each : declaration.names) names.push_back(each.name);
  if (declaration.kind == Declaration::Struct && !declaration.type.empty()) names.push_back(declaration.type.first);
  if (declaration.kind != Declaration::Block || !declaration.names.empty()) return names;
  for (const Declaration& member : declaration.members) {
    for (const Declarator& each : member.names) names.push_back(each.name);
  }
  return names;
}

const Declaration* GlslSyntax::find(const std::string& name) const {
  for (const Declaration& declaration : declarations) {
    if (declaration.kind == Declaration::Block && word(declaration.type.first) == name) return &declaration;
    if (std::ranges::any_of(declared_names(declaration), [&](size_t token) { return word(token) == name; }))
      return &declaration;
  }
  return nullptr;
}

size_t GlslSyntax::past_bracket(size_t open) const {
  int depth = 0;
  for (size_t i = open; i < tokens.size(); ++i) {
    if (tokens[i].in_directive != tokens[open].in_directive) continue;
    const char c = tokens[i].text[0];
    depth += c == '(' || c == '[' || c == '{' ? 1 : (c == ')' || c == ']' || c == '}' ? -1 : 0);
    if (depth <= 0) return i + 1;
  }
  return tokens.size();
}

void GlslSyntax::replace(TokenRange range, std::string text) {
  for (size_t i = range.first; i < range.end; ++i) {
    if (!tokens[i].in_directive) edits_[i] = std::exchange(text, "");
  }
}

Glsl GlslSyntax::edited() const {
  Glsl result = source;
  for (auto edit = edits_.rbegin(); edit != edits_.rend(); ++edit) {
    const Token& token = tokens[edit->first];
    std::string& line = result[token.line].text;
    const bool with_space = edit->second.empty() && line[token.column + token.text.size()] == ' ' &&
                            (token.column == 0 || !in_word(line[token.column - 1]));
    line.replace(token.column, token.text.size() + (with_space ? 1 : 0), edit->second);
  }
  return result;
}

size_t GlslSyntax::next_code(size_t token) const {
  while (token < tokens.size() && tokens[token].in_directive) ++token;
  return token;
}

std::vector<Declaration> GlslSyntax::parse(TokenRange range, int depth) const {
  std::vector<Declaration> parsed;
  for (size_t at = next_code(range.first); at < range.end && depth < 8; at = next_code(at)) {
    if (word(at) == ";") {
      ++at;
      continue;
    }
    at = parsed.emplace_back(parse_one(at, range.end, depth)).all.end;
  }
  return parsed;
}

Declaration GlslSyntax::parse_one(size_t first, size_t end, int depth) const {
  static const std::set<std::string> storages{"in",    "out",    "uniform",   "buffer",
                                              "const", "shared", "attribute", "varying"};
  static const std::set<std::string> others{
      "flat",      "smooth",    "noperspective", "centroid", "sample",    "patch",
      "invariant", "precise",   "highp",         "mediump",  "lowp",      "readonly",
      "writeonly", "restrict",  "coherent",      "volatile", "precision", "taskPayloadSharedEXT",
      "taskNV",    "subroutine"};
  Declaration found;
  size_t at = first;
  const auto step = [&] {
    at = next_code(word(at) == "(" || word(at) == "[" || word(at) == "{" ? past_bracket(at) : at + 1);
  };
  const auto brackets = [&] {
    const size_t from = at;
    size_t to = at;
    for (; word(at) == "["; step()) to = past_bracket(at);
    return TokenRange{from, to};
  };
  while (at < end && (storages.contains(word(at)) || others.contains(word(at)) || word(at) == "layout")) {
    if (storages.contains(word(at))) found.storage = word(at);
    if (word(at) == "layout") step();
    step();
  }
  found.qualifiers = {first, std::min(at, end)};
  const bool is_struct = word(at) == "struct";
  if (is_struct) step();
  found.type = {at, at};
  if (at < end && word(at) != ";" && word(at) != "{") {
    step();
    found.type.end = std::max(found.type.first + 1, word(at) == "[" ? brackets().end : 0);
  }
  if (word(at) == "{") {
    found.kind = is_struct ? Declaration::Struct : Declaration::Block;
    found.body = {at + 1, std::max(at + 1, past_bracket(at) - 1)};
    found.members = parse(found.body, depth + 1);
    step();
  }
  while (at < end && word(at) != ";") {
    Declarator& declarator = found.names.emplace_back(Declarator{at, {}});
    step();
    if (word(at) == "(") {
      found.kind = Declaration::Function;
      step();
      if (word(at) != "{") break;
      found.body = {at + 1, std::max(at + 1, past_bracket(at) - 1)};
      at = past_bracket(at) - 1;
      break;
    }
    declarator.array = brackets();
    declarator.initialised = word(at) == "=";
    while (at < end && word(at) != "," && word(at) != ";") step();
    if (word(at) == ",") step();
  }
  if (found.kind == Declaration::Variables && found.names.empty()) found.kind = Declaration::QualifiersOnly;
  found.all = {first, std::min(at + 1, end)};
  return found;
}

}  // namespace gsb
