#include "bench/export/unity/definitions.hpp"

#include <algorithm>

#include "impl/base/embedded.hpp"
#include "impl/base/error.hpp"
#include "impl/compiler/hlsl/include_search.hpp"

namespace gsb::unity {
namespace {

std::string include_of(const std::string& file) { return "the #include of " + file; }
std::string all_within(const std::string& file) { return "all within " + file; }

bool is_word_at(const TokenText& text, size_t at) { return at < text.tokens.size() && text.tokens[at].is_word(); }

bool is_step(const TokenText& text, size_t at) {
  return (text.word(at) == "+" || text.word(at) == "-") && text.word(at + 1) == text.word(at);
}

// The variable, or a part of it.
bool is_assigned_at(const TokenText& text, size_t variable) {
  if (variable > 2 && is_step(text, variable - 2) && !is_word_at(text, variable - 3)) return true;
  size_t at = variable + 1;
  while (text.word(at) == "." || text.word(at) == "[") at = text.word(at) == "." ? at + 2 : text.past_bracket(at);
  const std::string signs = text.word(at) + text.word(at + 1);
  return is_step(text, at) || (text.word(at) == "=" && signs != "==") ||
         (signs.find_first_of("+-*/%&|^") == 0 && text.word(at + 1) == "=") ||
         ((signs == "<<" || signs == ">>") && text.word(at + 2) == "=");
}

/// Notes what the tokens of a definition name, declare and change.
class UseReader {
 public:
  explicit UseReader(const TokenText& text) : text_(text) {}

  void read(size_t at, Definition& definition) {
    const std::string& word = text_.word(at);
    const std::string& before = text_.word(at - 1);
    if (word == "(") callees_.push_back(before);
    if (word == ")" && !callees_.empty()) callees_.pop_back();
    if (!text_.tokens[at].is_word()) return;
    if (before == ".") {
      definition.members.insert(word);
      return;
    }
    definition.uses.insert(word);
    const bool follows_type = is_word_at(text_, at - 1) && before != "return" && before != "else" && before != "do" &&
                              text_.tokens[at - 1].in_directive == text_.tokens[at].in_directive;
    if (follows_type && !definition.is_macro) {
      definition.declared.insert(word);
    } else if (is_assigned_at(text_, at)) {
      definition.assigned.insert(word);
    } else if (!callees_.empty() && (before == "(" || before == ",")) {
      definition.arguments.emplace(callees_.back(), word);
    }
  }

 private:
  const TokenText& text_;
  std::vector<std::string> callees_;
};

struct PendingFile {
  std::string file;
  bool is_own;
};

class FileCutter {
 public:
  FileCutter(Glsl lines, PendingFile file, const compiler::Source& source, PassText& found)
      : text_(std::move(lines)), file_(std::move(file)), source_(source), found_(found), uses_(text_) {}

  /// Returns the files that it includes.
  std::vector<PendingFile> run() {
    for (size_t at = 0; at < text_.tokens.size(); ++at) {
      if (!text_.tokens[at].in_directive) {
        read_token(at);
        continue;
      }
      const Directive directive(text_, at);
      read_directive(directive);
      at = directive.all.end - 1;
    }
    return includes_;
  }

 private:
  /// The definition that is being read.
  struct Item {
    size_t whole = 0;  // these two among the definitions
    size_t head = 0;
    bool in_value = false;  // after the = of a variable
    bool has_body = false;
    bool ends_at_brace = true;
    std::set<std::string> in_brackets{};  // which a macro may be declaring
  };
  struct OpenIf {
    std::string place;
    std::optional<Item> item;
  };

  size_t add(Definition definition) {
    definition.is_own = file_.is_own;
    definition.file = file_.file;
    definition.uses.insert(context());
    if (!definition.is_head && !definition.is_macro) definition.names.insert(all_within(file_.file));
    found_.definitions.push_back(std::move(definition));
    return found_.definitions.size() - 1;
  }

  [[nodiscard]] std::string context() const { return ifs_.empty() ? include_of(file_.file) : ifs_.back().place; }

  void read_directive(const Directive& directive) {
    depth_.pass(directive);
    const std::set<std::string> words(directive.words.begin(), directive.words.end());
    if (directive.opens()) {
      add({.names = {directive.place}});
      ifs_.push_back({directive.place, item_});
    }
    if ((directive.opens() || directive.continues()) && !ifs_.empty()) {
      add({.names = {context()}, .uses = words});
      if (directive.continues() && !depth_.is_top_level() && ifs_.back().item) item_ = ifs_.back().item;
      if (file_.is_own && (words.contains("SHADER_STAGE_VERTEX") || words.contains("SHADER_STAGE_GEOMETRY")))
        found_.stage_tests.insert(context());
    }
    if (directive.closes() && !ifs_.empty()) ifs_.pop_back();
    if ((directive.name == "define" || directive.name == "undef") && !words.empty()) read_macro(directive);
    if (directive.name.starts_with("include")) read_include(text_.source[text_.tokens[directive.all.first].line]);
    if (file_.is_own && directive.name != "pragma") found_.tested.insert(words.begin(), words.end());
  }

