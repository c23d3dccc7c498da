#include "impl/compiler/passes/uniforms.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "impl/compiler/front/declarations.hpp"

namespace gsb::compiler {

Value UniformReader::read(const Module& module, uint32_t variable, Words path) {
  const cross::SPIRType& type = module.type_of(variable);
  Place place{module.get_name(variable)};
  if (module.is_block(type)) {
    place.block = unmarked_name(module.get_name(type.self), aliases_) + ".";
  } else {
    place.name = unmarked_name(place.glsl, aliases_);
  }
  if (const uint32_t initialiser = module.get<cross::SPIRVariable>(variable).initializer; initialiser != 0 && values_)
    values_->try_emplace(place.name, numbers_of(module, initialiser));
  return read_at(module, type, place, path);
}

Value UniformReader::read_at(const Module& module, const cross::SPIRType& type, Place place, Words path) {
  if (const std::optional<Type> simple = simple_type(type)) {
    const Id node = graph_.make({Op::Uniform, *simple, place.glsl, place.indices});
    if (graph_[node].op == Op::Uniform) note_value(node, place);
    return read_part(graph_, {node}, path);
  }
  const bool is_array = !type.array.empty();
  if (path.empty()) {
    std::vector<Value> parts(is_array ? std::min(type.array.back(), 4096U) : type.member_types.size());
    for (uint32_t i = 0; i < parts.size(); ++i) parts[i] = read_at(module, type, place, Ids{graph_.integer(i)});
    if (parts.empty()) throw NotProven("it has a uniform of a type that the analysis does not know");
    return Value::of(parts);
  }
  const Node& index = graph_[path[0]];
  if (!place.element.empty()) place.name += "[" + std::exchange(place.element, "") + "]";
  if (is_array) {
    if (index.known() && (index.value[0] < 0 || (type.array.back() > 0 && index.value[0] >= type.array.back())))
      throw NotProven("it may read beyond the end of '{}'", place.name);
    place.glsl += "[{}]";
    place.indices.push_back(path[0]);
    place.element = index.known() ? fmt::format("{}", index.value[0]) : "?";
    return read_at(module, module.get_type(type.parent_type), place, path.subspan(1));
  }
  if (type.member_types.empty()) throw NotProven("it has a uniform of a type that the analysis does not know");
  const auto member = static_cast<uint32_t>(index.value.at(0));
  const std::string& name = module.get_member_name(type.self, member);
  place.glsl += (place.glsl.empty() ? "" : ".") + name;
  place.name += (place.name.empty() ? "" : ".") + unmarked_name(name, {});
  return read_at(module, module.get_type(type.member_types[member]), place, path.subspan(1));
}

// As Bindings sets it: one number fills a vector, and one element an array.
void UniformReader::note_value(Id node, const Place& place) {
  const Type type = graph_[node].type;
  keys[node] = without_indices(place.block + place.name);
  if (!values_) return;
  const auto found = find_feed(*values_, place.block, place.name);
  if (found == values_->end() || found->second.empty() || place.element == "?" || place.element.starts_with('-') ||
      type.scalar == 's' || known_.contains(node))
    return;
  const size_t first = place.element.empty() ? 0 : std::stoul(place.element) * type.size();
  Numbers numbers(type.size());
  for (size_t i = 0; i < numbers.size(); ++i) {
    const double given = found->second[(first + i) % found->second.size()];
    const double whole = std::clamp(std::floor(given), type.scalar == 'u' ? 0 : -0x1p31, 0x1p32 - 1);
    numbers[i] = type.scalar == 'f' ? static_cast<float>(given) : type.scalar == 'b' ? (whole != 0 ? 1 : 0) : whole;
  }
  known_[node] = {found->first, place.name + (place.element.empty() ? "" : "[" + place.element + "]"),
                  graph_.constant(type, numbers)};
}

// `part` is a known uniform, or some components of one.
void UniformReader::pin(Id part) {
  const bool is_swizzle = graph_[part].op == Op::Swizzle;
  const Known& known = known_.at(is_swizzle ? graph_[part].args[0] : part);
  const Type type = graph_[known.value].type;
  assumed[known.entry] = type.scalar;
  for (uint32_t i = 0; i < type.size(); ++i) {
    const char component = "xyzw"[i % type.rows];
    if (is_swizzle && graph_[part].name.find(component) == std::string::npos) continue;
    const std::string name = known.name + (type.columns > 1 ? fmt::format("[{}]", i / type.rows) : "") +
                             (type.rows > 1 ? std::string{'.', component} : "");
    if (std::ranges::count(assumptions, name, &Assumption::name) == 0)
      assumptions.push_back({name, type.scalar, graph_[known.value].value[i]});
  }
  graph_.pin(part, is_swizzle ? graph_.remake(part, {known.value}) : known.value);
}

bool UniformReader::pin_within(Id test) {
  const Node& node = graph_[test];
  if (node.type.scalar == 'f' || (node.needs & Uniforms) == 0 || !examined_.insert(test).second) return false;
  if (std::ranges::any_of(node.args, [&](Id arg) { return pin_within(arg); })) {
    examined_.erase(test);
    return true;
  }
  Rewriter with_values(graph_,
                       [&](Id id) { return known_.contains(id) ? std::optional(known_[id].value) : std::nullopt; });
  if (node.needs != Uniforms || graph_[with_values(test)].op != Op::Constant) return false;
  const auto is_part = [&](Id id) { return known_.contains(graph_[id].op == Op::Swizzle ? graph_[id].args[0] : id); };
  bool has_pinned = false;
  for (const Id id : reach(graph_, {test}, is_part)) {
    if (!is_part(id)) continue;
    pin(id);
    has_pinned = true;
  }
  return has_pinned;
}

}  // namespace gsb::compiler
