find_package(nlohmann_json REQUIRED)

entrepot_database_tests(cli_tests nlohmann_json::nlohmann_json MAY_SKIP InstalledTest.* ReferenceTest.*)
target_compile_definitions(cli_tests PRIVATE
    ENTREPOT_BUILD_DIR="${PROJECT_BINARY_DIR}" ENTREPOT_CMAKE="${CMAKE_COMMAND}" ENTREPOT_CPACK="${CMAKE_CPACK_COMMAND}")
