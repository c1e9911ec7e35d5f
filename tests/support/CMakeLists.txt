add_library(entrepot_test_support STATIC)
entrepot_sources(entrepot_test_support)
target_precompile_headers(entrepot_test_support REUSE_FROM entrepot_test_headers)
target_link_libraries(entrepot_test_support PUBLIC entrepot_etl GTest::gtest)
target_compile_definitions(entrepot_test_support PRIVATE
    ENTREPOT_SOURCE_DIR="${PROJECT_SOURCE_DIR}" ENTREPOT_BINARY="$<TARGET_FILE:entrepot>")
add_dependencies(entrepot_test_support entrepot)
