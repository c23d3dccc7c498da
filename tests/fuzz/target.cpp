// libFuzzer's entry point. $GSBENCH_PARSER names the parser; scripts/fuzz runs each in turn.
#include <cstdint>
#include <cstdlib>

#include "tests/fuzz/parsers.hpp"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {  // NOLINT(readability-identifier-naming)
  static const char* const name = std::getenv("GSBENCH_PARSER");
  static const gsb::fuzz::Parser parser = gsb::fuzz::parsers().at(name != nullptr ? name : "text");
  parser({reinterpret_cast<const char*>(data), size});
  return 0;
}
