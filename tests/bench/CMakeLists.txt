if(TARGET entrepot_contenders)
    entrepot_tests(bench_tests entrepot_contenders entrepot_oracle)
endif()
