// Keeps the folders above a user's files out of a report, since they may name the user or their project.
#pragma once

#include "bench/report/result.hpp"
#include "impl/effect/effect.hpp"

namespace gsb {

/// "./NAME", for a command line's value that is a path; any other value stays as it is.
std::string public_path(std::string path);

/// `text` with the working folder and any home folder taken out of the paths in it.
std::string without_private_paths(std::string text);

/// The same for all its messages, in which the effect's files are then named from the effect's folder.
void remove_private_paths(WorkloadResult& workload, const Effect& effect);

}  // namespace gsb
