// A draw call as an application issues it, with its vertex and index bytes. It stands in place of a mesh.
#pragma once

#include <map>
#include <vector>

#include "impl/effect/expansion.hpp"
#include "impl/effect/vertex_format.hpp"

namespace gsb {

/// How a run of vertices makes primitives.
struct Assembly {
  const char* name;
  uint32_t mode;  // OpenGL's
  Topology topology;
  bool adjacency;
  uint32_t least;  // vertices, for the first primitive
  uint32_t step;   // and for each further one
  bool closes = false;

  [[nodiscard]] uint64_t primitives_in(uint64_t run) const {
    return run < least ? 0 : (run - least) / step + (closes ? 2 : 1);
  }
  [[nodiscard]] bool is_list() const { return least == step; }
};

const std::vector<Assembly>& all_assemblies();

struct Draw {
  struct Stream {
    std::string bytes;
    uint32_t stride = 0;
    uint32_t divisor = 0;    // 0 if it has an item for each vertex
    uint32_t starts_at = 0;  // the number of its first item: those before it are not kept
  };
  /// An attribute, or a column of one that is a matrix.
  struct Column {
    size_t stream = 0;
    VertexFormat format;
    uint32_t offset = 0;
  };

  Assembly assembly{};
  uint32_t count = 0;        // of vertices, or of indices
  std::string indices;       // none for a draw of arrays
  uint32_t index_bytes = 0;  // of each
  std::optional<uint32_t> restart;
  int32_t base_vertex = 0;  // without indices, the first vertex
  uint32_t instances = 1;
  uint32_t base_instance = 0;
  std::vector<Stream> streams;
  std::map<std::pair<std::string, uint32_t>, Column> columns;  // by the attribute and the column's number

  // These follow from the above: see survey().
  uint64_t primitives = 0;  // of one instance
  int64_t lowest = 0;       // of the vertex numbers that it uses
  uint64_t vertices = 0;    // from that to the highest

  void survey();
  [[nodiscard]] uint32_t index(size_t i) const;
  /// The `count` that gives an instance's first primitives.
  [[nodiscard]] uint32_t count_for(uint64_t wanted) const;
  /// The most primitives, up to `wanted`, that a shorter call can draw: whole instances, or a part of the first.
  [[nodiscard]] uint64_t shortened(uint64_t wanted) const;
  /// The item of a stream that the n-th vertex from `lowest` takes, or the n-th instance.
  [[nodiscard]] int64_t item(const Stream& stream, uint64_t n) const;
  /// Null if no stream has it.
  [[nodiscard]] const Column* column_of(const Field& attribute) const;

  [[nodiscard]] bool is_instanced() const;
  /// Whether its primitives are anything but its vertices in order.
  [[nodiscard]] bool needs_indices() const { return !indices.empty() || !assembly.is_list(); }
  [[nodiscard]] uint64_t bytes() const;
};

}  // namespace gsb
