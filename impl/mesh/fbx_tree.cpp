#include "impl/mesh/fbx_tree.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>

#include "impl/base/blob.hpp"
#include "impl/base/bounds.hpp"
#include "impl/base/error.hpp"
#include "impl/base/text.hpp"
#include "impl/mesh/formats.hpp"

namespace gsb {
namespace {

void require_version_7(int64_t version, const std::string& file) {
  if (version < 2000 || version >= 7000) return;
  throw InputError("{}: FBX {}.{} is too old to read; export it again as FBX 7 (2011 or later)", file, version / 1000,
                   version / 100 % 10);
}

class BinaryFbx {
 public:
  BinaryFbx(std::string_view bytes, const std::string& file) : bytes_(bytes), file_(file) {}

  FbxRecord parse() {
    big_endian_ = value<uint8_t>() != 0;
    const auto version = value<uint32_t>();
    require_version_7(version, file_);
    wide_ = version >= 7500;
    FbxRecord root;
    read_records(root, bytes_.size(), 0);
    return root;
  }

 private:
  [[noreturn]] void fail(const char* problem) const {
    throw InputError("{}: damaged or truncated: {} at byte {}", file_, problem, at_);
  }

  std::string_view take(uint64_t size) {
    if (at_ > bytes_.size() || size > bytes_.size() - at_) fail("the data ends");
    at_ += size;
    return bytes_.substr(at_ - size, size);
  }

  template <class T>
  [[nodiscard]] T value_at(const char* from) const {
    std::array<char, sizeof(T)> bytes{};
    std::copy_n(from, sizeof(T), bytes.begin());
    if (big_endian_) std::ranges::reverse(bytes);
    return std::bit_cast<T>(bytes);
  }

  template <class T>
  T value() {
    return value_at<T>(take(sizeof(T)).data());
  }

  uint64_t length() { return wide_ ? value<uint64_t>() : value<uint32_t>(); }

  void read_records(FbxRecord& parent, uint64_t end, size_t depth) {
    if (depth > bounds::json_depth) fail("records nest too deeply");
    while (at_ < end) {
      const uint64_t record_end = length();
      if (record_end == 0) break;
      uint64_t properties = length();
      length();
      FbxRecord& record = parent.children.emplace_back();
      record.name = take(value<uint8_t>());
      if (record_end > end || record_end < at_) fail("a record ends out of place");
      // Animation and pictures can be most of a file.
      if (record.name != "AnimationCurve" && record.name != "Video" && record.name != "Takes") {
        for (; properties > 0; --properties) read_property(record);
        read_records(record, record_end, depth + 1);
      }
      at_ = record_end;
    }
  }

  void read_property(FbxRecord& record) {
    const auto whole = [&](int64_t number) {
      record.ids.push_back(number);
      record.numbers.push_back(static_cast<double>(number));
    };
    switch (value<char>()) {
      case 'B':
      case 'C':
      case 'Z': return whole(value<uint8_t>());
      case 'Y': return whole(value<int16_t>());
      case 'I': return whole(value<int32_t>());
      case 'L': return whole(value<int64_t>());
      case 'F': return record.numbers.push_back(value<float>());
      case 'D': return record.numbers.push_back(value<double>());
      case 'S':
      case 'R': return record.texts.push_back(std::string(take(value<uint32_t>())));
      case 'b':
      case 'c': return read_array<uint8_t>(record);
      case 'i': return read_array<int32_t>(record);
      case 'l': return read_array<int64_t>(record);
      case 'f': return read_array<float>(record);
      case 'd': return read_array<double>(record);
      default: fail("a property is of an unknown type");
    }
  }

  template <class T>
  void read_array(FbxRecord& record) {
    const uint64_t count = value<uint32_t>();
    const bool deflated = value<uint32_t>() == 1;
    const std::string_view data = take(value<uint32_t>());
    const uint64_t size = count * sizeof(T);
    if (count == 0) return;
    const std::optional<std::string> unpacked = deflated ? inflated(data, size) : std::nullopt;
    if (deflated && !unpacked) fail("an array does not inflate");
    const std::string_view items = unpacked ? *unpacked : data;
    if (size > items.size()) fail("an array is longer than its data");
    for (uint64_t at = 0; at < size; at += sizeof(T))
      record.numbers.push_back(static_cast<double>(value_at<T>(&items[at])));
  }

  std::string_view bytes_;
  const std::string& file_;
  uint64_t at_ = 22;  // past the signature
  bool big_endian_ = false;
  bool wide_ = false;
};

// `Name: value, value { children }`, where an array is `Name: *3 { a: 1,2,3 }`.
FbxRecord parse_text_fbx(std::string_view text, const std::string& file) {
  FbxRecord root;
  std::vector<FbxRecord*> open{&root};
  FbxRecord* current = nullptr;
  for (size_t at = 0; (at = text.find_first_not_of(" \t\n,", at)) != std::string_view::npos;) {
    const char first = text[at];
    const size_t end = first == ';' ? text.find('\n', at)
                                    : (first == '"' ? text.find('"', at + 1) : text.find_first_of(" \t\n,:{}\";", at));
    const std::string_view word = text.substr(at, end - at);
    const bool is_key = first != '"' && first != ';' && end != std::string_view::npos && text[end] == ':';
    if (first == '{' || first == '}') {
      if (first == '{' ? current == nullptr || open.size() > bounds::json_depth : open.size() == 1)
        throw InputError("{}: damaged: a '{}' is out of place", file, first);
      first == '{' ? open.push_back(current) : open.pop_back();
      current = nullptr;
    } else if (is_key) {
      current = word == "a" ? open.back() : &open.back()->children.emplace_back(FbxRecord{std::string(word)});
    } else if (current != nullptr && first != ';' && first != '*') {
      int64_t id = 0;
      const std::optional<double> number = first == '"' ? std::nullopt : parse_mesh_number(word);
      if (!number) current->texts.emplace_back(word.substr(first == '"' ? 1 : 0));
      if (number) current->numbers.push_back(*number);
      if (number && current != open.back() &&
          std::from_chars(word.data(), word.data() + word.size(), id).ptr == word.data() + word.size())
        current->ids.push_back(id);
    }
    if (end == std::string_view::npos) break;
    at = end + (is_key || first == '"' || end == at ? 1 : 0);
  }
  if (open.size() > 1)
    throw InputError("{}: truncated: '{}' is never closed", file, valid_utf8(open.back()->name.substr(0, 40)));
  return root;
}

}  // namespace

const FbxRecord& FbxRecord::child(std::string_view wanted) const {
  static const FbxRecord none;
  const auto found = std::ranges::find(children, wanted, &FbxRecord::name);
  return found == children.end() ? none : *found;
}

FbxRecord parse_fbx(std::string_view bytes, const std::string& file) {
  if (bytes.starts_with("Kaydara FBX Binary")) return BinaryFbx(bytes, file).parse();
  FbxRecord root = parse_text_fbx(decode_text(bytes, file), file);
  for (const int64_t version : root.child("FBXHeaderExtension").child("FBXVersion").ids)
    require_version_7(version, file);
  return root;
}

}  // namespace gsb
