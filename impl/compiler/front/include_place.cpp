#include "impl/compiler/front/include_place.hpp"

#include "impl/base/error.hpp"

namespace gsb::compiler {

std::optional<FoundFile> file_at(const IncludePlace& place, Spelling spelling, const Source& source,
                                 const ReadText& read) {
  const fs::path path = place.folder / place.name;
  const SharedFiles disk = source.reader ? source.reader : InputFiles::of({});
  const std::string file = spelling == Spelling::Exact ? disk->name_of(path) : disk->name_in_any_case(path);
  try {
    read(file);
  } catch (const InputError&) {
    if (!disk->has(file)) return std::nullopt;
  }
  return FoundFile{file, place};
}

}  // namespace gsb::compiler
