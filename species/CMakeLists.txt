gibbsflow_library(species)
