file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(entrepot_test_support STATIC ${sources})
target_link_libraries(entrepot_test_support PUBLIC entrepot_etl GTest::gtest)
target_compile_definitions(entrepot_test_support PRIVATE
    ENTREPOT_SOURCE_DIR="${PROJECT_SOURCE_DIR}" ENTREPOT_BINARY="$<TARGET_FILE:entrepot>")
add_dependencies(entrepot_test_support entrepot)
