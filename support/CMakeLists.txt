pkg_check_modules(CRYPTO REQUIRED IMPORTED_TARGET GLOBAL libcrypto)

entrepot_layer(entrepot_support)
target_link_libraries(entrepot_support PUBLIC Threads::Threads fmt::fmt PRIVATE PkgConfig::CRYPTO)
target_compile_definitions(entrepot_support PRIVATE ENTREPOT_VERSION="${PROJECT_VERSION}")
target_link_options(entrepot_support INTERFACE LINKER:--build-id)
