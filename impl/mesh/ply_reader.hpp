// Walks a PLY file value by value, whatever its encoding.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace gsb {

struct PlyType {
  size_t bytes = 0;  // 0: none
  char kind = 'f';   // 'i' signed, 'u' unsigned, 'f' floating point
};

struct PlyProperty {
  std::string name;
  PlyType type;
  PlyType count_type;  // of a list
};

struct PlyElement {
  std::string name;
  uint64_t count = 0;
  std::vector<PlyProperty> properties;
};

class PlyReader {
 public:
  /// Reads the header. `bytes` must outlive the reader.
  PlyReader(std::string_view bytes, std::string file);
  PlyReader(const PlyReader&) = delete;
  PlyReader& operator=(const PlyReader&) = delete;
  ~PlyReader() = default;

  /// The next value of the body.
  double next(PlyType type);
  /// Fails if a text body goes on past what the header declares.
  void expect_end();
  [[noreturn]] void fail(const std::string& problem) const;

  std::vector<PlyElement> elements;

 private:
  void header_line(std::string_view line);
  [[nodiscard]] PlyType parse_type(std::string_view name) const;

  std::string file_;
  std::string decoded_;
  std::string_view body_;
  std::string format_;
  bool ascii_ = false;
  bool big_endian_ = false;
};

}  // namespace gsb
