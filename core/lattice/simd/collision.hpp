// A recursive regularised collision. The density, the velocity and the shear stress are kept, and the populations are
// built anew from them, which damps sound and the lattice's own modes. The third moments are those of a Maxwellian with
// that stress, and the fourth those of the Hermite expansion, which on D3Q19 has a term in the third axis. By linear
// analysis at no viscosity and 0.08 cells a step, noise grows by 1e-4 a step; without that term by 1e-3, and without
// the stress in the third moments by 1e-2. Such noise would count as strain.
#ifdef HWY_NAMESPACE
namespace gibbsflow::lattice::HWY_NAMESPACE {

/// As in Moments::Row.
struct Cell {
  Vector excess, ux, uy, uz, xx, yy, xy, xz, yz;
};

class Rows {
 public:
  HWY_INLINE explicit Rows(Moments& moments) : first_(moments[0]) {}

  HWY_INLINE float* at(Moments::Row row, int z) const { return first_ + int{row} * Moments::stride + z; }
  HWY_INLINE Cell cell(int z) const {
    return {load(at(Moments::excess, z)), load(at(Moments::ux, z)), load(at(Moments::uy, z)),
            load(at(Moments::uz, z)),     load(at(Moments::xx, z)), load(at(Moments::yy, z)),
            load(at(Moments::xy, z)),     load(at(Moments::xz, z)), load(at(Moments::yz, z))};
  }

 private:
  float* first_;
};

/// The raw moments of the four diagonals in the plane of axes a and b.
struct Plane {
  Vector sum, a, b, ab;
};

template <int First>
HWY_INLINE Plane readPlane(const Slots& slots, int z) {
  const Vector upUp = load(slots[First] + z);
  const Vector downDown = load(slots[First + 1] + z);
  const Vector upDown = load(slots[First + 2] + z);
  const Vector downUp = load(slots[First + 3] + z);
  const Vector along = upUp + downDown;
  const Vector across = upDown + downUp;
  return {along + across, (upUp - downDown) + (upDown - downUp), (upUp - downDown) - (upDown - downUp), along - across};
}

inline void gather(const Slots& slots, const Slots& ahead, int begin, int end, Moments& moments) {
  const Rows rows(moments);
  const int height = moments.height;
  for (int next = begin; next < end; next += lanes) {
    const int z = startOf(next, height);
    fetch<0, 7>(ahead, z);
    const Plane xy = readPlane<7>(slots, z);
    const Plane xz = readPlane<11>(slots, z);
    const Plane yz = readPlane<15>(slots, z);
    const Vector east = load(slots[1] + z), west = load(slots[2] + z);
    const Vector jx = (east - west) + (xy.a + xz.a), pxx = (east + west) + (xy.sum + xz.sum);
    const Vector north = load(slots[3] + z), south = load(slots[4] + z);
    const Vector jy = (north - south) + (xy.b + yz.a), pyy = (north + south) + (xy.sum + yz.sum);
    const Vector up = load(slots[5] + z), down = load(slots[6] + z);
    const Vector jz = (up - down) + (xz.b + yz.b), pzz = (up + down) + (xz.sum + yz.sum);
    const Vector excess = (load(slots[0] + z) + pxx) + ((north + south) + (up + down) + yz.sum);

    const Vector inverse = all(1) / (all(1) + excess);
    const Vector ux = jx * inverse, uy = jy * inverse, uz = jz * inverse;
    const Vector xx = pxx * inverse - ux * ux, yy = pyy * inverse - uy * uy, zz = pzz * inverse - uz * uz;
    const Vector mean = (xx + yy + zz) * all(1.0F / 3);
    store(excess, rows.at(Moments::excess, z));
    store(ux, rows.at(Moments::ux, z));
    store(uy, rows.at(Moments::uy, z));
    store(uz, rows.at(Moments::uz, z));
    store(xx - mean, rows.at(Moments::xx, z));
    store(yy - mean, rows.at(Moments::yy, z));
    store(xy.ab * inverse - ux * uy, rows.at(Moments::xy, z));
    store(xz.ab * inverse - ux * uz, rows.at(Moments::xz, z));
    store(yz.ab * inverse - uy * uz, rows.at(Moments::yz, z));
  }
}

/// One axis a while populations are built. Moments are quartered, as the four diagonals of a plane share them.
struct Axis {
  HWY_INLINE Axis(Vector velocity, Vector stress, Vector quarterExcess, Vector quarterDensity)
      : u(velocity),
        square(velocity * velocity + stress),
        shifted(quarterExcess * all(1.0F / 3) + quarterDensity * square),
        even(shifted),
        odd(quarterDensity * velocity) {}

