// Suite files. docs/usage.md has the format, and schemas/suite.schema.json repeats it for editors.
#pragma once

#include <optional>

#include "bench/plan/ladder.hpp"
#include "impl/base/files.hpp"
#include "impl/effect/effect.hpp"
#include "impl/gl/image.hpp"

namespace gsb {

/// What a suite may set, and the command line may override.
struct Overridable {
  std::optional<size_t> rounds;
  std::optional<double> precision_percent;
  std::optional<double> max_time_s;
  std::optional<double> total_time_s;
  std::optional<double> max_frame_ms;
  std::optional<double> worth_percent;
};

constexpr Size default_size{512, 512};

struct Sweep {
  SharedEffect effect;
  std::vector<Grid> grids;
  std::vector<std::string> meshes;
  std::vector<Size> sizes{};  // by default the framebuffer's, or else default_size
  std::vector<bool> geometry_only{false};
  std::optional<Fit> fit{};
  std::vector<std::string> techniques{"gs", "compute", "pulling", "instanced"};
  bool may_be_pictured = true;  // in the report
};

struct Suite {
  std::string description;
  Overridable settings;
  std::vector<Sweep> sweeps;
};

std::vector<std::string> builtin_suite_names();

/// A built-in name or a file. Throws InputError.
Suite load_suite(const std::string& name_or_file);

/// Effect folders and meshes are relative to the folder of `file`.
Suite parse_suite(std::string_view text, const std::string& file);

/// Expands "all", checks each name, and numbers repeats: pulling, pulling#2.
std::vector<std::string> resolve_techniques(const std::vector<std::string>& names);

/// Expands "all", and a folder of effect folders.
std::vector<SharedEffect> resolve_effects(const std::string& name_or_folder);

}  // namespace gsb
