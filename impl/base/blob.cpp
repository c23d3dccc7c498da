#include "impl/base/blob.hpp"

#include <zlib.h>

#include <vector>

#include "impl/base/bounds.hpp"
#include "impl/base/error.hpp"
#include "impl/base/text.hpp"

namespace gsb {
namespace {

// A piece at a time, since the whole may be over the memory budget.
bool inflates_to(std::string_view stream, uint64_t size) {
  z_stream state{};
  if (inflateInit(&state) != Z_OK) return false;
  state.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(stream.data()));  // zlib only reads it
  state.avail_in = static_cast<uInt>(stream.size());
  std::vector<Bytef> piece(size_t{1} << 16);
  int result = Z_OK;
  while (result == Z_OK && state.total_out <= size) {
    state.next_out = piece.data();
    state.avail_out = static_cast<uInt>(piece.size());
    result = inflate(&state, Z_NO_FLUSH);
  }
  inflateEnd(&state);
  return result == Z_STREAM_END && state.total_out == size;
}

}  // namespace

std::optional<std::string> inflated(std::string_view stream, uint64_t size) {
  // Deflate makes nothing smaller than a 1,032nd.
  if (size > 1032 * stream.size() || size > bounds::mesh_file_bytes) return std::nullopt;
  std::string whole(size, '\0');
  auto length = static_cast<uLongf>(size);
  const int result = uncompress(reinterpret_cast<Bytef*>(whole.data()), &length,
                                reinterpret_cast<const Bytef*>(stream.data()), static_cast<uLong>(stream.size()));
  if (result != Z_OK || length != size) return std::nullopt;
  return whole;
}

Blob::Blob(std::shared_ptr<const std::string> stored, const std::string& file, uint64_t size)
    : stored_(std::move(stored)), size_(size), is_deflated_(file.ends_with(".zlib")) {
  if (size > bounds::data_bytes)
    throw InputError("{}: {} are over the limit of {}", file, byte_size(size), byte_size(bounds::data_bytes));
  if (!is_deflated_ && stored_->size() != size)
    throw InputError("{}: has {} bytes, and its format and size need {}", file, stored_->size(), size);
  if (is_deflated_ && !inflates_to(*stored_, size))
    throw InputError("{}: is not a zlib stream of the {} bytes that its format and size need", file, size);
}

std::string Blob::bytes() const { return empty() ? "" : (is_deflated_ ? inflated(*stored_, size_).value() : *stored_); }

}  // namespace gsb
