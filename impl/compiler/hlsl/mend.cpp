#include "impl/compiler/hlsl/mend.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "impl/base/text.hpp"
#include "impl/compiler/hlsl/defaults.hpp"

namespace gsb::compiler::hlsl {
namespace {

class Mender {
 public:
  Mender(Unit& unit, const Signature& entry, const std::set<std::string>& properties)
      : unit_(unit), entry_(entry), properties_(properties) {}

  Mended run() {
    find_reached();
    for (const TokenRange gap : unit_.gaps) unit_.replace(gap, "");
    for (const Item& item : unit_.items) {
      if (!reached_.contains(&item)) unit_.replace(item.all, "");
    }
    for (const Item* item : reached_) mend_code(*item);
    for (const Item* item : reached_) {
      if (item->kind == Item::Variable) mend_global(*item);
    }
    return mended_;
  }

 private:
  // Unity's includes declare less in one place than a stand-in may, so an author's own declaration wins.
  [[nodiscard]] bool gives_way(const Item& item, const std::vector<const Item*>& namesakes) const {
    // A stand-in may have `float` where Unity and the author have `half`.
    const auto full = [&](const Declared& each) {
      const std::string type = unit_.resolved(each.type);
      return (type.starts_with("half") ? "float" + type.substr(4) : type) + each.of +
             std::to_string(each.lengths.size());
    };
    const auto is_other_stream = [&](const Declared& each) {
      return each.is_stream() && unit_.resolved(each.of) != entry_.vertex_type;
    };
    if (item.kind == Item::Function && std::ranges::any_of(item.parts, is_other_stream)) return true;
    return std::ranges::any_of(namesakes, [&](const Item* other) {
      const bool are_functions = item.kind == Item::Function && other->kind == Item::Function;
      if (are_functions &&
          (item.body.empty() || other->body.empty() || !std::ranges::equal(item.parts, other->parts, {}, full, full)))
        return false;
      if (unit_.is_ours(item.all.first) == unit_.is_ours(other->all.first)) return false;
      // A variable must be declared before the stand-in's functions that read it.
      return item.kind == Item::Variable && other->kind == Item::Variable ? other < &item
                                                                          : unit_.is_ours(item.all.first);
    });
  }

  void find_reached() {
    std::map<std::string, std::vector<const Item*>> by_name;
    std::vector<std::string> wanted{entry_.function.name};
    for (const std::string& argument : entry_.arguments) {
      for (const std::string_view word : words_in(argument)) wanted.emplace_back(word);
    }
    const auto reach = [&](const Item& item) {
      if (!reached_.insert(&item).second) return;
      wanted.insert(wanted.end(), {item.result.type, item.result.of});
      const bool has_state = item.kind == Item::Variable && is_a_resource(item);
      for (size_t i = item.all.first; i < (has_state ? item.result.extras.first : item.all.end); ++i)
        unit_.word(i - 1) == "." ? void(mended_.members_named.insert(unit_.word(i))) : wanted.push_back(unit_.word(i));
    };
    for (const Item& item : unit_.items) {
      if (item.kind == Item::Other) reach(item);
      for (const std::string& name : {item.name, item.result.name}) {
        if (item.kind != Item::Technique && !name.empty()) by_name[name].push_back(&item);
      }
    }
    while (!wanted.empty()) {
      const auto found = by_name.extract(wanted.back());
      wanted.pop_back();
      for (const Item* item : found ? found.mapped() : std::vector<const Item*>()) {
        if (!gives_way(*item, found.mapped())) reach(*item);
      }
    }
  }

  [[nodiscard]] bool is_a_resource(const Item& item) const {
    const std::string type = lower(unit_.resolved(item.result.type));
    return type.starts_with("sampler") || type.find("texture") <= 2 ||
           (type.ends_with("buffer") && !item.result.of.empty());
  }

  void mend_code(const Item& item) {
    std::set<std::string> streams;
    for (size_t i = item.all.first; i < item.all.end; ++i) {
      const std::string& word = unit_.word(i);
      if (word.ends_with("Stream") && unit_.word(i + 1) == "<") {
        unit_.replace(i + 2, output_type);
        streams.insert(unit_.word(i + 4));
      } else if (word == "Append" && unit_.word(i - 1) == "." && streams.contains(unit_.word(i - 2))) {
        unit_.replace({i - 2, i + 2}, fmt::format("{}({}, ", append_name, unit_.word(i - 2)));
      } else if (unit_.word(i - 1) == "(" && unit_.word(i + 1) == ")" && unit_.word(i + 2) != "0") {
        mended_.casts_structs |= unit_.find(Item::Struct, word) != nullptr;
      }
    }
    if (item.kind != Item::Function) return;
    // Only gsbench's entry point is one to glslang.
    for (const auto& [name, range] : item.attributes) unit_.replace({range.first - 1, range.end + 1}, "");
    for (const Declared& each : item.parts) {
      static const std::set<std::string> words{"uniform", "point", "line", "triangle", "lineadj", "triangleadj"};
      for (size_t i = each.all.first; i < each.name_token; ++i) {
        if (words.contains(unit_.word(i))) unit_.replace(i, "");
      }
    }
  }

  // Each becomes a statement of its own, outside any constant buffer: glslang takes a `static` in one for a uniform.
  void mend_global(const Item& item) {
    const Declared& global = item.result;
    const bool is_resource = is_a_resource(item);
    // A material's property has a default of its own.
    const bool has_value =
        !global.value.empty() && !is_resource && (global.is("static") || !properties_.contains(global.name));
    const std::vector<std::string> numbers =
        has_value
            ? default_numbers(unit_.resolved(global.type), unit_.spelt({global.value.first + 1, global.value.end}))
            : std::vector<std::string>();
    // A value that is no plain list of numbers cannot be a manifest's default, so it stays the variable's.
    const bool is_own =
        global.is("static") || (has_value && (global.is("const") || !global.lengths.empty() || numbers.empty()));
    std::string head = global.is("groupshared") ? "groupshared " : (is_own ? "static " : "");
    if (is_own && has_value && global.is("const")) head += "const ";
    head += global.type + (global.of.empty() ? " " : "<" + global.of + "> ");
    std::string tail = ";";
    unit_.replace(global.extras, "");
    if (!is_own) unit_.replace(global.value, "");
    if (!is_own && has_value) mended_.initial_values[global.name] = numbers;
    // A stage may have few plain uniforms, so a long array gets a block.
    if (!is_own && !is_resource && !global.lengths.empty() && parse_number(global.lengths[0]).value_or(0) > 64) {
      head.insert(0, fmt::format("cbuffer {}Block {{ ", global.name));
      tail += " };";
    }
    unit_.surround(item.all.first, head, "");
    unit_.replace(item.all.end - 1, tail);
  }

  Unit& unit_;
  const Signature& entry_;
  const std::set<std::string>& properties_;
  std::set<const Item*> reached_;
  Mended mended_;
};

}  // namespace

Mended mend(Unit& unit, const Signature& entry, const std::set<std::string>& properties) {
  return Mender(unit, entry, properties).run();
}

}  // namespace gsb::compiler::hlsl
