#include "impl/adopt/neighbours.hpp"

#include <algorithm>
#include <set>

#include "impl/base/bounds.hpp"
#include "impl/base/error.hpp"
#include "impl/base/text.hpp"
#include "impl/compiler/front/sections.hpp"
#include "impl/gl/glsl.hpp"

namespace gsb {
namespace {

bool may_be_a_library(const fs::path& file, const fs::path& shader) {
  static const std::set<std::string> usual{".glsl", ".glslh", ".glsli", ".glslinc", ".glh", ".inc", ".h"};
  const std::string extension = lower(to_text(file.extension()));
  return file != shader && !extension.empty() &&
         (usual.contains(extension) || file.extension() == shader.extension() ||
          compiler::stage_called(extension.substr(1)));
}

std::string code_of(const fs::path& file) {
  try {
    return glsl_code(glsl_lines(read_text(file, bounds::source_file_bytes), ""));
  } catch (const InputError&) {
    return "";
  }
}

bool has_word_and_no_main(const std::string& code, const std::string& name) {
  const std::vector<std::string_view> words = words_in(code);
  return std::ranges::count(words, name) > 0 && std::ranges::count(words, "main") == 0;
}

std::string version_in(const std::string& code) {
  const std::vector<std::string_view> words = words_in(code);
  return words.size() > 1 && words[0] == "version" ? std::string(words[1]) : "";
}

// The folder may be a home folder, so this does not go far.
std::set<fs::path> files_near(const fs::path& folder) {
  std::set<fs::path> files;
  std::error_code error;
  fs::recursive_directory_iterator entry(folder, fs::directory_options::skip_permission_denied, error);
  for (int left = 3000; !error && entry != fs::recursive_directory_iterator() && left > 0; entry.increment(error)) {
    --left;
    if (entry.depth() >= 2 || to_text(entry->path().filename()).starts_with('.')) entry.disable_recursion_pending();
    files.insert(entry->path());
  }
  return files;
}

}  // namespace

std::vector<std::string> files_that_may_declare(const std::string& name, const fs::path& shader) {
  constexpr size_t most = 6;
  std::vector<std::string> found;
  for (const fs::path& folder : {shader.parent_path(), shader.parent_path().parent_path()}) {
    for (const fs::path& file : files_near(folder)) {
      if (found.size() < most && may_be_a_library(file, shader) && std::ranges::count(found, to_text(file)) == 0 &&
          has_word_and_no_main(code_of(file), name))
        found.push_back(to_text(file));
    }
  }
  const std::string own = version_in(code_of(shader));
  std::stable_partition(found.begin(), found.end(), [&](const std::string& file) {
    const std::string version = version_in(code_of(to_path(file)));
    return version.empty() || version == own;
  });
  return found;
}

}  // namespace gsb
