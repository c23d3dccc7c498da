#include "impl/mesh/zip.hpp"

#include <zip.h>

#include <vector>

#include "impl/base/bounds.hpp"
#include "impl/base/error.hpp"
#include "impl/base/text.hpp"

namespace gsb {

ZipArchive::ZipArchive(std::string_view bytes, std::string file) : file_(std::move(file)) {
  zip_error_t error;
  zip_error_init(&error);
  zip_source_t* const source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, &error);
  if (source == nullptr) throw std::bad_alloc();
  if (zip_t* const opened = zip_open_from_source(source, ZIP_RDONLY, &error)) {
    zip_.reset(opened, zip_discard);
    return;
  }
  zip_source_free(source);
  const bool has_no_directory = zip_error_code_zip(&error) == ZIP_ER_NOZIP;
  const std::string cause = zip_error_strerror(&error);
  zip_error_fini(&error);
  if (!bytes.starts_with("PK")) throw InputError("{}: not a zip archive", file_);
  if (has_no_directory) throw InputError("{}: truncated or damaged: the zip archive has no directory", file_);
  throw InputError("{}: cannot be unpacked: {}", file_, cause);
}

std::optional<std::string> ZipArchive::read(const std::string& name) const {
  zip_stat_t entry;
  if (zip_stat(zip_.get(), name.c_str(), ZIP_FL_NOCASE, &entry) != 0) return std::nullopt;
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> stream(zip_fopen_index(zip_.get(), entry.index, 0),
                                                                 zip_fclose);
  if (!stream) throw InputError("{}: {} cannot be unpacked: {}", file_, name, zip_strerror(zip_.get()));
  std::string content;
  std::vector<char> piece(size_t{1} << 16);
  for (zip_int64_t got = 0; (got = zip_fread(stream.get(), piece.data(), piece.size())) != 0;) {
    if (got < 0) throw InputError("{}: {} is damaged: {}", file_, name, zip_file_strerror(stream.get()));
    content.append(piece.data(), static_cast<size_t>(got));
    if (content.size() > bounds::mesh_file_bytes)
      throw InputError("{}: {} unpacks to more than the limit of {}", file_, name, byte_size(bounds::mesh_file_bytes));
  }
  return content;
}

}  // namespace gsb
