#include "bench/cli/parser.hpp"

#include <algorithm>

#include <spdlog/spdlog.h>

#include <CLI/CLI.hpp>
#include <sstream>

#include "bench/cli/commands.hpp"
#include "impl/base/allowed.hpp"
#include "impl/base/bounds.hpp"
#include "impl/base/console.hpp"
#include "impl/base/text.hpp"
#include "impl/gl/apis.hpp"
#include "impl/os/os.hpp"

namespace gsb {
namespace {

// Unlike CLI11's own conversions, this refuses NaN, takes no "010" for octal, and ignores the locale.
template <class T>
CLI::Option* add_number(CLI::App& app, const std::string& names, T& target, double min, double max,
                        const std::string& help) {
  const auto assign = [&target, names, min, max](const std::string& text) {
    using Number = std::remove_reference_t<decltype(*std::optional(target))>;
    const double value = parse_number(text).value_or(NAN);
    if (!(value >= min && value <= max) || (std::is_integral_v<Number> && value != std::floor(value))) {
      throw InputError("{} {}: expected a {}number from {} to {}", split(names, ',')[0], text,
                       std::is_integral_v<Number> ? "whole " : "", min, max);
    }
    target = static_cast<Number>(value);
  };
  return app.add_option_function<std::string>(names, assign, help)->type_name("N");
}

// Repeatable, with one value each time. An empty one would silently mean "none given".
CLI::Option* add_list(CLI::App& app, const std::string& name, std::vector<std::string>& target,
                      const std::string& help) {
  const auto not_empty = [](const std::string& text) { return text.empty() ? "the value is empty" : ""; };
  return app.add_option(name, target, help)->allow_extra_args(false)->check(not_empty);
}

// Names between commas; but a folder may have a comma in its own name.
CLI::Option* add_names(CLI::App& app, const std::string& name, std::vector<std::string>& target,
                       const std::string& help) {
  const auto assign = [&target](const std::vector<std::string>& values) {
    for (const std::string& value : values) {
      std::error_code ignored;
      std::ranges::copy(fs::is_directory(to_path(value), ignored) ? std::vector{value} : split(value, ','),
                        std::back_inserter(target));
    }
  };
  return app.add_option_function<std::vector<std::string>>(name, assign, help)
      ->allow_extra_args(false)
      ->type_name("A,B");
}

void add_allow_option(CLI::App& app) {
  app.add_option_function<std::vector<std::string>>("--allow", allow_folders,
                                                    "A folder that an effect or a mesh may read, besides its own")
      ->allow_extra_args(false)
      ->type_name("DIR");
}

void add_device_options(CLI::App& app, DeviceOptions& options) {
  app.add_option("--device", options.context.device, "A number from `gsbench devices`, or part of a name")
      ->type_name("N|TEXT");
  app.add_option("--context", options.context.api, "Headless EGL, or a hidden GLFW window")
      ->check(CLI::IsMember({"egl", "glfw"}));
  add_names(app, "--limit", options.limits, "Lower the device's limits: guaranteed, or NAME=N as `doctor` lists them");
  app.add_flag("--debug", options.context.debug,
               "Use a debug context, fail on its errors, and log what the driver prints");
}

void add_timer_option(CLI::App& app, DeviceOptions& options) {
  app.add_option("--timer", options.timer, "How to time; auto takes the first query method that matches the wall clock")
      ->check(CLI::IsMember({"auto", "elapsed", "timestamp", "wall"}));
}

void add_force_option(CLI::App& app, bool& force) {
  app.add_flag("--force", force, "Replace a file that gsbench would otherwise leave alone, but never an input");
}

CLI::App& add_case_command(CLI::App& parent, const char* name, const char* help, RunOptions& options) {
  CLI::App& app = *parent.add_subcommand(name, help);
  Selection& selection = options.selection;
  add_names(app, "--effect", selection.effects, "Built-in names, all, or the folder of your own effect");
  add_allow_option(app);
  add_names(app, "--technique", selection.techniques,
            "Names or all; the first is the baseline, and a repeat is an A/A control");
  add_list(app, "--set", selection.sets, "A parameter's values: 5, 1,2,4, 1k:1M:x10 or 0:1:+0.25")
      ->type_name("NAME=VALUES");
  add_list(app, "--mesh", selection.meshes,
           "OBJ, PLY, STL, OFF, glTF, GLB, FBX, Collada or 3MF, in place of the generated input")
      ->type_name("FILE");
  add_number(app, "--repeat", selection.repeats, 1, bounds::input_primitives,
             "Draw the mesh this many times over (by default once, unless that does not load the device)");
  app.add_option("--texture", selection.texture, "A picture in place of the generated texture")->type_name("FILE");
  add_names(app, "--size", selection.sizes, "The render target (512x512)")->type_name("WxH");
  add_number(app, "--seed", selection.seed, 0, 9e15, "Seeds the generated input and the order of the rounds (1)");
  app.add_option("--max-memory", options.max_memory_bytes,
                 "GPU memory for one workload, as 512M or 8G (3/4 of what the driver says is free, or else 2G)")
      ->transform(CLI::AsSizeValue(false).description(""))
      ->check([](const std::string& text) { return text == "0" ? "the budget is nothing" : ""; })
      ->type_name("SIZE");
  app.add_option_function<std::string>(
         "--for", [&options](const std::string& api) { options.device.limits.push_back("for=" + find_api(api).name); },
         "Keep to the forms that gl33, gl41, webgl2, es31, webgpu, metal, d3d11 or vulkan guarantees")
      ->type_name("TARGET");
  add_device_options(app, options.device);
  return app;
}

CLI::App& add_plan_command(CLI::App& parent, const char* name, const char* help, RunOptions& options) {
  CLI::App& app = add_case_command(parent, name, help, options);
  app.add_option("--suite", options.selection.suite, "quick (the default with no --effect), standard, full, or a file")
      ->type_name("NAME|FILE");
  app.add_option("-o,--output", options.output, "The report; - is standard output")->type_name("FILE");
  app.add_flag("--geometry-only", options.selection.geometry_only,
               "Shade one pixel of the target, which takes fill cost out");
  add_number(app, "--fit-ms", options.selection.fit_ms, 0.001, 1e5,
             "Choose three input sizes, the largest with frames of about this long; or repeat the mesh until then");
  app.add_option("--sizes-from", options.sizes_from, "Take the input sizes that an earlier run chose")
      ->type_name("REPORT");
  app.add_flag("-v,--verbose", options.verbose, "Print the table of every workload, for a suite too");
  app.add_flag("--resume", options.resume, "Go on with an unfinished report of the same command");
  add_force_option(app, options.force);
  app.add_flag("--dry-run", options.dry_run, "List the workloads and the longest the run may take");
  add_number(app, "--max-frame-ms", options.overrides.max_frame_ms, 0.001, 1e7,
             "Skip sizes predicted to take longer a frame (500 on a GPU)");
  add_number(app, "--timeout", options.device.timeout_s, 0.1, 1e6,
             "Seconds of silence after which the driver counts as hung (60)");
  app.add_option("--benchmark_filter", options.selection.filter,
                 "Only the cases whose effect/technique/name:value/... matches")
      ->type_name("REGEX");
  app.add_flag("--benchmark_list_tests", options.list_cases, "List the cases' names");
  return app;
}

void add_sampling_options(CLI::App& app, RunOptions& options) {
  add_number(app, "--rounds,--benchmark_repetitions", options.overrides.rounds, 1, bounds::rounds,
             "Exactly this many rounds");
  add_number(app, "--precision", options.overrides.precision_percent, 0.01, 100,
             "Sample until speed-ups are known to this many percent (2)");
  add_number(app, "--max-time", options.overrides.max_time_s, 0.001, 86400,
             "...or for this many seconds a workload (5)");
  add_number(app, "--total-time", options.overrides.total_time_s, 0.001, 1e7,
             "Seconds for the whole run, spent where the advice is still open");
  add_number(app, "--worth", options.overrides.worth_percent, 0, 1000,
             "The gain that is worth a port, in percent (10)");
  add_number(app, "--allowance", options.allowance_percent, 0, 100,
             "Percent added to intervals, for what differs between runs and not within one (2)");
  add_timer_option(app, options.device);
  app.add_flag("--no-page", options.no_page, "Do not have gsbench-chart draw the report's page");
  app.add_option("--benchmark_out", options.benchmark_out, "Also write Google Benchmark's JSON")->type_name("FILE");
  app.add_option("--benchmark_out_format", "Only json")->check(CLI::IsMember({"json"}));
}

CLI::App& add_new_command(CLI::App& parent, std::string& folder, Handed& handed, DeviceOptions& device) {
  CLI::App& app =
      *parent.add_subcommand("new", "Write a working effect to start from, or one made of your own shaders");
  app.footer("A file, a macro or a prefix is for one stage alone after vertex:, geometry: or fragment:");
  app.add_option("DIR", folder, "A new folder")->required();
  CLI::Option* from = app.add_option("--from", handed.files,
                                     "Your shaders: GLSL, SPIR-V, HLSL, an .fx or Unity's .shader; or RenderDoc's .rdc")
                          ->type_name("FILE");
  add_list(app, "-D,--define", handed.defines, "A macro that your engine defines")
      ->type_name("NAME[=VALUE]")
      ->needs(from);
  add_list(app, "-I,--include", handed.include_folders, "A folder in which to look for included files")
      ->type_name("DIR")
      ->needs(from);
  add_list(app, "--prefix", handed.prefixes, "A file that your engine puts in front")->type_name("FILE")->needs(from);
  add_list(app, "--entry", handed.entries, "A stage's function, if not main")->type_name("STAGE:NAME")->needs(from);
  add_list(app, "--section", handed.sections, "One of a file's sections for that stage")
      ->type_name("STAGE:NAME")
      ->needs(from);
  app.add_option("--pass", handed.pass, "The pass of a .shader or an .fx, by name or number")
      ->type_name("NAME")
      ->needs(from);
  add_names(app, "--draw", handed.draws, "A capture's draws, by event, or all (the one that emits most)")
      ->type_name("EVENT,...")
      ->needs(from);
  app.add_flag("--write-hlsl", handed.writes_hlsl, "Write only each stage's whole HLSL, for DXC")->needs(from);
  add_device_options(app, device);
  return app;
}

CLI::App& add_compare_command(CLI::App& parent, CompareOptions& options) {
  CLI::App& app = *parent.add_subcommand("compare", "Show what changed between two reports; exit 1 on a regression");
  app.add_option("OLD", options.before, "The earlier report")->required();
  app.add_option("NEW", options.after, "The later report")->required();
  add_number(app, "--threshold", options.threshold_percent, 0, 1e4, "The slow-down that counts, in percent (10)");
  app.add_flag("--absolute", options.absolute, "Judge raw times, not each technique against the others");
  app.add_option("--format", options.format, "Of the output (text)")
      ->check(CLI::IsMember({"text", "markdown", "json"}));
  app.add_option("-o,--output", options.output, "Write to a file")->type_name("FILE");
  add_force_option(app, options.force);
  return app;
}

// CLI11 takes the next argument for the value of "--name=", and even another option for that of "--name".
std::vector<std::string> without_empty_values(const std::vector<std::string>& arguments, const CLI::App& app) {
  const std::vector<const CLI::App*> commands =
      app.get_subcommands([&](const CLI::App* each) { return !arguments.empty() && each->get_name() == arguments[0]; });
  const auto option = [&](const std::string& word) {
    return commands.empty() || !word.starts_with('-')
               ? nullptr
               : commands[0]->get_option_no_throw(word.substr(0, word.find('=')));
  };
  std::vector<std::string> kept;
  for (size_t i = 0; i < arguments.size(); ++i) {
    const std::string& word = arguments[i];
    if (word == "--benchmark_filter=" || word == "--benchmark_out=")
      continue;  // as in Google Benchmark: all cases; no file
    const CLI::Option* named = option(word);
    const size_t equals = word.find('=');
    const bool lacks_value = equals == std::string::npos
                                 ? i + 1 < arguments.size() && option(arguments[i + 1]) != nullptr
                                 : equals + 1 == word.size();
    if (named != nullptr && named->get_items_expected_max() > 0 && lacks_value)
      throw InputError("{} needs a value", word.substr(0, equals));
    kept.push_back(word);
  }
  return kept;
}

}  // namespace

int run_command_line(const std::vector<std::string>& arguments) {
  CLI::App app("Measures geometry shaders against compute, instancing and vertex pulling on your GPU.", "gsbench");
  app.set_version_flag("--version", "gsbench " GSBENCH_VERSION);
  app.footer(
      "Exit status: 0 done, 1 a case failed or regressed, 2 bad usage or input, 3 no usable OpenGL, 130 interrupted.");
  app.require_subcommand(0, 1);
  RunOptions options;
  options.arguments = arguments;
  CompareOptions compare;
  bool as_json = false;
  std::string folder;
  Handed handed;

  std::map<const CLI::App*, std::function<int()>> actions;
  const auto action = [&](CLI::App& command, std::function<int()> run) -> CLI::App& {
    actions[&command] = std::move(run);
    return command;
  };
  const auto run = [&](bool verify_only) {
    os::catch_interrupts();
    options.verify_only = verify_only;
    return run_plan(options);
  };
  add_sampling_options(
      action(add_plan_command(app, "run", "Verify, measure, print a table and write a report", options),
             [&] { return run(false); }),
      options);
  action(add_plan_command(app, "verify", "Only check that all techniques draw the same", options),
         [&] { return run(true); });
  CLI::App& list =
      action(*app.add_subcommand("list", "List effects with their parameters, techniques, suites and targets"),
             [&] { return list_command(options.selection.effects, as_json); });
  list.add_flag("--json", as_json, "As JSON");
  add_names(list, "--effect", options.selection.effects, "Only these, or your own");
  add_allow_option(list);
  add_device_options(action(*app.add_subcommand("devices", "List the usable devices"),
                            [&] { return devices_command(options.device); }),
                     options.device);
  CLI::App& doctor = action(*app.add_subcommand("doctor", "Show a device's limits and timer check, for a bug report"),
                            [&] { return doctor_command(options.device); });
  add_device_options(doctor, options.device);
  add_timer_option(doctor, options.device);
  const auto writes_one_case = [&](const char* name, const char* help, const char* output,
                                   int (*command)(const RunOptions&)) -> CLI::App& {
    CLI::App& added =
        action(add_case_command(app, name, help, options), [&options, command] { return command(options); });
    added.add_option("-o,--output", options.output, "Where to write")->type_name(output)->required();
    add_force_option(added, options.force);
    added.get_option("--effect")->required();
    return added;
  };
  writes_one_case("render", "Write one case's picture", "FILE.png", render_command);
  writes_one_case("export", "Write the primitives that one case emits on the GPU", "FILE.obj", export_command);
  writes_one_case("shaders", "Write one case's shaders, with the buffers and the calls that draw it", "DIR",
                  shaders_command)
      .add_option("--language", options.language, "By default that of --for, or else glsl")
      ->check(CLI::IsMember({"glsl", "essl", "vulkan", "hlsl", "msl", "unity"}));
  action(add_case_command(app, "view", "Show a case live in a window", options), [&] { return view_command(options); });
  add_force_option(action(add_new_command(app, folder, handed, options.device),
                          [&] { return new_command(folder, handed, options.device, options.force); }),
                   options.force);
  CLI::App& extension =
      action(*app.add_subcommand("renderdoc-extension", "Install the extension that exports a draw from RenderDoc"),
             [&] { return extension_command(folder, options.force); });
  extension.add_option("DIR", folder, "RenderDoc's folder for extensions, if not the usual one");
  add_force_option(extension, options.force);
  action(add_compare_command(app, compare), [&] { return compare_command(compare); });

  std::vector<std::string> commands;
  for (const CLI::App* command : app.get_subcommands({})) commands.push_back(command->get_name());
  if (!arguments.empty() && !arguments[0].starts_with('-') && std::ranges::count(commands, arguments[0]) == 0) {
    throw InputError("{}", unknown_name("command", arguments[0], commands));
  }
  try {
    const std::vector<std::string> kept = without_empty_values(arguments, app);
    app.parse(std::vector<std::string>(kept.rbegin(), kept.rend()));
  } catch (const CLI::ParseError& error) {
    std::ostringstream help;
    std::ostringstream complaint;
    const int status = app.exit(error, help, complaint);
    console::write_error(complaint.str());
    console::write(help.str());
    return status == 0 ? 0 : 2;
  }
  if (app.get_subcommands().empty()) {
    fmt::print(stderr, "{}", app.help());
    return 2;
  }
  if (options.device.context.debug) spdlog::set_level(spdlog::level::debug);
  return actions.at(app.get_subcommands()[0])();
}

}  // namespace gsb
