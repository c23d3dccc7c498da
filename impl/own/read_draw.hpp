// A manifest's "draw".
#pragma once

#include "impl/own/data_files.hpp"

namespace gsb {

/// Sets the effect's draw, and gives its inputs an entry for each attribute of a stream. It has been checked that the
/// draw reads nothing beyond its bytes. Throws InputError.
void read_draw(const JsonNode& node, DataFiles& files, Effect& effect);

/// Once the effect has the geometry shader's input and its parameters.
void fit_to_draw(const JsonNode& root, Effect& effect);

}  // namespace gsb
