// What a sampler's declaration says of its state: by its name in Unity, and by its block in an effect file.
#pragma once

#include <functional>

#include "impl/compiler/front/source.hpp"
#include "impl/compiler/hlsl/unit.hpp"
#include "impl/effect/authors_api.hpp"

namespace gsb::compiler::hlsl {

/// Gives the uniform for a texture that is read through that sampler, or through none if that is empty. It has the
/// texture's name unless the sampler has another state than the texture's own.
/// Throws InputError, with the sampler's line, if its state cannot be told.
using NamePair = std::function<std::string(const std::string& texture, const std::string& sampler)>;

/// Each pair that is named is added to `named`, unless that is null. The arguments must outlive the result.
NamePair pair_namer(const Unit& unit, const Source& source, SampledTextures* named);

}  // namespace gsb::compiler::hlsl
