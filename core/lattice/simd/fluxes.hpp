// The loops of transport.hpp, which describes the scheme.
#ifdef HWY_NAMESPACE
namespace gibbsflow::lattice::HWY_NAMESPACE {

inline void crossFaces(std::array<const float*, 2> velocity, std::array<const float*, 2> carrier, const float* open,
                       float steps, int count, Faces faces) {
  const Vector levelling = all(0.2F);      // of a difference in carrier, in one step; up to 0.25 cannot overshoot
  const Vector largestShare = all(0.49F);  // of a cell through one face, so that its two faces never empty it
  for (int z = 0; z < count; z += lanes) {
    const Vector low = load(carrier[0] + z), high = load(carrier[1] + z);
    const Vector wanted = all(steps / 2) * (load(velocity[0] + z) + load(velocity[1] + z)) + levelling * (low - high);
    const Vector flux = load(open + z) * hn::Min(hn::Max(wanted, hn::Neg(largestShare * high)), largestShare * low);
    const auto rising = flux > all(0);
    store(flux, faces.flux + z);
    store(hn::IfThenElse(rising, all(0.5F), all(-0.5F)) - all(0.5F) * flux / hn::IfThenElse(rising, low, high),
          faces.reach + z);
  }
}

/// Van Leer's monotonised central slope, from the differences on the two sides of a cell.
HWY_INLINE Vector limitedSlope(Vector a, Vector b) {
  const Vector highest = hn::Max(hn::Min(a, b), all(0)), lowest = hn::Min(hn::Max(a, b), all(0));
  return hn::Min(hn::Max(all(0.5F) * (a + b), lowest + lowest), highest + highest);
}

inline void faceValues(std::array<const float*, 4> values, const float* reach, int count, float* crossing) {
  for (int z = 0; z < count; z += lanes) {
    const Vector low = load(values[1] + z), high = load(values[2] + z);
    const Vector distance = load(reach + z);
    const auto rising = distance > all(0);
    const Vector upwind = hn::IfThenElse(rising, low - load(values[0] + z), load(values[3] + z) - high);
    store(hn::IfThenElse(rising, low, high) + distance * limitedSlope(upwind, high - low), crossing + z);
  }
}

inline void moveValues(std::array<const float*, 2> flux, std::array<const float*, 2> crossing, const float* carrier,
                       int count, float* values) {
  for (int z = 0; z < count; z += lanes) {
    // As differences from the cell's own value, so that a uniform one stays so to the last bit.
    const Vector own = load(values + z);
    const Vector gain =
        load(flux[0] + z) * (load(crossing[0] + z) - own) - load(flux[1] + z) * (load(crossing[1] + z) - own);
    store(own + gain / load(carrier + z), values + z);
  }
}

inline void moveCarrier(std::array<const float*, 2> flux, int count, float* carrier) {
  for (int z = 0; z < count; z += lanes)
    store(load(carrier + z) + (load(flux[0] + z) - load(flux[1] + z)), carrier + z);
}

inline void join(const float* strain, const float* rates, int count, float* lost) {
  const hn::RebindToSigned<Floats> whole;
  for (int z = 0; z < count; z += lanes) {
    const auto bits = hn::ShiftRight<StrainBins::droppedBits>(hn::BitCast(whole, load(strain + z)));
    const auto bin = hn::Min(hn::Max(bits - hn::Set(whole, StrainBins::first), hn::Zero(whole)),
                             hn::Set(whole, StrainBins::count - 1));
    const Vector before = load(lost + z);
    const Vector left = all(1) - before;
    const Vector joining = hn::GatherIndex(Floats(), rates, bin) * left;
    store(before + left * joining / (all(1) + joining), lost + z);
  }
}

}  // namespace gibbsflow::lattice::HWY_NAMESPACE
#endif
