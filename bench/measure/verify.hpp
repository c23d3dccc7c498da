// Checks that every case draws the same thing, with the very programs and buffers that will be timed.
#pragma once

#include "bench/measure/case.hpp"
#include "impl/base/files.hpp"

namespace gsb {

/// Rejects the cases that do not emit what the effect asks for, draw nothing, or differ from the first sound case.
/// A mismatch's pictures are saved as `picture_stem`-TECHNIQUE-{expected,actual,difference}.png, with a
/// number after TECHNIQUE if a file of the user's has such a name.
/// Returns the reference picture, which is empty if no case is sound.
Image verify_cases(Scene& scene, std::vector<Case>& cases, const fs::path& picture_stem, const BusyListener& busy);

/// Those in `folder` that verify_cases has saved, and that are unchanged.
std::vector<fs::path> mismatch_pictures_in(const fs::path& folder);

/// For cases that passed verify_cases in another process and were built anew: compares their pictures alone, if
/// there are two.
void verify_again(Scene& scene, std::vector<Case>& cases, const fs::path& picture_stem, const BusyListener& busy);

/// Counts what a frame does, for the report. Returns the primitives; the other statistics need not be exact.
uint64_t draw_counted(const Scene& scene, const Technique& technique, CaseResult& result);

/// Whether the picture changes when a tie in depth goes the other way.
bool depth_ties_show(const Scene& scene, const Technique& technique);

}  // namespace gsb
