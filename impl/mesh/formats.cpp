#include "impl/mesh/formats.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>

#include "impl/base/text.hpp"

namespace gsb {

void MeshPart::add_face(std::span<const uint32_t> indices) {
  std::vector<uint32_t>& list = indices.size() == 2 ? lines : corners;
  if (indices.size() > 1) list.insert(list.end(), indices.begin(), indices.end());
  if (indices.size() > 2) face_sizes.push_back(static_cast<uint32_t>(indices.size()));
  strays += indices.size() < 3 ? 1U : 0U;
}

void MeshPart::vary_by_corner(const std::function<void(size_t, MeshVertex&)>& change) {
  using Bits = std::array<uint32_t, sizeof(MeshVertex) / 4>;                    // since a NaN equals nothing
  if (corners.empty() || std::ranges::max(corners) >= vertices.size()) return;  // merge_parts refuses that
  const std::vector<MeshVertex> given = vertices;
  std::vector<bool> is_used(given.size());
  std::map<std::pair<uint32_t, Bits>, uint32_t> copies;
  for (size_t corner = 0; corner < corners.size(); ++corner) {
    uint32_t& index = corners[corner];
    MeshVertex vertex = given[index];
    change(corner, vertex);
    if (!is_used[index]) vertices[index] = vertex;
    is_used[index] = true;
    if (std::bit_cast<Bits>(vertex) == std::bit_cast<Bits>(vertices[index])) continue;
    const auto [copy, is_new] = copies.try_emplace({index, std::bit_cast<Bits>(vertex)}, vertices.size());
    if (is_new) vertices.push_back(vertex);
    index = copy->second;
  }
}

std::string percent_decoded(std::string_view uri) {
  std::string text;
  for (size_t i = 0; i < uri.size(); ++i) {
    uint8_t byte = 0;
    const char* digits = uri.data() + i + 1;
    const bool escaped =
        uri[i] == '%' && i + 2 < uri.size() && std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2;
    text += escaped ? static_cast<char>(byte) : uri[i];
    if (escaped) i += 2;
  }
  std::ranges::replace(text, '\\', '/');
  return text;
}

MeshFile single_part(MeshPart part) {
  MeshFile whole{{}, std::vector<Placement>(1)};
  whole.parts.push_back(std::move(part));
  return whole;
}

std::optional<double> parse_mesh_number(std::string_view word) {
  if (const std::optional<double> value = parse_number(word)) return value;
  std::string text = lower(word);
  std::ranges::replace(text, ',', '.');  // an exporter that followed the locale
  if (const std::optional<double> value = parse_number(text)) return value;
  text.erase(0, text.find_first_not_of("+-"));
  for (const char* start : {"nan", "qnan", "snan", "inf", "1.#", "1.$"}) {
    if (text.starts_with(start)) return NAN;
  }
  return std::nullopt;
}

}  // namespace gsb
