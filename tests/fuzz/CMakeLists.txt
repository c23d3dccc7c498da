add_executable(gsbench-fuzz target.cpp parsers.cpp)
target_compile_definitions(gsbench-fuzz PRIVATE GSBENCH_CORPUS="${CMAKE_CURRENT_SOURCE_DIR}/corpus")
target_link_libraries(gsbench-fuzz PRIVATE gsbench_harness)
target_link_options(gsbench-fuzz PRIVATE -fsanitize=fuzzer)
