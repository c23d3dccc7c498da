// The HLSL that takes the place of a pass's geometry stage.
#pragma once

#include "bench/export/unity/forms.hpp"

namespace gsb::unity {

constexpr const char* vertex_entry = "GsbVertex";
constexpr const char* kernel_entry = "GsbMain";
constexpr const char* rival_entry = "GsbRival";
constexpr uint32_t kernel_threads = 64;  // the script's GroupSize

/// Of rewrite.studies[number]: what goes at the end of its program.
std::string vertex_stage(const Rewrite& rewrite, size_t number);

/// What follows the main pass's code in the .compute.
std::string kernel(const Rewrite& rewrite);

/// A geometry function for the proof, which emits a point for each slot: the one that the vertex stage would give.
std::string rival_stage(const Rewrite& rewrite, size_t number, const Variant& variant);

/// How many float4 that writes for each vertex.
uint32_t stored_vectors(const Rewrite& rewrite);

/// The mesh's attributes that some pass reads, by their semantics. Throws InputError for one that no mesh has.
std::vector<std::string> attributes_read(const std::vector<PassStudy>& studies);

}  // namespace gsb::unity
