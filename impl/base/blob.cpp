#include "impl/base/blob.hpp"

#include <stb_image.h>

#include <algorithm>

#include "impl/base/bounds.hpp"
#include "impl/base/error.hpp"
#include "impl/base/text.hpp"

namespace gsb {
namespace {

// The Adler-32 of RFC 1950, which ends the stream and which stb does not look at.
bool has_checksum_of(std::string_view stream, std::string_view bytes) {
  constexpr uint64_t modulus = 65521;
  constexpr size_t without_overflow = size_t{1} << 24;
  uint64_t low = 1;
  uint64_t high = 0;
  for (size_t first = 0; first < bytes.size(); first += without_overflow) {
    for (const char byte : bytes.substr(first, without_overflow)) high += low += static_cast<uint8_t>(byte);
    low %= modulus;
    high %= modulus;
  }
  uint64_t stated = 0;
  for (const char byte : stream.substr(stream.size() - std::min<size_t>(stream.size(), 4)))
    stated = stated << 8 | static_cast<uint8_t>(byte);
  return stated == (high << 16 | low);
}

}  // namespace

Blob::Blob(std::string stored, const std::string& file, uint64_t size)
    : stored_(std::make_shared<const std::string>(std::move(stored))),
      size_(size),
      is_deflated_(file.ends_with(".zlib")) {
  if (size > bounds::data_bytes)
    throw InputError("{}: {} are over the limit of {}", file, byte_size(size), byte_size(bounds::data_bytes));
  if (!is_deflated_ && stored_->size() != size)
    throw InputError("{}: has {} bytes, and its format and size need {}", file, stored_->size(), size);
  if (!is_deflated_) return;
  // Deflate makes nothing smaller than a 1,032nd.
  const std::string whole = size > 1032 * stored_->size() ? "" : inflated();
  if (whole.size() != size || !has_checksum_of(*stored_, whole))
    throw InputError("{}: is not a zlib stream of the {} bytes that its format and size need", file, size);
}

std::string Blob::inflated() const {
  std::string whole(size_, '\0');
  const int length = stbi_zlib_decode_buffer(whole.data(), static_cast<int>(size_), stored_->data(),
                                             static_cast<int>(stored_->size()));
  whole.resize(static_cast<size_t>(std::max(length, 0)));
  return whole;
}

std::string Blob::bytes() const { return empty() ? "" : (is_deflated_ ? inflated() : *stored_); }

}  // namespace gsb