  Vector u;
  Vector square;   ///< Σ f a²/ρ − 1/3
  Vector shifted;  ///< (Σ f a² − 1/3)/4
  Vector even;     ///< what the diagonals leave of `shifted`
  Vector odd;      ///< and of the momentum
};

/// Builds the diagonals in the plane of a and b, and returns their share of the fourth moment. `third` is the `square`
/// of the remaining axis.
template <int First, typename Sink>
HWY_INLINE Vector buildPlane(Axis& a, Axis& b, Vector third, Vector stress, Vector quarterDensity, Sink& sink) {
  const Vector shear = quarterDensity * stress;
  const Vector twice = shear + shear;
  const Vector both = a.u * b.u;
  const Vector aa = a.shifted + all(1.0F / 12), bb = b.shifted + all(1.0F / 12);
  const Vector ab = quarterDensity * both + shear;
  const Vector aab = b.u * aa + a.u * twice, abb = a.u * bb + b.u * twice;
  const Vector aabb = a.shifted * all(1.0F / 3) + b.square * aa + both * (twice + twice) - third * all(1.0F / 24);
  sink(First, (aabb + ab) + (abb + aab));
  sink(First + 1, (aabb + ab) - (abb + aab));
  sink(First + 2, (aabb - ab) + (abb - aab));
  sink(First + 3, (aabb - ab) - (abb - aab));
  a.even -= aabb;
  b.even -= aabb;
  a.odd -= abb;
  b.odd -= aab;
  return aabb;
}

template <int First, typename Sink>
HWY_INLINE void buildAxis(const Axis& axis, Sink& sink) {
  const Vector even = axis.even + axis.even;
  sink(First, even + all(2) * axis.odd);
  sink(First + 1, even - all(2) * axis.odd);
}

/// Hands sink(q, f) each population, with `kept` of the cell's stress.
template <typename Sink>
HWY_INLINE void build(const Cell& cell, Vector kept, Sink& sink) {
  const Vector quarterExcess = cell.excess * all(0.25F);
  const Vector quarterDensity = quarterExcess + all(0.25F);
  const Vector xx = kept * cell.xx, yy = kept * cell.yy;
  Axis x(cell.ux, xx, quarterExcess, quarterDensity);
  Axis y(cell.uy, yy, quarterExcess, quarterDensity);
  Axis z(cell.uz, hn::Neg(xx + yy), quarterExcess, quarterDensity);
  Vector moving = buildPlane<7>(x, y, z.square, kept * cell.xy, quarterDensity, sink);
  moving += buildPlane<11>(x, z, y.square, kept * cell.xz, quarterDensity, sink);
  moving += x.even;
  buildAxis<1>(x, sink);
  moving += buildPlane<15>(y, z, x.square, kept * cell.yz, quarterDensity, sink);
  moving += y.even + z.even;
  buildAxis<3>(y, sink);
  buildAxis<5>(z, sink);
  sink(0, cell.excess - all(4) * moving);
}

struct Writer {
  HWY_INLINE void operator()(int q, Vector population) const { store(population, slots[opposite(q)] + z); }

  const Slots& slots;
  int z;
};

inline void scatter(const Slots& slots, const Slots& ahead, Moments& moments) {
  const Rows rows(moments);
  const int height = moments.height;
  for (int next = 0; next < height; next += lanes) {
    const int z = startOf(next, height);
    fetch<11, directionCount>(ahead, z);
    Writer writer{slots, z};
    build(rows.cell(z), load(rows.at(Moments::kept, z)), writer);
  }
}

/// Streaming conserves the energy Σ (f − w)²/(6 w). This sums what the collision takes of it.
struct Discarded {
  HWY_INLINE void operator()(int q, Vector population) {
    const Vector before = load(slots[q] + z);
    energy += (before - population) * (before + population) * all(1 / (6 * weightOf(q)));
  }

  const Slots& slots;
  int z;
  Vector energy;
};

inline void audit(const Slots& slots, Moments& moments) {
  const Rows rows(moments);
  for (int next = 0; next < moments.height; next += lanes) {
    const int z = startOf(next, moments.height);
    Discarded discarded{slots, z, all(0)};
    build(rows.cell(z), load(rows.at(Moments::kept, z)), discarded);
    store(discarded.energy, rows.at(Moments::taken, z));
  }
}

}  // namespace gibbsflow::lattice::HWY_NAMESPACE
#endif
