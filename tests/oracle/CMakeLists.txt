# The oracle shares no code with the solver, so that a fault in one cannot hide in the other.
pkg_check_modules(CLP REQUIRED IMPORTED_TARGET GLOBAL clp)

add_library(entrepot_oracle STATIC
    builder.cpp choices.cpp costing.cpp enumerate.cpp enumerate_horizon.cpp flow_lp.cpp horizon_input.cpp paths.cpp
    risky_input.cpp seeds.cpp stock_cost.cpp tiny_input.cpp wide_input.cpp)
target_link_libraries(entrepot_oracle PUBLIC entrepot_model PRIVATE PkgConfig::CLP)
target_compile_options(entrepot_oracle PRIVATE -O2)

add_subdirectory(tests)
