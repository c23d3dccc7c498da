// How much memory the GPU can take without paging.
#pragma once

#include <cstdint>

namespace gsb {

/// The bytes that the driver says are free just now, or 0 if it does not tell. For a GPU that has no memory of its own,
/// that includes what it may take of the system's.
uint64_t free_video_memory();

/// What can be taken of that before a driver may begin to page.
constexpr uint64_t safe_share_of(uint64_t free_bytes) { return free_bytes / 4 * 3; }

}  // namespace gsb
