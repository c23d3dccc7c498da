// `list`, `devices` and `doctor`.
#include <fmt/ranges.h>

#include <algorithm>
#include <thread>

#include "bench/cli/commands.hpp"
#include "bench/report/words/balance_text.hpp"
#include "bench/report/words/table.hpp"
#include "bench/run/worker.hpp"
#include "impl/base/console.hpp"
#include "impl/base/text.hpp"
#include "impl/gl/apis.hpp"
#include "impl/techniques/technique.hpp"

namespace gsb {
namespace {

Json parameter_to_json(const Parameter& parameter) {
  Json json{{"name", parameter.name},
            {"type", parameter_type_names()[static_cast<size_t>(parameter.type)]},
            {"default", value_to_json(parameter, parameter.initial)},
            {"description", parameter.description},
            {"constant", parameter.role == ParameterRole::Constant}};
  if (parameter.type == ParameterType::Choice) json["choices"] = parameter.choices;
  if (parameter.type == ParameterType::Int || parameter.type == ParameterType::Float) {
    json["min"] = value_to_json(parameter, parameter.min);
    json["max"] = value_to_json(parameter, parameter.max);
  }
  return json;
}

Json effect_to_json(const Effect& effect) {
  Json json{{"name", effect.name},
            {"description", effect.description},
            {"input", topology_name(effect.input)},
            {"output", topology_name(effect.output)},
            {"parameters", Json::array()},
            {"sweep", Json::array()}};
  for (const Parameter& parameter : effect.parameters) json["parameters"].push_back(parameter_to_json(parameter));
  for (const Grid& grid : effect.sweep) {
    Json axes = Json::object();
    for (const Axis& axis : grid) {
      for (const double value : axis.values)
        axes[axis.name].push_back(value_to_json(effect.parameter(axis.name), value));
    }
    json["sweep"].push_back(axes);
  }
  return json;
}

std::vector<std::string> parameter_row(const Parameter& parameter) {
  std::string range = spell_value(parameter, parameter.min) + " to " + spell_value(parameter, parameter.max);
  if (parameter.type == ParameterType::Bool) range = "true, false";
  if (parameter.type == ParameterType::Choice) range = fmt::format("{}", fmt::join(parameter.choices, ", "));
  return {parameter.name + "=" + spell_value(parameter, parameter.initial), one_line(range),
          one_line(parameter.description)};
}

void print_effects(const std::vector<SharedEffect>& effects) {
  console::print("Effects\n");
  TextRows common;
  for (const SharedEffect& effect : effects) {
    TextRows own;
    common.clear();
    for (const Parameter& parameter : effect->parameters) {
      (parameter.role == ParameterRole::Tuning || parameter.role == ParameterRole::Draws ||
               parameter.role == ParameterRole::Camera || parameter.name == "time"
           ? common
           : own)
          .push_back(parameter_row(parameter));
    }
    console::print("  {}: {}\n{}", one_line(effect->name), one_line(effect->description), align_columns(own, "      "));
  }
  console::print("  every effect also has\n{}", align_columns(common, "      "));
}

void print_devices(const DeviceSurvey& survey) {
  TextRows rows;
  for (const DeviceInfo& device : survey.devices) {
    const std::string kind = std::string(device.software ? "software renderer" : "GPU") +
                             (device.translated ? ", translated" : "") + (device.executes ? "" : ", EXECUTES NOTHING");
    rows.push_back({std::to_string(rows.size()), device.renderer, kind, device.context, "OpenGL " + device.version});
  }
  console::print("{}", align_columns(rows, ""));
}

}  // namespace

int list_command(const std::vector<std::string>& effects, bool as_json) {
  std::vector<SharedEffect> loaded;
  for (const std::string& name : effects.empty() ? std::vector<std::string>{"all"} : effects) {
    std::ranges::copy(resolve_effects(name), std::back_inserter(loaded));
  }
  Json json{{"effects", Json::array()}, {"techniques", Json::array()}, {"suites", Json::array()}};
  TextRows techniques;
  TextRows suites;
  for (const SharedEffect& effect : loaded) json["effects"].push_back(effect_to_json(*effect));
  for (const TechniqueInfo& info : all_techniques()) {
    json["techniques"].push_back(
        {{"name", info.name}, {"family", family_name(info.family)}, {"description", info.description}});
    techniques.push_back({info.name, family_name(info.family), info.description});
  }
  for (const std::string& name : builtin_suite_names()) {
    suites.push_back({name, load_suite(name).description});
    json["suites"].push_back({{"name", name}, {"description", suites.back()[1]}});
  }
  TextRows targets;
  for (const Api& api : all_apis()) {
    std::vector<std::string> needs(api.guaranteed.size());
    std::ranges::transform(api.guaranteed, needs.begin(), need_name);
    json["targets"].push_back({{"name", api.name},
                               {"title", api.title},
                               {"aliases", api.aliases},
                               {"language", api.language},
                               {"guarantees", needs},
                               {"texture_side", api.texture_side}});
    if (api.group_size > 0)
      json["targets"].back().update({{"group_size", api.group_size}, {"storage_block_bytes", api.storage_block_bytes}});
    targets.push_back({api.name, api.title, fmt::format("{}", fmt::join(needs, ", "))});
  }
  if (as_json) {
    console::print("{}\n", dump_json(json, 2));
  } else {
    print_effects(loaded);
    console::print("\nTechniques\n{}\nSuites\n{}", align_columns(techniques, "  "), align_columns(suites, "  "));
    console::print("\nTargets of --for, and what they guarantee\n{}", align_columns(targets, "  "));
  }
  return 0;
}

int devices_command(const DeviceOptions& options) {
  print_devices(Worker(options).survey());
  return 0;
}

int doctor_command(const DeviceOptions& options) {
  console::print("gsbench {}\nSystem: {}\nCPU: {}, {} threads\n", GSBENCH_VERSION, os::system_name(), os::cpu_name(),
                 std::thread::hardware_concurrency());
  for (const char* name :
       {"DISPLAY", "WAYLAND_DISPLAY", "GALLIUM_DRIVER", "LIBGL_ALWAYS_SOFTWARE", "MESA_LOADER_DRIVER_OVERRIDE",
        "MESA_GL_VERSION_OVERRIDE", "MESA_EXTENSION_OVERRIDE", "DRI_PRIME", "__NV_PRIME_RENDER_OFFLOAD",
        "__GLX_VENDOR_LIBRARY_NAME", "__EGL_VENDOR_LIBRARY_FILENAMES", "NVIDIA_DRIVER_CAPABILITIES", "LP_NUM_THREADS",
        "__GL_SHADER_DISK_CACHE", "GSBENCH_BIND_TO_EDIT"}) {
    if (const auto value = os::environment(name)) console::print("Environment: {}={}\n", name, *value);
  }
  Worker worker(options);
  const DeviceSurvey survey = worker.survey();
  console::print("\nDevices\n");
  print_devices(survey);
  for (const std::string& failure : survey.failures) console::print("not usable: {}\n", failure);

  const Json device = device_to_json(worker.device());
  console::print("\n{}GLSL {}; context: {}{}\n", describe_device(device), device["glsl"].get<std::string>(),
                 device["context"].get<std::string>(),
                 device["robust_access"] == true ? ", with robust buffer access" : "");
  if (device["software"] == true)
    console::print("If this machine has a GPU, it was not reached. {}\n", opengl_remedies());
  TextRows limits{{"limit", "here", "guaranteed"}};
  for (const LimitField& field : limit_fields())
    limits.push_back({field.name, device["limits"][field.name].dump(), std::to_string(Limits{}.*field.member)});
  for (const auto& [name, bits] : device["timer_bits"].items())
    limits.push_back({name + " counter bits", bits.dump(), "0"});
  const Json timer = worker.check_timer(true);
  console::print("\n{}\n{}", align_columns(limits, "  "), describe_timer(timer, true));
  if (const std::optional<Balance> balance = worker.check_balance(timer_from_json(timer)))
    console::print("\n{}", describe_balance(*balance, os::terminal_columns()));
  return 0;
}

}  // namespace gsb
