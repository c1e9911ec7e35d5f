entrepot_tests(formulation_tests entrepot_etl entrepot_oracle PkgConfig::CBC)
