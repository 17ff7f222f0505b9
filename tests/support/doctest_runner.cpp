// Apart from main, so that benchmarks can use the test support too.
#define DOCTEST_CONFIG_IMPLEMENT
#include <doctest/doctest.h>
