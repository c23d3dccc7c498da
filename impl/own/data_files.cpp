#include "impl/own/data_files.hpp"

#include "impl/base/error.hpp"
#include "impl/base/text.hpp"

namespace gsb {

std::shared_ptr<const std::string> DataFiles::read(const std::string& name, const JsonNode& place) {
  try {
    std::shared_ptr<const std::string> bytes = folder_.reader->data(path_of(name));
    if ((held_bytes_ += bytes->size()) > bounds::manifest_data_bytes)
      throw InputError("with {}, the effect's files are over the limit of {}", name,
                       byte_size(bounds::manifest_data_bytes));
    effect_.files.push_back(path_of(name));
    effect_.hash += content_hash(*bytes);
    return bytes;
  } catch (const InputError& error) {
    place.fail(error.what());
  }
}

Blob DataFiles::read_exactly(const JsonNode& name, uint64_t bytes) {
  std::shared_ptr<const std::string> stored = read(name.text(), name);
  try {
    return {std::move(stored), path_of(name.text()), bytes};
  } catch (const InputError& error) {
    name.fail(error.what());
  }
}

}  // namespace gsb
