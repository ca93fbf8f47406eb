#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "model/model.h"

/// The vertices of the built-in models, written by hand. The legs come in the order antifermion,
/// fermion, vectors, scalars, KK field, and the conventions are those of model/vertex.h.
namespace helicheck::blocks {

/// By the spins of the legs, as in [Gleisberg:2003] appendix A: T is the graviton, GS the KK
/// scalar. Scalar legs without a derivative change only the coupling, so vvs is also VVSS, VVSGS
/// and VVSSGS; the same goes for ffs, ffv (FFVGS), sss, vvst and ssst.
enum class Function : std::uint8_t {
  ffs,
  ffv,
  vvs,
  sss,
  vvv,
  vvvv,
  fft,
  vvt,
  sst,
  ffvt,
  vvvt,
  ffst,
  vvst,
  ssst,
  vvvvt,
  ffgs,
  vvgs,
  ssgs,
  /// VVT and VVGS as printed, with the terms that fix the gauge at xi = 1.
  vvt_gauge_fixed,
  vvgs_gauge_fixed,
};

using Ordering = std::array<int, 4>;

/// coupling * colour * function
struct Term {
  Function function;
  Expr coupling;
  ColourStructure colour = {};
  /// The m of FFT, VVT, SST and their scalar partners.
  Expr mass = 0;
  /// c_L and c_R of the fermion line.
  Expr left = 1;
  Expr right = 1;
  /// vvv, vvvv and their partners are summed over these orders of the vectors.
  std::vector<Ordering> orderings = {};
};

struct HandVertex {
  std::vector<int> particles;
  CouplingOrders orders;
  std::vector<Term> terms;
};

/// Those that do not vanish with the model's parameters. Unsupported unless the model is built in.
std::vector<HandVertex> hand_written_vertices(const Model& model);

}  // namespace helicheck::blocks
