#include <gtest/gtest.h>

#include "impl/compiler/process.hpp"

// An author's shaders are compiled by this executable, started again.
int main(int argc, char** argv) {
  if (argc == 2 && std::string_view(argv[1]) == "internal-compile") return gsb::compiler::serve_compiler();
  testing::InitGoogleTest(&argc, argv);
  return RUN_ALL_TESTS();
}
