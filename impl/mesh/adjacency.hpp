// The indices of primitives with their neighbours, as a geometry shader with adjacency takes them.
#pragma once

#include "impl/mesh/mesh.hpp"

namespace gsb {

/// Neighbours are found by position. At an open edge or the end of a polyline, the primitive's own vertex stands in.
std::vector<uint32_t> adjacency_indices(MeshView mesh, bool lines);

}  // namespace gsb
