#include "impl/compiler/all_includes.hpp"

#include <deque>

#include "impl/base/bounds.hpp"
#include "impl/base/embedded.hpp"
#include "impl/base/error.hpp"
#include "impl/base/text.hpp"
#include "impl/compiler/front/includes.hpp"
#include "impl/compiler/hlsl/include_search.hpp"

namespace gsb::compiler {
namespace {

class IncludeWalk {
 public:
  IncludeWalk(Source& source, bool searches_above) : source_(source), searches_above_(searches_above) {}

  std::vector<Included> run() {
    for (const std::string& file : source_.files) enqueue({file, false, 0});
    if (!is_glsl()) follow(loaders_lines(), {"", false, 0});
    for (; !queue_.empty(); queue_.pop_front()) follow(lines_of(queue_.front().file), queue_.front());
    return std::move(found_);
  }

 private:
  struct Includer {
    std::string file;
    bool is_unitys;
    size_t depth;
  };

  [[nodiscard]] bool is_glsl() const { return source_.language == SourceLanguage::Glsl; }

  [[nodiscard]] Glsl loaders_lines() const {
    Glsl lines;
    for (const std::string& line : source_.language == SourceLanguage::Unity ? hlsl::cg_preamble() : source_.preamble)
      lines.push_back({line, loaders_file, lines.size() + 1});
    return lines;
  }

  Glsl lines_of(const std::string& file) {
    std::string text;
    try {
      text = read_(file);
    } catch (const InputError&) {
      return {};  // the compiler says so, if it gets there
    }
    if ((bytes_ += text.size()) > bounds::includable_bytes)
      throw InputError("{}: the files that it may include are over the limit of {}", source_.files.back(),
                       byte_size(bounds::includable_bytes));
    return glsl_lines(text, file);
  }

  void enqueue(const Includer& next) {
    if (next.depth <= bounds::include_depth && seen_.insert(next.file).second) queue_.push_back(next);
  }

  std::optional<FoundFile> find(const Include& include) {
    if (++lines_ > bounds::include_lines)
      throw InputError("{}over the limit of {} includes", include.from, with_commas(bounds::include_lines));
    if (source_.absent.contains(include.name)) return std::nullopt;
    if (is_glsl()) return names_built_in(include) ? std::nullopt : find_glsl_include(include, source_, read_);
    if (searches_above_ && include.includer != loaders_file && !hlsl::find_include(include, source_, read_))
      hlsl::search_above(include, source_, read_);
    const std::optional<FoundFile> found = hlsl::find_include(include, source_, read_);
    return found && embedded_files().contains(found->file) ? std::nullopt : found;
  }

  void follow(const Glsl& lines, const Includer& includer) {
    bool in_comment = false;
    for (const GlslLine& line : lines) {
      const std::optional<Include> include = is_glsl()
                                                 ? glsl_include_in(without_comments(line.text, in_comment), line)
                                                 : hlsl::include_in(hlsl::code_of_line(line.text, in_comment), line);
      const std::optional<FoundFile> found = include ? find(*include) : std::nullopt;
      if (!include || !found) continue;
      const bool is_unitys = includer.is_unitys || (!is_glsl() && hlsl::is_unitys_own(*include));
      found_.push_back({*include, line.number, found->file, found->place, is_unitys});
      enqueue({found->file, is_unitys, includer.depth + 1});
    }
  }

  Source& source_;
  bool searches_above_;
  ReadText read_ = [this](const std::string& file) { return source_.reader->text(file); };
  std::deque<Includer> queue_;
  std::set<std::string> seen_;
  std::vector<Included> found_;
  uint64_t bytes_ = 0;
  uint64_t lines_ = 0;
};

}  // namespace

std::vector<Included> all_includes(Source& source, bool searches_above) {
  return IncludeWalk(source, searches_above).run();
}

}  // namespace gsb::compiler
