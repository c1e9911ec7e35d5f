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
    entrepot_sources(${name})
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
function(entrepot_database_tests name)
    entrepot_test_program(${name} entrepot_test_support ${ARGN})
    foreach(shard 0 1)
        add_test(NAME ${name}.${shard} COMMAND ${name})
        set_tests_properties(${name}.${shard} PROPERTIES
            ENVIRONMENT "GTEST_TOTAL_SHARDS=2;GTEST_SHARD_INDEX=${shard}" LABELS database COST 60 TIMEOUT 1200)
    endforeach()
endfunction()

file(GLOB suites CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(suite ${suites})
    get_filename_component(folder ${suite} DIRECTORY)
    add_subdirectory(${folder})
endforeach()
