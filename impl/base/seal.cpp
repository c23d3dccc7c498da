#include "impl/base/seal.hpp"

#include <zlib.h>

#include "impl/base/error.hpp"

namespace gsb {
namespace {

constexpr std::string_view seal_tag = "gsbench-crc32:";

std::string big_endian_bytes(uint32_t value) {
  std::string bytes;
  for (const int shift : {24, 16, 8, 0}) bytes += static_cast<char>(value >> shift);
  return bytes;
}

std::string png_chunk(const std::string& type, const std::string& data) {
  return big_endian_bytes(static_cast<uint32_t>(data.size())) + type + data +
         big_endian_bytes(Checksum(type + data).value());
}

}  // namespace

Checksum& Checksum::add(std::string_view bytes) {
  // Given a null pointer, zlib would start again.
  if (!bytes.empty())
    value_ = static_cast<uint32_t>(crc32_z(value_, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()));
  return *this;
}

std::string Checksum::text() const { return fmt::format("crc32:{:08x}", value_); }

std::string seal_for(Checksum rest, FileFormat format) {
  const std::string mark = fmt::format("{}{:08x}", seal_tag, rest.value());
  switch (format) {
    case FileFormat::JsonObject: return fmt::format(",\n\"checksum\": \"{}\"\n}}\n", mark);
    case FileFormat::Png: return png_chunk("tEXt", std::string("Checksum") + '\0' + mark) + png_chunk("IEND", "");
    case FileFormat::Markdown: return fmt::format("\n<!-- {} -->\n", mark);
    default: return fmt::format("# {}\n", mark);
  }
}

std::string sealed(std::string content, FileFormat format) {
  if (format == FileFormat::JsonObject) content.resize(content.find_last_not_of(" \n", content.rfind('}') - 1) + 1);
  if (format == FileFormat::Png) content.resize(content.size() - png_chunk("IEND", "").size());
  content += seal_for(Checksum(content), format);
  return content;
}

Seal seal_of(std::string_view file) {
  const size_t tag_at = file.rfind(seal_tag);
  if (tag_at == std::string_view::npos) return Seal::None;
  for (const FileFormat format : {FileFormat::JsonObject, FileFormat::Png, FileFormat::Text, FileFormat::Markdown}) {
    const std::string blank = seal_for(Checksum(), format);
    if (file.size() < blank.size()) continue;
    const std::string_view rest = file.substr(0, file.size() - blank.size());
    if (rest.size() + blank.find(seal_tag) == tag_at && file.ends_with(seal_for(Checksum(rest), format)))
      return Seal::Intact;
  }
  return Seal::Broken;
}

bool is_own_and_unchanged(const fs::path& path) { return seal_of(read_if_possible(path).value_or("")) == Seal::Intact; }

}  // namespace gsb
