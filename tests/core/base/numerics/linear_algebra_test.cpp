#include <algorithm>
#include <random>

#include "core/base/numerics/block_lu.hpp"
#include "tests/support/testing.hpp"

using namespace gibbsflow;
using namespace gibbsflow::testing;

TEST_CASE("block factors solve a system with pivoting and fill") {
  std::mt19937 random(6);
  std::uniform_real_distribution<double> entry(-1, 1);
  const auto filled = [&](std::size_t rows, std::size_t columns) {
    Matrix matrix(rows, columns);
    for (double& x : matrix.entries()) x = entry(random);
    return matrix;
  };
  for (const std::size_t size : {1, 3, 7, 21}) {
    constexpr std::size_t blocks = 5;
    std::vector<BlockLu::BlockRow> rows(blocks);
    std::vector<Matrix> exact;
    for (std::size_t i = 0; i < blocks; ++i) {
      for (const std::size_t j : {i, (i + 1) % blocks, random() % blocks}) rows[i][j] = filled(size, size);
      exact.push_back(filled(size, 2));
    }
    std::vector<Matrix> found(blocks, Matrix(size, 2));
    for (std::size_t i = 0; i < blocks; ++i) {
      for (const auto& [j, block] : rows[i]) {
        for (std::size_t k = 0; k < size * size * 2; ++k)
          found[i](k / 2 / size, k % 2) += block(k / 2 / size, k / 2 % size) * exact[j](k / 2 % size, k % 2);
      }
    }
    BlockLu(rows).solve(found);
    for (std::size_t i = 0; i < blocks; ++i) {
      for (std::size_t k = 0; k < 2 * size; ++k) CHECK(std::abs(found[i].entries()[k] - exact[i].entries()[k]) < 1e-7);
    }
  }
}

TEST_CASE("the sign of the determinant survives row swaps") {
  const auto sign = [](double a, double b, double c, double d) {
    Matrix matrix(2, 2);
    std::ranges::copy(std::array{a, b, c, d}, matrix.entries().begin());
    return DenseLu(matrix).sign();
  };
  CHECK(sign(0, 1, 1, 0) == -1);
  CHECK(sign(0, 1, -1, 0) == 1);
  CHECK(sign(-2, 1, 1, -2) == 1);
  CHECK(sign(1, 2, 2, 4) == 0);
}
