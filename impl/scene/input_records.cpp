#include "impl/scene/input_records.hpp"

#include <algorithm>
#include <cstring>

#include "impl/gl/reflection.hpp"

namespace gsb {
namespace {

// Fills the field's words in each of `items` records.
void pack_field(const Effect& effect, const Field& field, uint64_t items, uint32_t stride, uint32_t* words) {
  const Draw& draw = *effect.draw;
  const Draw::Column* column = draw.column_of(field);
  const std::array<uint32_t, 4> constant = constant_words(effect, field);
  for (uint64_t n = 0; n < items; ++n, words += stride) {
    if (column == nullptr || !column->format.is_packed()) std::copy_n(constant.begin(), field.components, words);
    if (column == nullptr) continue;
    const Draw::Stream& stream = draw.streams[column->stream];
    const char* bytes = &stream.bytes[static_cast<uint64_t>(draw.item(stream, n)) * stream.stride + column->offset];
    if (column->format.bits < 64) std::memcpy(words, bytes, std::min(column->format.bytes(), 4 * field.components));
    for (size_t k = 0; column->format.bits == 64 && k < std::min(column->format.components, field.components); ++k) {
      double value = 0;
      std::memcpy(&value, bytes + 8 * k, 8);
      words[k] = gl::word_of(value, 'f');
    }
  }
}

void pack_fields(const Effect& effect, const Layout& layout, uint64_t items, uint32_t stride,
                 std::vector<uint32_t>& words) {
  size_t at = words.size();
  words.resize(at + items * stride);
  for (size_t i = 0; i < layout.fields.size(); at += layout.fields[i++].components)
    pack_field(effect, layout.fields[i], items, stride, &words[at]);
}

}  // namespace

InputRecords::InputRecords(const Effect& effect) : is_plain(!effect.is_instanced()) {
  for (Field field : effect.attributes) {
    is_plain &= !field.numbers_vertices() || !effect.draw || effect.draw->lowest == 0;
    if (field.numbers_vertices() || field.numbers_instances()) continue;
    const Draw::Column* column = column_of(effect, field);
    if (column != nullptr && column->format.is_packed()) {
      std::tie(field.scalar, field.components) = std::pair('u', (column->format.bytes() + 3) / 4);
      is_plain = false;
    }
    (column != nullptr && effect.draw->streams[column->stream].divisor > 0 ? instance : vertex).fields.push_back(field);
  }
  if (vertex.fields.empty()) vertex.fields.push_back({"unused", 2});
  if (is_plain) vertex.fields = effect.attributes;
  vertex.is_raw = instance.is_raw = !is_plain;
}

uint32_t InputRecords::instance_words() const {
  return (instance.components() + vertex.word_floats() - 1) / vertex.word_floats() * vertex.word_floats();
}

const Draw::Column* column_of(const Effect& effect, const Field& attribute) {
  return effect.draw ? effect.draw->column_of(attribute) : nullptr;
}

Layout vertex_layout(const Effect& effect) { return InputRecords(effect).vertex; }

std::vector<uint32_t> pack_records(const Effect& effect, uint64_t vertices) {
  const InputRecords records(effect);
  std::vector<uint32_t> words;
  pack_fields(effect, records.vertex, vertices, records.vertex.floats(), words);
  pack_fields(effect, records.instance, effect.draw->instances, records.instance_words(), words);
  return words;
}

std::array<uint32_t, 4> constant_words(const Effect& effect, const Field& attribute) {
  const auto feed = effect.inputs.find(attribute.variable);
  std::array<uint32_t, 4> words{};
  for (size_t k = 0; k < 4; ++k) {
    const size_t at = size_t{attribute.column} * attribute.components + k;
    const bool is_given = feed != effect.inputs.end() && at < feed->second.numbers.size();
    words[k] = gl::word_of(is_given ? feed->second.numbers[at] : (k == 3 ? 1 : 0), attribute.scalar);
  }
  return words;
}

}  // namespace gsb
