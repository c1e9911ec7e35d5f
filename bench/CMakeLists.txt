pkg_check_modules(BONMIN REQUIRED IMPORTED_TARGET GLOBAL bonmin)

add_library(entrepot_contenders STATIC bonmin_peer.cpp cbc_peer.cpp contest.cpp networks.cpp peer_model.cpp table.cpp)
target_link_libraries(entrepot_contenders PUBLIC entrepot_etl PRIVATE PkgConfig::BONMIN)

add_executable(entrepot_bench main.cpp)
set_target_properties(entrepot_bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(entrepot_bench PRIVATE entrepot_contenders)
