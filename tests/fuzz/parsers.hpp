// Feeds arbitrary bytes to each parser written here. The seeded property tests and libFuzzer share these.
#pragma once

#include <map>
#include <string>
#include <string_view>

namespace gsb::fuzz {

/// Returns whether the bytes were accepted. Throws std::logic_error when what was accepted breaks a promise; any
/// other exception that gets out is a fault too.
using Parser = bool (*)(std::string_view bytes);

const std::map<std::string, Parser>& parsers();

}  // namespace gsb::fuzz
