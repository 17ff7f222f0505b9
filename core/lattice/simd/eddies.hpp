#ifdef HWY_NAMESPACE
namespace gibbsflow::lattice::HWY_NAMESPACE {

/// The strain follows from the stress π in the cell itself: S = 3 Q/(2 τ) with Q = √(2 πij πij). With
/// τ = 1/2 + 3 (ν + C² S), that is a quadratic in the relaxation time τ.
inline void relax(const Slots& ahead, float viscosity, Moments& moments) {
  const Rows rows(moments);
  const int height = moments.height;
  const Vector molecular = all(0.5F + 3 * viscosity);
  const Vector eddies = all(static_cast<float>(18 * smagorinskyConstant * smagorinskyConstant));
  for (int next = 0; next < height; next += lanes) {
    const int z = startOf(next, height);
    fetch<7, 11>(ahead, z);
    const Cell cell = rows.cell(z);
    const Vector squares =
        cell.xx * (cell.xx + cell.yy) + cell.yy * cell.yy + (cell.xy * cell.xy + cell.xz * cell.xz + cell.yz * cell.yz);
    const Vector q = all(2) * hn::Sqrt(squares);
    const Vector rate = all(2) / (molecular + hn::Sqrt(molecular * molecular + eddies * q));
    store(all(1) - rate, rows.at(Moments::kept, z));
    store(all(1.5F) * q * rate, rows.at(Moments::strain, z));
  }
}

}  // namespace gibbsflow::lattice::HWY_NAMESPACE
#endif
