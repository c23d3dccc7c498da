#include "bench/run/privacy.hpp"

#include <algorithm>
#include <cctype>
#include <regex>

#include "impl/base/paths.hpp"
#include "impl/base/text.hpp"
#include "impl/os/os.hpp"

namespace gsb {
namespace {

// In reverse order, so that a path comes before any with which it begins.
using PathNames = std::map<std::string, std::string, std::greater<>>;

bool may_be_in_a_path(char c) {
  return std::isalnum(static_cast<unsigned char>(c)) != 0 || std::string_view("/\\.-_~").find(c) != std::string::npos;
}

// Only where a path begins with one.
std::string with_paths_replaced(std::string_view text, const PathNames& names) {
  std::string result;
  for (size_t at = 0; at < text.size();) {
    const auto starts_here = [&](const auto& each) { return text.substr(at).starts_with(each.first); };
    const auto found =
        at > 0 && may_be_in_a_path(text[at - 1]) ? names.end() : std::ranges::find_if(names, starts_here);
    result += found == names.end() ? text.substr(at, 1) : found->second;
    at += found == names.end() ? 1 : found->first.size();
  }
  return result;
}

// A file outside the effect's folder keeps only its own name.
PathNames public_names_of_files(const Effect& effect) {
  PathNames names;
  if (!effect.reader) return names;
  const fs::path folder = whole_path(effect.reader->folder());
  for (const auto& [question, answer] : effect.reader->answers()) {
    if (question.kind != FileQuestion::Source && question.kind != FileQuestion::Data) continue;
    const fs::path file = whole_path(to_path(question.path));
    const fs::path inside = file.lexically_relative(folder);
    const fs::path name = is_within(file, folder) ? to_path(effect.name) / inside : "..." / file.filename();
    const fs::path given = to_path(question.path).lexically_normal();
    const bool is_public = is_within(file, folder) && (given == inside || given == name);
    // The compiler's answers come as JSON, which holds only valid text.
    for (const std::string& spelling : {question.path, valid_utf8(question.path)})
      names[spelling] = is_public ? spelling : to_text(name);
  }
  return names;
}

}  // namespace

std::string public_path(std::string path) {
  const std::string_view slashes = os::is_windows() ? "/\\" : "/";
  while (path.size() > 1 && slashes.find(path.back()) != std::string_view::npos) path.pop_back();
  const size_t slash = path.find_last_of(slashes);
  const std::string name = path.substr(slash + 1);
  std::error_code ignored;
  const bool names_a_user = name.find_first_not_of('.') != std::string::npos &&
                            fs::is_directory(to_path(path), ignored) && is_personal_folder(to_path(path));
  if (names_a_user) return "./home";
  return slash == std::string::npos ? path : "./" + name;
}

std::string without_private_paths(std::string text) {
  if (text.find_first_of("/\\") == std::string::npos) return text;
  PathNames names;
  const auto add = [&](const fs::path& folder, const std::string& name) {
    if (!folder.has_relative_path()) return;
    std::string native = to_text(folder) + "/";
    names[native] = name + "/";
    if (os::is_windows()) std::ranges::replace(native, '/', '\\');
    names[native] = name + "/";
  };
  std::error_code ignored;
  for (const fs::path& home : home_folders()) add(home, "~");
  add(fs::current_path(ignored), ".");
  // A driver may name a home folder that the environment does not, such as Windows's under WSL.
  static const std::regex other_home(R"(((?:^|[\s'"(=])/home/|[/\\]Users[/\\])[^/\\\n]{1,64}(?=[/\\]))");
  return std::regex_replace(with_paths_replaced(text, names), other_home, "$1USER");
}

void remove_private_paths(WorkloadResult& workload, const Effect& effect) {
  std::vector<std::string*> texts{&workload.doubt, &workload.caveat};
  for (CaseResult& result : workload.results) {
    texts.insert(texts.end(), {&result.reason, &result.form});
    for (std::vector<std::string>* list : {&result.notes, &result.driver_messages}) {
      for (std::string& text : *list) texts.push_back(&text);
    }
  }
  const PathNames names = public_names_of_files(effect);
  for (std::string* text : texts) *text = without_private_paths(with_paths_replaced(*text, names));
}

}  // namespace gsb
