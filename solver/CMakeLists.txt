pkg_check_modules(CBC REQUIRED IMPORTED_TARGET GLOBAL cbc)
pkg_check_modules(IPOPT REQUIRED IMPORTED_TARGET GLOBAL ipopt)

entrepot_layer(entrepot_solver)
target_link_libraries(entrepot_solver PUBLIC entrepot_model PRIVATE PkgConfig::CBC PkgConfig::IPOPT Threads::Threads)
