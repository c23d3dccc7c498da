#include "impl/base/json.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <set>
#include <sstream>

#include "impl/base/bounds.hpp"
#include "impl/base/error.hpp"
#include "impl/base/text.hpp"

namespace gsb {
namespace {

using LineTable = std::map<std::string, size_t>;

// A first pass over the text that enforces the limits before a tree is built, and notes each key's line.
class JsonScanner final : public nlohmann::json_sax<Json> {
 public:
  JsonScanner(std::string_view text, std::string file, LineTable* lines)
      : text_(text), stream_(std::string(text)), file_(std::move(file)), lines_(lines) {}

  void scan() { Json::sax_parse(stream_, this, Json::input_format_t::json, true, true); }

  bool null() override { return value(); }
  bool boolean(bool /*value*/) override { return value(); }
  bool number_integer(number_integer_t /*value*/) override { return value(); }
  bool number_unsigned(number_unsigned_t /*value*/) override { return value(); }
  bool number_float(number_float_t /*value*/, const string_t& /*text*/) override { return value(); }
  bool string(string_t& /*value*/) override { return value(); }
  bool binary(binary_t& /*value*/) override { return value(); }
  bool start_object(size_t /*size*/) override { return open(false); }
  bool start_array(size_t /*size*/) override { return open(true); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }

  bool key(string_t& name) override {
    Level& level = levels_.back();
    // Two names in another code page may differ only in the bytes that were replaced.
    if (!level.keys.insert(name).second && name.find(replacement_character) == std::string::npos)
      fail(fmt::format("the key '{}' appears twice", name));
    if (level.keys.size() > bounds::json_keys) fail(fmt::format("over the limit of {} keys", bounds::json_keys));
    level.step = name.substr(0, 200);
    note_line();
    return true;
  }

  bool parse_error(size_t at, const std::string& token, const Json::exception& error) override {
    const std::string_view problem = error.what();
    const bool in_list =
        problem.find("unexpected ']'") != std::string_view::npos && !levels_.empty() && levels_.back().array;
    if (in_list || problem.find("unexpected '}'; expected string literal") != std::string_view::npos) {
      const std::string_view before = text_.substr(0, text_.rfind(',', at - 1));
      throw InputError("{}:{}: not valid JSON: remove the trailing comma before '{}'", file_,
                       std::ranges::count(before, '\n') + 1, in_list ? ']' : '}');
    }
    std::string_view words = error.what();
    if (const size_t colon = words.find(": "); colon != std::string_view::npos) words.remove_prefix(colon + 2);
    // In East Asian code pages, a letter's second byte may be a backslash.
    const bool foreign = token.find(replacement_character) != std::string::npos;
    fail("not valid JSON: " + valid_utf8(words.substr(0, 300)) +
         (foreign ? "; if the file is in a legacy code page, save it as UTF-8" : ""));
  }

 private:
  struct Level {
    bool array = false;
    size_t count = 0;
    std::string step;
    std::set<std::string> keys;
  };

  size_t line() {
    // The last character read may be the parser's look-ahead, so it is left out.
    const auto read = static_cast<size_t>(stream_.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in));
    for (; counted_ + 1 < read; ++counted_) line_ += text_[counted_] == '\n' ? 1U : 0U;
    return line_;
  }

  [[noreturn]] void fail(const std::string& problem) { throw InputError("{}:{}: {}", file_, line(), problem); }

  void note_line() {
    if (lines_ == nullptr || levels_.size() > 6) return;  // no format nests deeper
    std::string pointer;
    for (const Level& level : levels_) pointer += "/" + level.step;
    lines_->emplace(pointer, line());
  }

  bool value() {
    if (lines_ != nullptr && !levels_.empty() && levels_.back().array) {
      levels_.back().step = std::to_string(levels_.back().count++);
    }
    note_line();
    return true;
  }

  bool open(bool array) {
    value();
    if (levels_.size() == bounds::json_depth) {
      fail(fmt::format("over the JSON nesting limit of {} levels", bounds::json_depth));
    }
    levels_.emplace_back().array = array;
    return true;
  }

  bool close() {
    levels_.pop_back();
    return true;
  }

  std::string_view text_;
  std::istringstream stream_;
  std::string file_;
  LineTable* lines_;
  std::vector<Level> levels_;
  size_t counted_ = 0;
  size_t line_ = 1;
};

Json scan_and_parse(std::string_view text, const std::string& file, LineTable* lines) {
  if (trim(text).empty()) throw InputError("{}: the file is empty", file);
  const std::string valid = valid_utf8(text);
  JsonScanner(valid, file, lines).scan();
  return Json::parse(valid, nullptr, true, true);
}

}  // namespace

