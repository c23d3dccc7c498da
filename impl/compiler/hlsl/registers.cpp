// The packing is that of Microsoft's "Packing rules for constant variables": no vector crosses a register's end, and a
// matrix, a struct and each element of an array begin a register. What follows may use the rest of their last one.
#include "impl/compiler/hlsl/registers.hpp"

#include <algorithm>
#include <regex>

#include "impl/base/text.hpp"

namespace gsb::compiler::hlsl {
namespace {

constexpr int register_bytes = 16;
constexpr int number_bytes = 4;
constexpr int most_elements = 4096;  // the registers of a constant buffer

int whole_registers(int bytes) { return (bytes + register_bytes - 1) / register_bytes * register_bytes; }

class Packer {
 public:
  Packer(const Unit& unit, bool packs_rows) : unit_(unit), packs_rows_(packs_rows) {}

  /// Returns where the last ends; nothing if a size cannot be told.
  std::optional<int> pack(const std::vector<Declared>& members, const std::string& path, BlockLayout& layout) const {
    int end = 0;
    for (const Declared& member : members) {
      const std::optional<Size> one = size_of(member, path + member.name + ".", layout);
      const std::optional<int> count = elements_of(member);
      if (!one || !count) return std::nullopt;
      const int stride = whole_registers(one->bytes);
      const bool starts_register =
          one->starts_register || !member.lengths.empty() || end % register_bytes + one->bytes > register_bytes;
      const int offset = stated_offset(member).value_or(starts_register ? whole_registers(end) : end);
      // A row of HLSL's is a column of GLSL's.
      layout[path + member.name] = {offset, member.lengths.empty() ? 0 : stride, !has_rows_in_registers(member)};
      end = offset + (*count - 1) * stride + one->bytes;
      if (end > most_elements * register_bytes) return std::nullopt;
    }
    return end;
  }

 private:
  struct Size {
    int bytes = 0;
    bool starts_register = false;
  };

  [[nodiscard]] bool has_rows_in_registers(const Declared& member) const {
    return member.is("row_major") || (packs_rows_ && !member.is("column_major"));
  }

  std::optional<Size> size_of(const Declared& member, const std::string& path, BlockLayout& layout) const {
    static const std::regex numbers("(?:float|half|int|uint|dword|bool)([1-4])?(?:x([1-4]))?");
    constexpr ptrdiff_t deepest = 8;  // a struct that holds itself would never end
    const std::string named = unit_.resolved(member.type);
    const std::string type = named == "matrix" ? "float4x4" : (named == "vector" ? "float4" : named);
    if (const Item* inner = unit_.find(Item::Struct, type);
        inner != nullptr && std::ranges::count(path, '.') < deepest) {
      const std::optional<int> bytes = pack(inner->parts, path, layout);
      return bytes ? std::optional(Size{*bytes, true}) : std::nullopt;
    }
    std::smatch parts;
    if (!member.of.empty() || !std::regex_match(type, parts, numbers)) return std::nullopt;
    const int rows = parts[1].matched ? std::stoi(parts[1]) : 1;
    if (!parts[2].matched) return Size{rows * number_bytes};
    const int columns = std::stoi(parts[2]);
    const auto [registers, width] = has_rows_in_registers(member) ? std::pair(rows, columns) : std::pair(columns, rows);
    return Size{(registers - 1) * register_bytes + width * number_bytes, true};
  }

  // A length may be the name of a constant.
  [[nodiscard]] std::optional<int> elements_of(const Declared& member) const {
    if (member.lengths.size() != 1) return member.lengths.empty() ? std::optional(1) : std::nullopt;
    const Item* constant = unit_.find(Item::Variable, member.lengths[0]);
    const TokenRange value = constant != nullptr ? constant->result.value : TokenRange();
    const double length =
        parse_number(value.empty() ? member.lengths[0] : unit_.spelt({value.first + 1, value.end})).value_or(0);
    return length >= 1 && length <= most_elements ? std::optional(static_cast<int>(length)) : std::nullopt;
  }

  [[nodiscard]] std::optional<int> stated_offset(const Declared& member) const {
    static const std::regex packoffset(R"(packoffset\s*\(\s*c(\d{1,4})\s*(?:\.\s*([xyzw]))?)");
    const std::string extras = member.extras.empty() ? "" : unit_.spelt(member.extras);
    std::smatch parts;
    if (!std::regex_search(extras, parts, packoffset)) return std::nullopt;
    const auto component = static_cast<int>(std::string_view("xyzw").find(parts[2].str()));
    return std::stoi(parts[1]) * register_bytes + component * number_bytes;
  }

  const Unit& unit_;
  bool packs_rows_;
};

void add_constant_buffers(const Unit& unit, bool packs_rows, DeclaredBindings& bindings) {
  const Packer packer(unit, packs_rows);
  for (size_t at = 0; at < unit.tokens.size(); ++at) {
    if (unit.word(at) != "cbuffer") continue;
    const size_t end = unit.past_bracket(unit.skip_to(at, "{"));
    std::vector<Declared> members;
    for (const Item& item : unit.items) {
      if (item.kind == Item::Variable && item.all.first > at && item.all.first < end && !item.result.is("static"))
        members.push_back(item.result);
    }
    BlockLayout layout;
    if (packer.pack(members, "", layout)) bindings.constant_buffers[unit.word(at + 1)] = layout;
  }
}

void add_registers(const Unit& unit, DeclaredBindings& bindings) {
  static const std::map<char, DeclaredBinding::Kind> kinds{
      {'b', DeclaredBinding::Uniforms}, {'t', DeclaredBinding::Sampler}, {'u', DeclaredBinding::Image}};
  // NAME : register(t3), or NAME[4] : register(t3)
  for (size_t at = 2; at + 2 < unit.tokens.size(); ++at) {
    if (unit.word(at) != "register" || unit.word(at - 1) != ":") continue;
    const std::string place = lower(unit.word(at + 2));
    const std::optional<double> number = parse_number(place.substr(1));
    if (!kinds.contains(place[0]) || !number) continue;
    const bool is_array = at >= 5 && unit.word(at - 2) == "]" && unit.word(at - 4) == "[";
    bindings.by_name[unit.word(at - (is_array ? 5 : 2))] = {
        kinds.at(place[0]),
        {0, static_cast<int>(*number)},
        is_array ? static_cast<int>(parse_number(unit.word(at - 3)).value_or(1)) : 1};
  }
}

}  // namespace

void add_declared_bindings(const Unit& unit, bool packs_rows, DeclaredBindings& bindings) {
  add_registers(unit, bindings);
  add_constant_buffers(unit, packs_rows, bindings);
}

}  // namespace gsb::compiler::hlsl
