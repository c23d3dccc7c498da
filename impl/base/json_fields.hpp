// Turns a struct into JSON and back, for messages between processes.
#pragma once

#include <nlohmann/json.hpp>

#include "impl/base/json.hpp"

// nlohmann's own macro of this kind serves only unordered JSON before version 3.12.
#define GSB_JSON_FIELDS(Type, ...)                                             \
  inline void to_json(Json& nlohmann_json_j, const Type& nlohmann_json_t) {    \
    NLOHMANN_JSON_EXPAND(NLOHMANN_JSON_PASTE(NLOHMANN_JSON_TO, __VA_ARGS__))   \
  }                                                                            \
  inline void from_json(const Json& nlohmann_json_j, Type& nlohmann_json_t) {  \
    NLOHMANN_JSON_EXPAND(NLOHMANN_JSON_PASTE(NLOHMANN_JSON_FROM, __VA_ARGS__)) \
  }
