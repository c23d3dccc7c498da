#include "impl/base/input_files.hpp"

#include <algorithm>
#include <optional>

#include "impl/base/allowed.hpp"
#include "impl/base/bounds.hpp"
#include "impl/base/error.hpp"
#include "impl/base/paths.hpp"
#include "impl/base/text.hpp"

namespace gsb {
namespace {

FileAnswer file_answer(FileAnswer::Status status, std::string text) {
  return {status, std::make_shared<const std::string>(std::move(text))};
}

FileAnswer ask_disk(const FileQuestion& question, const std::optional<fs::path>& folder) {
  const fs::path path = to_path(question.path);
  if (question.kind == FileQuestion::Name) return file_answer(FileAnswer::Given, to_text(normal_path(path)));
  if (question.kind == FileQuestion::NameInAnyCase)
    return file_answer(FileAnswer::Given, to_text(path_in_any_case(path)));
  std::error_code ignored;
  const bool is_file = fs::is_regular_file(path, ignored);
  try {
    if (is_file && folder) require_allowed(path, *folder, "effect");
    const uint64_t max_bytes = question.kind == FileQuestion::Data ? bounds::data_bytes : bounds::source_file_bytes;
    return file_answer(FileAnswer::Given, read_file(path, max_bytes));
  } catch (const InputError& error) {
    return file_answer(is_file ? FileAnswer::Refused : FileAnswer::Missing, error.what());
  }
}

FileAnswer answer_without_disk(const FileQuestion& question) {
  if (question.kind == FileQuestion::Name || question.kind == FileQuestion::NameInAnyCase)
    return file_answer(FileAnswer::Given, to_text(to_path(question.path).lexically_normal()));
  return file_answer(FileAnswer::Missing, question.path + ": no such file");
}

}  // namespace

SharedFiles InputFiles::within(const fs::path& folder) {
  return std::make_shared<InputFiles>([folder](const FileQuestion& question) { return ask_disk(question, folder); },
                                      folder);
}

SharedFiles InputFiles::anywhere() {
  return std::make_shared<InputFiles>([](const FileQuestion& question) { return ask_disk(question, std::nullopt); });
}

SharedFiles InputFiles::of(Answers answers) {
  SharedFiles files = std::make_shared<InputFiles>(answer_without_disk);
  files->answers_ = std::move(answers);
  return files;
}

const FileAnswer& InputFiles::answer(const FileQuestion& question) {
  const auto known = answers_.find(question);
  return (known != answers_.end() ? known : answers_.emplace(question, ask_(question)).first)->second;
}

const std::shared_ptr<const std::string>& InputFiles::given(const FileQuestion& question) {
  const FileAnswer& found = answer(question);
  if (found.status != FileAnswer::Given) throw InputError("{}", *found.text);
  return found.text;
}

const std::string& InputFiles::source(const std::string& file) { return *given({FileQuestion::Source, file}); }

std::string InputFiles::text(const std::string& file) { return decode_text(source(file), file); }

std::shared_ptr<const std::string> InputFiles::data(const std::string& file) {
  return given({FileQuestion::Data, file});
}

bool InputFiles::has(const std::string& file) {
  return answer({FileQuestion::Source, file}).status != FileAnswer::Missing;
}

std::string InputFiles::name_of(const fs::path& path) {
  if (std::count(path.begin(), path.end(), "..") == 0) return to_text(path.lexically_normal());  // no link changes that
  return *given({FileQuestion::Name, to_text(path)});
}

std::string InputFiles::name_in_any_case(const fs::path& path) {
  return *given({FileQuestion::NameInAnyCase, to_text(path)});
}

}  // namespace gsb
