// The ways in which a pass can run its geometry function without a geometry stage.
#pragma once

#include "bench/export/unity/pass_study.hpp"

namespace gsb::unity {

struct PassForm {
  enum Kind {
    InPlace,  // each of the mesh's vertices, with no script
    Copies,   // the mesh's vertices, once or several times over
    Fixed,    // the same corners for each primitive, under static indices
    General,  // room for all that could be emitted, as a list of primitives
  };
  Kind kind = General;
  Topology output = Topology::Triangles;
  uint32_t invocations = 1;
  uint32_t stride = 0;  // the stream's slots for each invocation
  uint32_t limit = 0;   // of its calls, where they may be more than it may emit
  uint32_t corners = 0;
  uint32_t copies = 0;
  std::vector<uint32_t> pattern{};
  std::vector<uint32_t> calls{};  // these two as in Emissions
  std::vector<uint32_t> reads{};
  uint32_t turn = 0;  // if a vertex runs only one turn of a loop: what each appends, and how many there are
  uint32_t turns = 0;
  bool is_computed = false;
  size_t draw = 0;  // among the script's, from 1

  [[nodiscard]] bool draws_as(const PassForm& other) const {
    return std::tie(output, corners, copies, pattern) ==
           std::tie(other.output, other.corners, other.copies, other.pattern);
  }
  /// For a reader.
  [[nodiscard]] std::string words() const;
};

/// The best first. Only the last needs no proof. Throws InputError for what Unity has no vertex shader for.
std::vector<PassForm> forms_for(const PassStudy& study, bool is_computed);

/// A geometry function's one counted loop that appends.
struct AppendingLoop {
  std::string stream;
  size_t start_end = 0;             // the ; after the counter's first value
  size_t body_end = 0;              // its }
  size_t first = 0;                 // its `for`, or the attribute before that
  std::vector<TokenRange> carried;  // statements such as `sum += step;`, which the turns that are skipped must run too
  uint32_t within = 0;              // how many Appends are written in it
  uint32_t outside = 0;
  bool has_exits = false;  // besides its own test
};

/// `name` is the token of the function's name where it is defined.
std::optional<AppendingLoop> appending_loop(const TokenText& text, size_t name);

/// All that is decided, from which the files are written.
struct Rewrite {
  const UnityEngine& main;
  std::vector<PassStudy> studies{};
  std::vector<PassForm> forms{};          // one for each
  std::vector<std::string> attributes{};  // by semantic, in the order of the script's buffer

  /// The script's, in its order.
  [[nodiscard]] std::vector<const PassForm*> draws() const;
  /// Whether some pass still draws the mesh itself.
  [[nodiscard]] bool keeps_renderer() const;
  void number_draws();
};

}  // namespace gsb::unity
