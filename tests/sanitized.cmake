# Runs the tests of the solver and the file readers again, under AddressSanitizer and
# UndefinedBehaviorSanitizer. To keep that cheap, only the code under test is compiled a second time. Its objects come
# first on the link line, and the tests' own objects and the ordinary libraries supply the rest.
if(ENTREPOT_SANITIZE)
    return()
elseif(NOT ENTREPOT_SANITIZED_TESTS)
    entrepot_skipped_tests(sanitized_tests "they need -DENTREPOT_SANITIZED_TESTS=ON")
    return()
endif()

# Some of the solver's tests are too slow with no optimisation, and -O1 takes much longer to compile.
# The ordinary build gives the warnings.
set(sanitized_options ${ENTREPOT_SANITIZER_OPTIONS} -Og -g1 -UNDEBUG -D_GLIBCXX_ASSERTIONS -w)
entrepot_headers(entrepot_sanitized_headers)
target_compile_options(entrepot_sanitized_headers PRIVATE ${sanitized_options})

# Compiles those of a layer's sources that match a pattern.
function(entrepot_sanitized_layer layer pattern)
    get_target_property(sources entrepot_${layer} SOURCES)
    list(FILTER sources INCLUDE REGEX ${pattern})
    add_library(sanitized_${layer} OBJECT ${sources})
    target_compile_options(sanitized_${layer} PRIVATE
        $<TARGET_PROPERTY:entrepot_${layer},COMPILE_OPTIONS> ${sanitized_options})
    target_precompile_headers(sanitized_${layer} REUSE_FROM entrepot_sanitized_headers)
    target_link_libraries(sanitized_${layer} PRIVATE fmt::fmt)
    target_include_directories(sanitized_${layer} PRIVATE $<TARGET_PROPERTY:entrepot_${layer},INCLUDE_DIRECTORIES>)
    target_compile_definitions(sanitized_${layer} PRIVATE $<TARGET_PROPERTY:entrepot_${layer},COMPILE_DEFINITIONS>)
endfunction()

# Links a suite with sanitized LAYERS, and runs all its cases but those that match EXCEPT. The sweeps over random
# networks fork for each, which is slow under AddressSanitizer, so they get a twentieth of their seeds.
function(entrepot_sanitized_tests suite)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" EXCEPT LAYERS)
    list(TRANSFORM arg_LAYERS REPLACE ".+" "$<TARGET_OBJECTS:sanitized_\\0>")
    add_executable(sanitized_${suite} ${arg_LAYERS} $<TARGET_OBJECTS:${suite}>)
    get_target_property(libraries ${suite} LINK_LIBRARIES)
    target_link_libraries(sanitized_${suite} PRIVATE ${libraries})
    target_link_options(sanitized_${suite} PRIVATE ${ENTREPOT_SANITIZER_OPTIONS})
    # The solvers allocate so often that a stack trace for each allocation would double the time.
    gtest_discover_tests(sanitized_${suite} DISCOVERY_MODE PRE_TEST TEST_PREFIX sanitized. TEST_FILTER *-${arg_EXCEPT}
        PROPERTIES LABELS sanitized TIMEOUT 600 ENVIRONMENT ASAN_OPTIONS=malloc_context_size=0:quarantine_size_mb=16
            ENVIRONMENT_MODIFICATION ENTREPOT_TEST_SEEDS=set:0.05)
endfunction()

entrepot_sanitized_layer(support .)
entrepot_sanitized_layer(solver "/solver/([^e]|e[^x])")  # all but explain/
entrepot_sanitized_layer(etl /etl/files/)

# These take minutes under the sanitizers, and the ordinary build runs them.
entrepot_sanitized_tests(solver_tests LAYERS support solver
    EXCEPT *CutShort/risky:Loop.AgreesWithEnumerationOverGeneralIntegers:Solve.GivesTheSamePlanAtAnyThreadCount:*DoesNotDependOnCurrencyOrUnit*)
# FileCommands runs the ordinary program, so it would show nothing new.
entrepot_sanitized_tests(files_tests LAYERS support etl EXCEPT FileCommands.*)
