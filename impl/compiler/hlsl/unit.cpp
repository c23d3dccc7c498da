#include "impl/compiler/hlsl/unit.hpp"

#include <algorithm>

#include "impl/base/embedded.hpp"
#include "impl/base/text.hpp"

namespace gsb::compiler::hlsl {

bool is_qualifier(const std::string& word) {
  static const std::set<std::string> all{"static",
                                         "const",
                                         "uniform",
                                         "extern",
                                         "shared",
                                         "groupshared",
                                         "volatile",
                                         "precise",
                                         "inline",
                                         "in",
                                         "out",
                                         "inout",
                                         "linear",
                                         "centroid",
                                         "nointerpolation",
                                         "noperspective",
                                         "sample",
                                         "row_major",
                                         "column_major",
                                         "unorm",
                                         "snorm",
                                         "point",
                                         "line",
                                         "triangle",
                                         "lineadj",
                                         "triangleadj",
                                         "globallycoherent",
                                         "unsigned"};
  return all.contains(word);
}

Unit::Unit(Glsl text) : TokenText(std::move(text)) {
  size_t buffer_end = 0;
  for (size_t at = 0; at < tokens.size();) {
    if (word(at) == "cbuffer" || word(at) == "tbuffer") {
      const size_t open = skip_to(at, "{");
      buffer_end = past_bracket(open);
      gaps.push_back({at, std::min(open + 1, tokens.size())});
      at = open + 1;
    } else if (word(at) == ";" || at + 1 == buffer_end) {
      gaps.push_back({at, at + 1});
      ++at;
    } else {
      at = read_item(at);
    }
  }
}

size_t Unit::skip_to(size_t at, std::string_view signs) const {
  while (at < tokens.size() && signs.find(word(at)[0]) == std::string_view::npos && word(at).find_first_of(")}]") != 0)
    at = word(at) == "(" || word(at) == "[" || word(at) == "{" ? past_bracket(at) : at + 1;
  return std::min(at, tokens.size());
}

size_t Unit::read_type(size_t at, Declared& declared) const {
  declared.all.first = at;
  while (is_qualifier(word(at)) || word(at) == "struct") declared.qualifiers.insert(word(at++));
  declared.type = word(at++);
  for (; is_scope_sign(at); at += 3) declared.type += "::" + word(at + 2);
  if (declared.is("unsigned")) declared.type = "u" + declared.type;
  if (word(at) != "<") return at;
  const size_t first = ++at;
  for (int open = 1; at < tokens.size() && open > 0; ++at) open += word(at) == "<" ? 1 : (word(at) == ">" ? -1 : 0);
  declared.of = spelt({first, std::max(first, at - 1)});
  return at;
}

size_t Unit::read_declarator(size_t at, Declared& declared) const {
  declared.name_token = at;
  declared.name = word(at++);
  for (; word(at) == "["; at = past_bracket(at))
    declared.lengths.push_back(spelt({at + 1, std::max(at + 1, past_bracket(at) - 1)}));
  declared.extras.first = at = std::min(at, tokens.size());
  while (word(at) == ":" || word(at) == "<" || word(at) == "{") {
    if (word(at) == ":" && word(at + 2) != "(") declared.semantic = upper(word(at + 1));
    if (word(at) == ":") {
      at = word(at + 2) == "(" ? past_bracket(at + 2) : at + 2;
    } else {
      at = word(at) == "{" ? past_bracket(at) : skip_to(at, ">") + 1;
    }
  }
  declared.extras.end = at = std::min(at, tokens.size());
  declared.value = {at, word(at) == "=" ? skip_to(at, ",;") : at};
  return declared.all.end = declared.value.end;
}

size_t Unit::read_variables(size_t at, const Declared& declared, std::vector<Declared>& all) const {
  do {
    at = read_declarator(at, all.emplace_back(declared));
  } while (word(at++) == ",");
  return at;
}

size_t Unit::read_struct(size_t at, Item& item) {
  item.kind = Item::Struct;
  if (word(at + 1) != "{") item.name = word(at + 1);
  const size_t open = skip_to(at, "{;");
  if (word(open) != "{") return open + 1;
  if (const Item* base = word(at + 2) == ":" ? find(Item::Struct, word(at + 3)) : nullptr) item.parts = base->parts;
  item.body = {open, past_bracket(open)};
  for (size_t member = open + 1; member + 1 < item.body.end;) {
    Declared declared;
    const size_t name = read_type(member, declared);
    if (word(member) == ";" || word(member) == "[") {
      member = past_bracket(member);
    } else if (word(name + 1) == "(") {
      member = past_bracket(skip_to(name, "{;"));
    } else {
      member = read_variables(name, declared, item.parts);
    }
  }
  // Another name may follow, or a variable.
  const size_t end = skip_to(item.body.end, ";");
  if (word(item.all.first) == "typedef") item.name = word(item.body.end);
  if (end != item.body.end && word(item.all.first) != "typedef") item.result.name = word(item.body.end);
  return end + 1;
}

size_t Unit::read_function(size_t at, Item& item) {
  item.kind = Item::Function;
  item.result.name_token = at;
  item.name = word(at);
  const size_t end = past_bracket(at + 1);
  for (size_t next = at + 2; next + 1 < end && (word(next) != "void" || next + 2 != end); ++next) {
    while (word(next) == "[") next = past_bracket(next);
    Declared& parameter = item.parts.emplace_back();
    next = read_type(next, parameter);
    if (word(next) != "," && word(next) != ")") next = read_declarator(next, parameter);
  }
  if (word(end) == ":") item.result.semantic = upper(word(end + 1));
  const size_t open = skip_to(end, "{;");
  if (word(open) == "{") item.body = {open, past_bracket(open)};
  return past_bracket(open);
}

size_t Unit::read_item(size_t at) {
  Item item{.all = {at, at}};
  for (; word(at) == "["; at = past_bracket(at))
    item.attributes[lower(word(at + 1))] = {at + 1, std::max(at + 1, past_bracket(at) - 1)};
  const std::string& first = word(at);
  const bool is_technique = lower(first) == "technique" || first == "technique10" || first == "technique11";
  const size_t after_typedef = at + (first == "typedef" || first == "uniform" || first == "static" ? 1 : 0);
  if (is_technique || first == "fxgroup" || first == "namespace" || first == "interface" || first == "class") {
    item.kind = is_technique || first == "fxgroup" ? Item::Technique : Item::Other;
    item.name = word(at + 1) == "{" ? "" : word(at + 1);
    item.body.first = skip_to(at, "{");
    at = item.body.end = past_bracket(item.body.first);
  } else if (word(after_typedef) == "struct" && word(skip_to(at, "{;(")) == "{") {
    at = read_struct(after_typedef, item);
  } else if (at = read_type(first == "typedef" ? at + 1 : at, item.result); is_scope_sign(at + 1)) {
    at = past_bracket(skip_to(at, "{;"));  // a method's definition, which stays whatever calls it
  } else if (word(at + 1) == "(") {
    at = read_function(at, item);
  } else {
    std::vector<Declared> all;
    const size_t end = read_variables(at, item.result, all);
    const bool is_sound = word(end - 1) == ";";  // or else it is kept, and the compiler will say what is wrong
    if (is_sound && first != "typedef") {
      gaps.push_back({item.all.first, at});
      for (const Declared& each : all)
        items.push_back(
            {.kind = Item::Variable, .all = {each.name_token, each.all.end + 1}, .name = each.name, .result = each});
      return end;
    }
    item.kind = is_sound ? Item::Typedef : Item::Other;
    item.name = word(at);
    at = end;
  }
  item.all.end = std::clamp(at, item.all.first + 1, tokens.size());
  items.push_back(item);
  return item.all.end;
}

const Item* Unit::find(Item::Kind kind, const std::string& name) const {
  const auto found = std::find_if(items.rbegin(), items.rend(), [&](const Item& each) {
    return each.kind == kind && each.name == name && (kind != Item::Function || !each.body.empty());
  });
  return found == items.rend() ? nullptr : &*found;
}

std::string Unit::resolved(std::string type) const {
  for (int steps = 0; steps < 16; ++steps) {
    const Item* alias = find(Item::Typedef, type);
    if (alias != nullptr) type = alias->result.type;
  }
  return type;
}

bool Unit::is_ours(size_t token) const { return embedded_files().contains(source[tokens.at(token).line].file); }

}  // namespace gsb::compiler::hlsl
