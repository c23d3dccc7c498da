// The one reader of an effect's files. It keeps the effect to its folder, and asks the disk each question only once, so
// that saving a file later changes nothing. The compiler's process and the workers get its answers, and open no file.
#pragma once

#include <functional>
#include <map>

#include "impl/base/files.hpp"

namespace gsb {

struct FileQuestion {
  enum Kind { Source, Data, Name, NameInAnyCase };  // the first two ask for the content, under their limits of size
  Kind kind = Source;
  std::string path;

  auto operator<=>(const FileQuestion&) const = default;
};

struct FileAnswer {
  enum Status { Given, Missing, Refused };
  Status status = Given;
  std::shared_ptr<const std::string> text;  // the content, the name, or the error
};

class InputFiles {
 public:
  using Ask = std::function<FileAnswer(const FileQuestion&)>;
  using Answers = std::map<FileQuestion, FileAnswer>;

  /// Reads an effect's folder, and what the command line allows.
  static std::shared_ptr<InputFiles> within(const fs::path& folder);
  /// For `new`, to which the user hands their own files.
  static std::shared_ptr<InputFiles> anywhere();
  /// Has only another reader's answers: any other file is missing.
  static std::shared_ptr<InputFiles> of(Answers answers);
  explicit InputFiles(Ask ask, fs::path folder = {}) : ask_(std::move(ask)), folder_(std::move(folder)) {}

  /// The effect's, for a reader from within().
  [[nodiscard]] const fs::path& folder() const { return folder_; }

  /// A shader or a manifest, as it is and decoded; and any other file. These throw InputError.
  const std::string& source(const std::string& file);
  std::string text(const std::string& file);
  std::shared_ptr<const std::string> data(const std::string& file);

  /// Whether there is such a source file, even if it is refused.
  bool has(const std::string& file);
  /// normal_path and path_in_any_case.
  std::string name_of(const fs::path& path);
  std::string name_in_any_case(const fs::path& path);

  const FileAnswer& answer(const FileQuestion& question);
  [[nodiscard]] const Answers& answers() const { return answers_; }

 private:
  const std::shared_ptr<const std::string>& given(const FileQuestion& question);

  Ask ask_;
  fs::path folder_;
  Answers answers_;
};

using SharedFiles = std::shared_ptr<InputFiles>;

}  // namespace gsb
