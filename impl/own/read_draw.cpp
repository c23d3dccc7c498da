#include "impl/own/read_draw.hpp"

#include <algorithm>
#include <cfloat>

#include "impl/base/bounds.hpp"
#include "impl/base/text.hpp"
#include "impl/scene/layout.hpp"

namespace gsb {
namespace {

constexpr int64_t largest_count = 0x7FFFFFFF;

uint32_t count_at(const JsonNode& node, const char* key, uint32_t otherwise, int64_t least = 0,
                  int64_t most = largest_count) {
  const std::optional<JsonNode> value = node.find(key);
  return value ? static_cast<uint32_t>(value->integer(least, most)) : otherwise;
}

// A file's bytes, or the numbers that the manifest has in its place.
template <class Append>
std::string bytes_in(const JsonNode& node, DataFiles& files, Append append) {
  if (node.find("file").has_value() == node.find("numbers").has_value()) node.fail("expected 'file' or 'numbers'");
  if (const auto file = node.find("file")) return *files.read(file->text(), *file);
  std::string bytes;
  for (const JsonNode& number : node.at("numbers").items()) append(number, bytes);
  return bytes;
}

void read_indices(const JsonNode& node, DataFiles& files, Draw& draw) {
  node.allow_only({"file", "numbers", "type", "restart"});
  draw.index_bytes = 1U << node.at("type").choice({"uint8", "uint16", "uint32"});
  const int64_t largest = (int64_t{1} << 8 * draw.index_bytes) - 1;
  draw.indices = bytes_in(node, files, [&](const JsonNode& number, std::string& bytes) {
    const int64_t index = number.integer(0, largest);
    bytes.append(reinterpret_cast<const char*>(&index), draw.index_bytes);
  });
  if (draw.indices.empty() || draw.indices.size() % draw.index_bytes != 0)
    node.fail(fmt::format("{} bytes are no list of {} indices", draw.indices.size(), node.at("type").text()));
  if (const auto restart = node.find("restart")) draw.restart = static_cast<uint32_t>(restart->integer(0, largest));
}

// "model[2]" is a column of that matrix.
std::pair<std::string, uint32_t> column_named(const std::string& name) {
  const size_t bracket = name.size() - std::min<size_t>(name.size(), 3);
  const bool is_column = name.size() > 3 && name[bracket] == '[' && name.back() == ']' && name[bracket + 1] >= '0' &&
                         name[bracket + 1] <= '3';
  if (!is_column) return {name, 0};
  return {name.substr(0, bracket), static_cast<uint32_t>(name[bracket + 1] - '0')};
}

// Returns the end of the attribute within an item.
uint32_t read_column(const std::string& name, const JsonNode& node, uint32_t next_offset, Draw& draw, Effect& effect) {
  if (node.is_object()) node.allow_only({"format", "offset"});
  const JsonNode spelt = node.is_object() ? node.at("format") : node;
  const std::optional<VertexFormat> format = parse_vertex_format(spelt.text());
  if (!format)
    spelt.fail(fmt::format(
        "unknown vertex format '{}'; it is such as float32x3, float16x2, unorm8x4, unorm8x4-bgra, snorm16x2, "
        "uscaled8, uint16x4, sint32, snorm10-10-10-2 or float11-11-10",
        spelt.text()));
  const uint32_t offset = node.is_object() ? count_at(node, "offset", next_offset, 0, 2047) : next_offset;
  if (offset > 2047) node.fail("an attribute must begin within 2,047 bytes");
  const auto key = column_named(name);
  Feed& feed = effect.inputs.try_emplace(key.first, Feed{.kind = Feed::Streamed, .place = node.place()}).first->second;
  if (feed.kind != Feed::Streamed ||
      !draw.columns.try_emplace(key, Draw::Column{draw.streams.size(), *format, offset}).second)
    node.fail(fmt::format("'{}' is fed twice", name));
  return offset + format->bytes();
}

void read_stream(const JsonNode& node, DataFiles& files, Draw& draw, Effect& effect) {
  node.allow_only({"file", "numbers", "stride", "divisor", "starts_at", "attributes"});
  uint32_t next = 0;
  uint32_t extent = 0;
  for (const auto& [name, attribute] : node.at("attributes").members())
    extent = std::max(extent, next = read_column(name, attribute, next, draw, effect));
  if (extent == 0 || draw.columns.size() > 16) node.fail("a stream needs an attribute, and a draw can have 16");
  for (const auto& [key, column] : draw.columns) {
    const bool is_float = column.format.kind == VertexFormat::Float && column.format.bits == 32;
    if (column.stream == draw.streams.size() && node.find("numbers") && !is_float)
      node.fail(fmt::format("'numbers' are stored as float32, so '{}' needs a file", key.first));
  }
  Draw::Stream& stream = draw.streams.emplace_back();
  stream.bytes = bytes_in(node, files, [](const JsonNode& number, std::string& bytes) {
    const auto value = static_cast<float>(number.number(-FLT_MAX, FLT_MAX));
    bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
  });
  stream.stride = count_at(node, "stride", std::min(extent, 2048U), 0, 2048);
  stream.divisor = count_at(node, "divisor", 0);
  stream.starts_at = count_at(node, "starts_at", 0);
  const int64_t first = draw.item(stream, 0);
  const int64_t last = draw.item(stream, (stream.divisor > 0 ? draw.instances : draw.vertices) - 1);
  const uint64_t needed = static_cast<uint64_t>(last) * stream.stride + extent;
  if (first < 0 || needed > stream.bytes.size())
    node.fail(fmt::format("the draw reads items {} to {}, and the stream has {} bytes from item {} on, with {} to each",
                          first + stream.starts_at, last + stream.starts_at, stream.bytes.size(), stream.starts_at,
                          stream.stride));
}

void read_call(const JsonNode& node, DataFiles& files, Draw& draw) {
  std::vector<std::string> names;
  for (const Assembly& each : all_assemblies()) names.emplace_back(each.name);
  draw.assembly = all_assemblies()[node.at("topology").choice(names)];
  const std::optional<JsonNode> indices = node.find("indices");
  if (indices) read_indices(*indices, files, draw);
  for (const char* key : indices ? std::vector{"count", "first"} : std::vector{"base_vertex"}) {
    if (const auto other = node.find(key))
      other->fail(fmt::format("'{}' is for a draw {} indices", key, indices ? "without" : "with"));
  }
  draw.count = static_cast<uint32_t>(indices ? static_cast<int64_t>(draw.indices.size() / draw.index_bytes)
                                             : node.at("count").integer(1, largest_count));
  if (const auto base = node.find(indices ? "base_vertex" : "first"))
    draw.base_vertex = static_cast<int32_t>(base->integer(indices ? -largest_count : 0, largest_count));
  draw.instances = count_at(node, "instances", 1, 1);
  draw.base_instance = count_at(node, "base_instance", 0);
  draw.survey();
  if (draw.primitives == 0) node.fail(fmt::format("the draw has too few vertices for {}", draw.assembly.name));
  if (draw.primitives * draw.instances > bounds::input_primitives)
    node.fail(fmt::format("the draw is over the limit of {} primitives", with_commas(bounds::input_primitives)));
  if (draw.lowest < 0 || draw.lowest + static_cast<int64_t>(draw.vertices) > largest_count ||
      draw.vertices * draw.instances > largest_count)
    node.fail("the draw's vertex numbers must lie within 0 to 2^31, also when every instance has its own");
}

}  // namespace

void read_draw(const JsonNode& node, DataFiles& files, Effect& effect) {
  node.allow_only({"topology", "count", "first", "indices", "base_vertex", "instances", "base_instance", "streams"});
  for (const Feeds* feeds : {&effect.inputs, &effect.uniforms, &effect.buffers}) {
    for (const auto& [name, feed] : *feeds) {
      if (feed.takes_mesh || (feeds == &effect.inputs && feed.kind != Feed::Numbers))
        throw InputError(R"({}: with a "draw" there is no mesh, so '{}' takes numbers or a stream)", feed.place, name);
    }
  }
  Draw draw;
  read_call(node, files, draw);
  if (const auto streams = node.find("streams")) {
    for (const JsonNode& stream : streams->items()) {
      read_stream(stream, files, draw, effect);
      if (draw.bytes() > 2 * bounds::data_bytes)
        node.fail(fmt::format("the draw's buffers are over the limit of {}", byte_size(2 * bounds::data_bytes)));
    }
  }
  effect.draw = std::make_shared<const Draw>(std::move(draw));
}

void fit_to_draw(const JsonNode& root, Effect& effect) {
  const Draw& draw = *effect.draw;
  if (draw.assembly.topology != effect.input || draw.assembly.adjacency != effect.adjacency)
    root.at("draw")
        .at("topology")
        .fail(fmt::format("the geometry shader takes {}, which {} does not give", input_layout_name(effect),
                          draw.assembly.name));
  for (const char* key : {"port", "input_size"}) {
    if (const auto node = root.find(key)) node->fail(fmt::format(R"('{}' cannot stand beside "draw")", key));
  }
  if (const auto sweep = root.find("sweep"); sweep && sweep->is_text())
    sweep->fail(R"(a "draw" has one size, so there is none to fit)");
  Parameter& size = effect.parameters[0];
  size.description = "The primitives of the draw";
  size.initial = size.min = size.max = static_cast<double>(draw.primitives * draw.instances);
  std::erase_if(effect.parameters, [](const Parameter& each) {
    return each.role == ParameterRole::Draws || each.role == ParameterRole::InputOrder;
  });
}

}  // namespace gsb
