add_executable(gsbench-fuzz target.cpp parsers.cpp)
target_link_libraries(gsbench-fuzz PRIVATE gsbench_harness)
target_link_options(gsbench-fuzz PRIVATE -fsanitize=fuzzer)