  void read_macro(const Directive& directive) {
    Definition macro{.names = {directive.words[0]},
                     .tokens = {directive.words.begin() + 1, directive.words.end()},
                     .is_macro = true};
    UseReader uses(text_);
    for (size_t at = directive.all.first + 3; at < directive.all.end; ++at) uses.read(at, macro);
    add(std::move(macro));
  }

  void read_include(const GlslLine& line) {
    bool in_comment = false;
    const std::optional<Include> include = hlsl::include_in(hlsl::code_of_line(line.text, in_comment), line);
    if (!include || source_.absent.contains(include->name)) return;
    const bool is_own = file_.is_own && !hlsl::is_unitys_own(*include);
    const std::optional<compiler::FoundFile> found =
        hlsl::find_include(*include, source_, [&](const std::string& file) { return source_.reader->text(file); });
    if (!found) {
      if (is_own) add({.names = {always_reached}});  // it might define anything
      return;
    }
    includes_.push_back({found->file, is_own && !embedded_files().contains(found->file)});
    add({.names = {include_of(found->file)}});
    add({.uses = {all_within(found->file)}});
    if (item_ && !depth_.is_top_level()) found_.definitions[item_->whole].uses.insert(all_within(found->file));
  }

  void read_token(size_t at) {
    if (!item_) item_ = Item{add({}), add({.is_head = true})};
    const std::string& word = text_.word(at);
    Definition& whole = found_.definitions[item_->whole];
    Definition& head = found_.definitions[item_->head];
    whole.uses.insert(context());
    uses_.read(at, whole);
    if (depth_.braces() == 0) head.uses.insert(context());
    if (text_.tokens[at].is_word()) read_word(at, *item_, whole, head);
    if (depth_.is_top_level()) {
      item_->in_value = word == "=" || (item_->in_value && word != ",");
      item_->ends_at_brace &= word != "=" && word != "struct";
      item_->has_body |= word == "{";
    }
    const bool was_in_body = depth_.braces() > 0;
    depth_.pass(text_.tokens[at]);
    const size_t line = text_.source[text_.tokens[at].line].number;
    if (was_in_body && text_.tokens[at - 1].line != text_.tokens[at].line) whole.body_lines.insert(line);
    if (depth_.braces() <= 0) whole.body_lines.erase(line);
    if (!depth_.is_top_level() || (word != ";" && (word != "}" || !item_->ends_at_brace))) return;
    if (!item_->has_body) whole.names.merge(item_->in_brackets);
    item_.reset();
  }

  // A word that is declared is followed by a sign, and a type by a word.
  void read_word(size_t at, Item& item, Definition& whole, Definition& head) const {
    const std::string& word = text_.word(at);
    const bool is_type = is_word_at(text_, at + 1) || text_.word(at + 1) == "<" || text_.word(at + 1) == ">";
    const bool is_name = !is_type && !item.in_value && text_.word(at - 1) != ":";
    if (depth_.braces() > 0) {
      const bool are_globals = whole.top_level.contains("cbuffer") || whole.top_level.contains("namespace");
      if (are_globals && is_name) whole.names.insert(word);
      if (!are_globals && text_.word(at - 2) == "static" && text_.word(at - 1) != "const")
        whole.static_locals[word] = text_.place(at);
    } else if (!depth_.is_top_level()) {
      head.uses.insert(word);
      if (is_name) item.in_brackets.insert(word);
    } else {
      whole.top_level.insert(word);
      if (is_name) whole.names.insert(word);
      (is_name ? head.names : head.uses).insert(word);
    }
  }

  TokenText text_;
  PendingFile file_;
  const compiler::Source& source_;
  PassText& found_;
  UseReader uses_;
  BracketDepth depth_;
  std::optional<Item> item_;
  std::vector<OpenIf> ifs_;
  std::vector<PendingFile> includes_;
};

}  // namespace

PassText read_pass_text(const hlsl::ShaderLab& shader, const hlsl::Pass& pass, const compiler::Source& source) {
  PassText found{{}, {}, {}, pass.keywords};
  Glsl code;
  for (const hlsl::Span span : pass.code) std::ranges::copy(shader.lines(span), std::back_inserter(code));
  std::vector<PendingFile> waiting = FileCutter(code, {shader.file, true}, source, found).run();
  for (std::set<std::string> seen; !waiting.empty();) {
    const PendingFile next = std::move(waiting.back());
    waiting.pop_back();
    if (!seen.insert(next.file).second) continue;
    const auto built_in = embedded_files().find(next.file);
    const Glsl lines =
        glsl_lines(built_in != embedded_files().end() ? built_in->second : source.reader->text(next.file), next.file);
    if (next.is_own) hlsl::add_keywords(lines, found.keywords);
    std::ranges::copy(FileCutter(lines, next, source, found).run(), std::back_inserter(waiting));
  }
  // Only #include_with_pragmas makes those of an include count.
  for (size_t i = pass.keywords.size(); i < found.keywords.size(); ++i) found.keywords[i].may_be_off = true;
  return found;
}

}  // namespace gsb::unity
