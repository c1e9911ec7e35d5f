find_package(GTest QUIET)
find_package(rapidcheck QUIET)
if(NOT GTest_FOUND OR NOT rapidcheck_FOUND)
    message(STATUS "Tests are left out: GoogleTest or RapidCheck is missing. scripts/test installs them.")
    return()
endif()
include(GoogleTest)

# Test code is not worth optimising, and builds in half the time without.
add_compile_options(-O0)
entrepot_headers(entrepot_test_headers <gmock/gmock.h> <gtest/gtest.h>)
target_link_libraries(entrepot_test_headers PRIVATE GTest::gmock)

function(entrepot_test_program name)
    add_executable(${name})
    entrepot_sources(${name} GROUPS ".*")
    target_precompile_headers(${name} REUSE_FROM entrepot_test_headers)
    target_link_libraries(${name} PRIVATE ${ARGN} fmt::fmt GTest::gtest_main GTest::gmock)
    target_compile_definitions(${name} PRIVATE ENTREPOT_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
endfunction()

# A test program from every source below the calling folder. The other arguments are libraries.
function(entrepot_tests name)
    entrepot_test_program(${name} ${ARGN})
    gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 600)
endfunction()

# The same for tests that use tests/support. ctest runs the program in two halves, and not case by case, so that the
# cases share a server. They have the label "database".
#     MAY_SKIP patterns...   cases that may call GTEST_SKIP, which ctest runs one by one so that it can show the skip
# A skip in any other case fails its half, where it would otherwise go unseen.
function(entrepot_database_tests name)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "" MAY_SKIP)
    entrepot_test_program(${name} entrepot_test_support ${arg_UNPARSED_ARGUMENTS})
    list(JOIN arg_MAY_SKIP : may_skip)
    foreach(shard 0 1)
        add_test(NAME ${name}.${shard} COMMAND ${name} --gtest_filter=*-${may_skip})
        set_tests_properties(${name}.${shard} PROPERTIES
            ENVIRONMENT "GTEST_TOTAL_SHARDS=2;GTEST_SHARD_INDEX=${shard}" LABELS database COST 60 TIMEOUT 1200
            FAIL_REGULAR_EXPRESSION "\\[  SKIPPED \\]")
    endforeach()
    if(may_skip)
        gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST TEST_FILTER ${may_skip}
            PROPERTIES LABELS database TIMEOUT 1200)
    endif()
endfunction()

# Stands in for a suite that this build does not run, so that ctest lists it as skipped.
function(entrepot_skipped_tests name reason)
    add_test(NAME ${name} COMMAND ${CMAKE_COMMAND} -E echo "Skipped: ${reason}")
    set_tests_properties(${name} PROPERTIES SKIP_REGULAR_EXPRESSION Skipped)
endfunction()

file(GLOB suites CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(suite ${suites})
    get_filename_component(folder ${suite} DIRECTORY)
    add_subdirectory(${folder})
endforeach()

include(sanitized.cmake)
