#include "impl/gl/include_files.hpp"

#include <algorithm>

#include "impl/base/bounds.hpp"
#include "impl/base/embedded.hpp"
#include "impl/base/error.hpp"
#include "impl/base/files.hpp"
#include "impl/base/text.hpp"

namespace gsb {

Include::Include(std::string_view target, const GlslLine& line)
    : from(fmt::format("{}:{}: ", line.file, line.number)),
      angled(target.starts_with('<') && target.ends_with('>')),
      includer(line.file) {
  if (target.size() < 3 || !(angled || (target.starts_with('"') && target.ends_with('"'))))
    throw InputError("{}expected #include \"file\" or #include <built-in file>", from);
  name = target.substr(1, target.size() - 2);
  std::ranges::replace(name, '\\', '/');
}

fs::path Include::path() const {
  return (angled ? fs::path("shaders") : to_path(includer).parent_path()) / to_path(name);
}

std::string IncludeReader::read(const std::string& file, bool built_in, size_t depth, const std::string& from) {
  if (depth > bounds::include_depth)
    throw InputError("{}over the include nesting limit of {} levels", from, bounds::include_depth);
  if (built_in && !embedded_files().contains(file)) throw InputError("{}there is no built-in file {}", from, file);
  std::string text;
  try {
    text = built_in ? std::string(embedded_files().at(file)) : read_(file);
  } catch (const InputError& error) {
    throw InputError("{}{}", from, error.what());
  }
  bytes_ += std::max<size_t>(text.size(), 1);  // so that an empty file cannot be included without end
  if (bytes_ > bounds::source_file_bytes)
    throw InputError("{}over the shader size limit of {}", from, byte_size(bounds::source_file_bytes));
  return text;
}

}  // namespace gsb
