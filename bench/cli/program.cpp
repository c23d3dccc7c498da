#include <spdlog/spdlog.h>

#include "bench/cli/commands.hpp"
#include "bench/cli/log.hpp"
#include "bench/cli/parser.hpp"
#include "bench/run/record.hpp"
#include "bench/run/worker.hpp"
#include "impl/base/console.hpp"
#include "impl/compiler/process.hpp"
#include "impl/mesh/import.hpp"

#ifndef GSBENCH_VIEWER
int gsb::view_command(const RunOptions& /*options*/) {
  throw InputError("this gsbench was built without the viewer; configure it with -DGSBENCH_VIEWER=ON");
}
#endif

namespace {

int run_guarded(const std::vector<std::string>& arguments) {
  const auto report = [](const std::exception& error, int status) {
    spdlog::error("{}", error.what());
    return status;
  };
  try {
    gsb::start_logging();
    if (arguments == std::vector<std::string>{"internal-worker"}) return gsb::serve_worker();
    if (arguments == std::vector<std::string>{"internal-import"}) return gsb::serve_mesh_import();
    if (arguments == std::vector<std::string>{"internal-compile"}) return gsb::compiler::serve_compiler();
    const int status = gsb::run_command_line(arguments);
    gsb::console::require_all_written();
    return status;
  } catch (const gsb::Interrupted&) {
    return 130;
  } catch (const gsb::InputError& error) {
    return report(error, 2);
  } catch (const gsb::fs::filesystem_error& error) {
    return report(error, 2);
  } catch (const gsb::NoOpenGl& error) {
    return report(error, 3);
  } catch (const std::exception& error) {
    return report(error, 1);
  }
}

}  // namespace

int gsb::run_program(int argc, char** argv) {
  os::make_failed_writes_errors();
  const std::vector<std::string> arguments = os::arguments(argc, argv);
  if (!arguments.empty() || !os::owns_console()) return run_guarded(arguments);
  // A double click.
  std::error_code ignored;
  const int status = run_guarded({"run"});
  console::print("\nReports are in {}\nPress Enter to close this window.\n",
                 to_text(fs::absolute(results_folder(), ignored)));
  std::getchar();
  return status;
}
