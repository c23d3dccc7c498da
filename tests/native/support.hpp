// What several test files need: a real OpenGL context, inputs, and scratch folders.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>

#include "impl/base/files.hpp"
#include "impl/load.hpp"
#include "impl/techniques/technique.hpp"

namespace gsb::test {

/// The process's one debug context, with these `--limit` words. Programs are kept from test to test.
Device& device(const std::vector<std::string>& limits = {});

/// All, but `mesh` only where the driver has it.
std::vector<TechniqueInfo> usable_techniques();

/// Draws `effect` with its defaults and `changes`.
Scene make_scene(Device& on, const std::string& effect, const Values& changes, const Assets& assets = {},
                 Size size = {64, 64});

/// Unconnected triangles in the unit ball, with random attributes.
Mesh random_mesh(size_t triangles, uint64_t seed);
inline Assets assets_of(Mesh mesh) { return {std::make_shared<const Mesh>(std::move(mesh)), nullptr, 1}; }

/// The text of the exception that `action` throws, or "" if it throws none.
template <class Exception = InputError, class Action>
std::string error_of(Action action) {
  try {
    action();
  } catch (const Exception& error) {
    return error.what();
  }
  return "";
}

testing::AssertionResult contains(const std::string& text, const std::string& part);

class ScratchFolder {
 public:
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  const fs::path path;
};

}  // namespace gsb::test
