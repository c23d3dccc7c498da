#include "bench/export/unity/stream_editor.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "bench/export/unity/appending_loop.hpp"
#include "bench/export/unity/directives.hpp"
#include "impl/base/text.hpp"

namespace gsb::unity {
namespace {

// Both sides of every #if are edited, and macros are not expanded.
class StreamEditor {
 public:
  StreamEditor(Glsl lines, std::string way_to_stream, const std::set<std::string>& jumping)
      : text_(std::move(lines)), way_to_stream_(std::move(way_to_stream)), jumping_(jumping) {}

  Glsl run() {
    for (size_t at = 0; at < text_.tokens.size(); ++at) {
      if (text_.tokens[at].in_directive) {
        const Directive directive(text_, at);
        edit_directive(directive);
        at = directive.all.end - 1;
      } else {
        edit_code(at);
      }
    }
    Glsl lines = text_.edited();
    for (size_t i = lines.size(); i-- > 0;) {
      if (trim(lines[i].text).empty() && !trim(text_.source[i].text).empty())
        lines.erase(lines.begin() + static_cast<ptrdiff_t>(i));
    }
    return lines;
  }

 private:
  void replace(TokenRange range, const std::string& text) {
    for (size_t at = range.first; at < range.end; ++at) text_.replace(at, at == range.first ? text : "");
  }

  // Returns the type of the vertices, if a stream is named there.
  std::string edit_token(size_t at) {
    static const std::set<std::string> streams{"PointStream", "LineStream", "TriangleStream"};
    static const std::set<std::string> primitives{"point", "line", "triangle"};
    const std::string& word = text_.word(at);
    const std::string& before = text_.word(at - 1);
    if (word == "[" && (lower(text_.word(at + 1)) == "maxvertexcount" || text_.word(at + 1) == "instance") &&
        text_.word(at + 2) == "(")
      replace({at, text_.past_bracket(at)}, "");
    const bool begins_parameter = before == "(" || before == "," || before == "in" || before == "const" ||
                                  (at > 0 && text_.tokens[at - 1].in_directive && before != "#");
    if (primitives.contains(word) && begins_parameter && at + 2 < text_.tokens.size() &&
        text_.tokens[at + 1].is_word() && text_.tokens[at + 2].is_word())
      text_.replace(at, "");
    if (!streams.contains(word) || text_.word(at + 1) != "<") return "";
    text_.replace(at, "GsbStream");
    text_.replace(at + 1, "(");
    text_.replace(at + 3, ")");
    return text_.word(at + 2);
  }

  void edit_directive(const Directive& directive) {
    depth_.pass(directive);
    if (directive.continues() || directive.closes()) declared_.clear();  // what follows may not see it
    if (depth_.is_top_level()) start_ = directive.all.end;
    for (size_t at = directive.all.first; directive.name == "define" && at < directive.all.end; ++at) {
      const std::string type = edit_token(at);
      if (!type.empty()) streams_of_macros_[directive.words[0]] = type;
    }
  }

  void edit_code(size_t at) {
    const std::string& word = text_.word(at);
    if (depth_.is_top_level() && text_.word(at + 1) == "(") {
      start_ = std::max(start_, head_before(at));
      if (jumping_.contains(word)) add_jump(at);
    }
    const std::string type = streams_of_macros_.contains(word) ? streams_of_macros_.at(word) : edit_token(at);
    if (!type.empty() && declared_.insert(type).second) declare_stream(type, start_);
    depth_.pass(text_.tokens[at]);
    if (depth_.is_top_level() && (word == "}" || word == ";")) start_ = at + 1;
  }

  // Where a function begins, with its attributes. A macro before it, such as CBUFFER_END, has no semicolon.
  [[nodiscard]] size_t head_before(size_t name) const {
    if (text_.word(name - 1) != "void") return start_;
    size_t first = name - 1;
    while (first > start_ && (text_.word(first - 1) == "inline" || text_.word(first - 1) == "static")) --first;
    while (first > start_ && text_.word(first - 1) == "]") {
      while (first > start_ && text_.word(--first) != "[") {
      }
    }
    return first;
  }

  void declare_stream(const std::string& type, size_t start) {
    const std::string indent = indent_of(text_.source[text_.tokens[start].line].text);
    const std::string lines = fmt::format(
        "#ifndef GSB_STREAM_OF_{0}\n#define GSB_STREAM_OF_{0}\n#include \"{1}\"\nGSB_DECLARE_STREAM({0})\n#endif", type,
        way_to_stream_);
    const bool begins_line = start == 0 || text_.tokens[start - 1].line != text_.tokens[start].line;
    const std::string all = with_indent(lines, indent);
    const bool is_removed =
        text_.word(start) == "[" && text_.tokens[text_.past_bracket(start)].line != text_.tokens[start].line;
    text_.surround(start, (begins_line ? all.substr(indent.size()) : "\n" + all) + (is_removed ? "" : indent), "");
  }

  void add_jump(size_t name) {
    const std::optional<AppendingLoop> loop = appending_loop(text_, name);
    if (!loop) return;
    const std::string jump = loop->stream + ".Jump()";
    text_.surround(loop->start_end, " + " + (loop->carried.empty() ? jump : "gsbSkipped"), "");
    std::string carried;
    for (const TokenRange each : loop->carried) carried += text_.spelt(each) + " ";
    if (!carried.empty())
      text_.surround(
          loop->first,
          fmt::format("int gsbSkipped = {0};\n{1}for (int gsbTurn = 0; gsbTurn < gsbSkipped; gsbTurn++) {{ {2}}}\n{1}",
                      jump, indent_of(text_.source[text_.tokens[loop->first].line].text), carried),
          "");
    const std::string indent = indent_of(text_.source[text_.tokens[loop->body_end].line].text);
    const bool stands_alone = text_.tokens[loop->body_end - 1].line != text_.tokens[loop->body_end].line;
    const std::string landing = fmt::format("if ({}.Land()) break;", loop->stream);
    text_.surround(loop->body_end,
                   stands_alone ? (indent.ends_with('\t') ? "\t" : "    ") + landing + "\n" + indent : landing + " ",
                   "");
  }

  TokenText text_;
  std::string way_to_stream_;
  const std::set<std::string>& jumping_;
  std::set<std::string> declared_;
  std::map<std::string, std::string> streams_of_macros_;
  BracketDepth depth_;
  size_t start_ = 0;  // of the declaration that is being read
};

}  // namespace

Glsl with_streams_replaced(Glsl lines, std::string way_to_stream, const std::set<std::string>& jumping) {
  return StreamEditor(std::move(lines), std::move(way_to_stream), jumping).run();
}

std::string indent_of(std::string_view line) { return std::string(line.substr(0, line.find_first_not_of(" \t"))); }

std::string with_indent(std::string_view lines, const std::string& indent) {
  std::string text;
  while (!lines.empty()) {
    const std::string_view line = take_line(lines);
    text += trim(line).empty() ? "\n" : fmt::format("{}{}\n", indent, line);
  }
  return text;
}

}  // namespace gsb::unity
