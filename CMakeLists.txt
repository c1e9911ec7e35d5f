cmake_minimum_required(VERSION 3.25)
project(entrepot VERSION 0.1.0 DESCRIPTION "Plans sites, flows and stock together" LANGUAGES C CXX)

option(ENTREPOT_WERROR "Treat compiler warnings as errors" OFF)
option(ENTREPOT_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(ENTREPOT_TESTS "Build the tests, if GoogleTest and RapidCheck are installed" ON)
option(ENTREPOT_SANITIZED_TESTS "Also run the tests of the solver and the file readers under those sanitizers" OFF)
option(ENTREPOT_BENCH "Build the benchmark's peers, which need Bonmin" OFF)

include(cmake/compiler.cmake)
include(cmake/embed.cmake)
include(cmake/sources.cmake)

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(fmt REQUIRED)

entrepot_headers(entrepot_common_headers)
add_subdirectory(support)
add_subdirectory(model)
add_subdirectory(solver)
add_subdirectory(etl)
add_subdirectory(cli)
add_subdirectory(packaging)

if(ENTREPOT_BENCH AND EXISTS ${PROJECT_SOURCE_DIR}/bench/CMakeLists.txt)
    add_subdirectory(bench)
endif()

if(ENTREPOT_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
