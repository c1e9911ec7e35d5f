# Neither built nor run by default, as it needs Slurm's daemons and waits on their timers: see scripts/test-slurm.
find_package(nlohmann_json REQUIRED)
entrepot_test_program(slurm_tests entrepot_test_support nlohmann_json::nlohmann_json)
target_sources(slurm_tests PRIVATE ../etl/networks.cpp)
set_target_properties(slurm_tests PROPERTIES EXCLUDE_FROM_ALL TRUE)
entrepot_skipped_tests(slurm_tests "scripts/test-slurm runs them")
