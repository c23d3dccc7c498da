#include "bench/view/live_case.hpp"

#include <spdlog/spdlog.h>

#include <algorithm>

#include "impl/gl/errors.hpp"
#include "impl/load.hpp"
#include "impl/look/doubt.hpp"

namespace gsb {

LiveCase::LiveCase(Device& device, ViewChoice choice, Assets assets, Size size, uint64_t budget_bytes)
    : device_(device), assets_(std::move(assets)), budget_bytes_(budget_bytes), choice_(std::move(choice)) {
  build(choice_, size);
  seen_times_ = file_times();
}

void LiveCase::build(const ViewChoice& choice, Size size) {
  if (assets_.mesh && primitives_in(*assets_.mesh, choice.effect->input) == 0) {
    throw InputError("the mesh has no {}, which '{}' needs", topology_name(choice.effect->input), choice.effect->name);
  }
  const Model model = device_.model(choice.effect, choice.values, assets_);
  const TechniqueInfo& info = find_technique(choice.technique);
  require_memory(model, size, info, budget_bytes_);
  require_ending_loops(device_, model, assets_);
  auto scene = std::make_unique<Scene>(device_, model, assets_, size);
  const auto same_camera = [&](const char* name) { return choice.values.at(name) == choice_.values.at(name); };
  if (scene_ && same_camera("camera_yaw") && same_camera("camera_pitch") && same_camera("camera_zoom")) {
    Camera camera = scene->camera();
    std::tie(camera.yaw, camera.pitch, camera.zoom) =
        std::tuple(scene_->camera().yaw, scene_->camera().pitch, scene_->camera().zoom);
    scene->set_camera(camera);
  }
  technique_ = info.create(*scene);
  scene_ = std::move(scene);
  choice_ = choice;
}

template <class Change>
void LiveCase::attempt(Change change) {
  try {
    change();
    error_.clear();
  } catch (const ContextLost&) {
    throw;
  } catch (const Error& error) {
    error_ = error.what();
    spdlog::error("{}", error_);
  }
}

void LiveCase::choose(const ViewChoice& choice) {
  const auto needs_building = [&](const Parameter& parameter) {
    return parameter.role != ParameterRole::Uniform &&
           choice.values.at(parameter.name) != choice_.values.at(parameter.name);
  };
  // `prebuilt` bakes the uniforms and the camera in, so it shows them only when it is built again.
  const bool baked = find_technique(choice.technique).family == Family::Reference;
  if (baked || choice.technique != choice_.technique ||
      std::ranges::any_of(scene_->model.effect->parameters, needs_building)) {
    attempt([&] { build(choice, scene_->target().size()); });
  } else {
    scene_->set_uniforms(choice.values);
    choice_ = choice;
  }
}

void LiveCase::load(const std::string& name_or_folder) {
  attempt([&] {
    const SharedEffect effect = load_effect(name_or_folder);
    ViewChoice choice{effect, effect->defaults(), choice_.technique};
    for (const Parameter& parameter : effect->parameters) {
      const Parameter* old =
          effect->origin == choice_.effect->origin ? choice_.effect->find_parameter(parameter.name) : nullptr;
      // A value that the user has moved is kept; one still at its default follows the manifest.
      if (old != nullptr && old->type == parameter.type && choice_.values[old->name] != old->initial) {
        choice.values[parameter.name] = std::clamp(choice_.values[old->name], parameter.min, parameter.max);
      }
    }
    build(choice, scene_->target().size());
    spdlog::info("loaded {}", effect->name);
  });
  seen_times_ = file_times();
}

// The whole folder is watched too, since a broken version may include a file that the last good one did not.
std::map<fs::path, fs::file_time_type> LiveCase::file_times() const {
  std::map<fs::path, fs::file_time_type> times;
  std::error_code ignored;
  const std::vector<std::string>& files = choice_.effect->files;
  for (const std::string& file : files) times[to_path(file)] = fs::last_write_time(to_path(file), ignored);
  if (files.empty()) return times;
  for (const auto& entry : fs::directory_iterator(to_path(files[0]).parent_path(), ignored)) {
    if (entry.is_regular_file(ignored)) times[entry.path()] = entry.last_write_time(ignored);
  }
  return times;
}

void LiveCase::watch_files() {
  if (file_times() != seen_times_) load(choice_.effect->origin);
}

}  // namespace gsb