Json parse_json(std::string_view text, const std::string& file) { return scan_and_parse(text, file, nullptr); }

std::string dump_json(const Json& json, int indent) {
  return json.dump(indent, ' ', false, Json::error_handler_t::replace);
}

std::string dump_canonical(std::string_view valid_text) { return nlohmann::json(parse_json(valid_text, "")).dump(); }

struct JsonNode::Document {
  Document(std::string_view text, std::string name) : file(std::move(name)), root(scan_and_parse(text, file, &lines)) {}
  std::string file;
  LineTable lines;
  Json root;
};

JsonNode::JsonNode(std::shared_ptr<const Document> document, const Json& value, std::string pointer, std::string name)
    : document_(std::move(document)), value_(&value), pointer_(std::move(pointer)), name_(std::move(name)) {}

JsonNode JsonNode::parse(std::string_view text, const std::string& file) {
  const auto document = std::make_shared<const Document>(text, file);
  return {document, document->root, "", "the file"};
}

JsonNode JsonNode::child(const Json& value, const std::string& step, const std::string& name) const {
  return {document_, value, pointer_ + "/" + step.substr(0, 200), name};
}

std::string JsonNode::place() const {
  const auto line = document_->lines.find(pointer_);
  return fmt::format("{}:{}", document_->file, line == document_->lines.end() ? 1 : line->second);
}

void JsonNode::fail(const std::string& problem) const { throw InputError("{}: {}", place(), problem); }

bool JsonNode::is_text() const { return value_->is_string(); }
bool JsonNode::is_boolean() const { return value_->is_boolean(); }
bool JsonNode::is_list() const { return value_->is_array(); }
bool JsonNode::is_object() const { return value_->is_object(); }

void JsonNode::expect(bool holds, const std::string& what) const {
  if (!holds) fail(fmt::format("{} must be {}, not {}", name_, what, valid_utf8(dump_json(*value_).substr(0, 60))));
}

std::vector<std::pair<std::string, JsonNode>> JsonNode::members() const {
  expect(value_->is_object(), "an object");
  std::vector<std::pair<std::string, JsonNode>> members;
  for (const auto& [key, value] : value_->items()) members.emplace_back(key, child(value, key, "'" + key + "'"));
  return members;
}

void JsonNode::allow_only(const std::vector<std::string>& keys) const {
  for (const auto& [key, node] : members()) {
    if (key != "$schema" && std::ranges::find(keys, key) == keys.end()) node.fail(unknown_name("key", key, keys));
  }
}

std::optional<JsonNode> JsonNode::find(const std::string& key) const {
  expect(value_->is_object(), "an object");
  if (!value_->contains(key)) return std::nullopt;
  return child(value_->at(key), key, "'" + key + "'");
}

JsonNode JsonNode::at(const std::string& key) const {
  if (auto node = find(key)) return *node;
  fail(fmt::format("{} lacks the key '{}'", name_, key));
}

std::vector<JsonNode> JsonNode::items() const {
  if (!value_->is_array()) return {*this};
  std::vector<JsonNode> items;
  for (const Json& item : *value_) items.push_back(child(item, std::to_string(items.size()), "an item of " + name_));
  return items;
}

std::string JsonNode::text() const {
  expect(value_->is_string(), "a string");
  return value_->get<std::string>();
}

bool JsonNode::boolean() const {
  expect(value_->is_boolean(), "true or false");
  return value_->get<bool>();
}

double JsonNode::number(double min, double max) const {
  if (value_->is_string() && parse_number(text()))
    fail(fmt::format("{} is written as text: {} must be a number, without the quotes", name_, value_->dump()));
  expect(value_->is_number() && value_->get<double>() >= min && value_->get<double>() <= max,
         fmt::format("a number from {} to {}", min, max));
  return value_->get<double>();
}

int64_t JsonNode::integer(int64_t min, int64_t max) const {
  const double value = number(static_cast<double>(min), static_cast<double>(max));
  expect(value == std::floor(value), "a whole number");
  return static_cast<int64_t>(value);
}

size_t JsonNode::choice(const std::vector<std::string>& choices) const {
  const auto found = std::ranges::find(choices, text());
  if (found == choices.end()) fail(fmt::format("{}: {}", name_, unknown_name("value", text(), choices)));
  return static_cast<size_t>(found - choices.begin());
}

std::string JsonNode::spelling() const {
  std::vector<std::string> words;
  for (const JsonNode& item : items()) {
    item.expect(item.value_->is_primitive() && !item.value_->is_null(), "a number, a string, true or false");
    words.push_back(item.value_->is_string() ? item.text() : item.value_->dump());
  }
  return fmt::format("{}", fmt::join(words, ","));
}

}  // namespace gsb
