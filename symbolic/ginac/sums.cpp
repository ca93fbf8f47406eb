#include "symbolic/ginac/sums.h"

#include <map>
#include <utility>

#include "base/error.h"
#include "symbolic/lagrangian/coefficients.h"

namespace helicheck::textbook {
namespace {

using GiNaC::is_a;

/// GiNaC contracts two f's that share two indices, but not a ring of them. That is summed out.
ex summed_over_components(const ex& colour) {
  for (auto part = colour.preorder_begin(); part != colour.preorder_end(); ++part) {
    if (!is_a<GiNaC::idx>(*part) || !is_a<GiNaC::symbol>(part->op(0))) continue;
    ex sum = 0;
    for (int value = 1; value <= 8; ++value)
      sum += summed_over_components(colour.subs(part->op(0) == value));
    return sum;
  }
  return colour;
}

/// The same string under the label 0. Each pslash becomes p_mu gamma^mu, which GiNaC traces much
/// faster.
ex relabelled(const ex& string) {
  ex result = 1;
  for (const ex& matrix : is_a<GiNaC::ncmul>(string) ? GiNaC::exvector(string.begin(), string.end())
                                                     : GiNaC::exvector{string}) {
    const ex base = matrix.op(0);
    if (is_a<GiNaC::symbol>(base)) {
      const GiNaC::varidx mu(GiNaC::symbol(), 4);
      result *= GiNaC::dirac_gamma(mu) * GiNaC::indexed(base, mu.toggle_variance());
    } else {
      result *= is_a<GiNaC::diracgamma>(base) ? GiNaC::dirac_gamma(matrix.op(1))
                                              : ex(GiNaC::clifford(base));
    }
  }
  return result;
}

/// By their labels.
std::map<int, ex> strings_of(const ex& term) {
  std::map<int, ex> strings;
  for (const ex& factor : lag::factors_of(term)) {
    if (is_string(factor)) strings[static_cast<int>(factor.return_type_tinfo().rl)] = factor;
  }
  return strings;
}

}  // namespace

ex colour_sum(const ColourStructure& term, const ColourStructure& conjugated) {
  std::map<int, GiNaC::symbol> names;
  // Each matrix by its row, with its column.
  std::map<int, std::pair<ex, int>> matrices;
  ex product = 1;
  for (const bool conjugate : {false, true}) {
    for (auto [kind, at] : conjugate ? conjugated : term) {
      for (int& index : at) index -= conjugate && index < 0 ? 100 : 0;
      const auto octet = [&, &at = at](int k) { return GiNaC::idx(names[at[k]], 8); };
      using enum ColourFactor::Kind;
      if (kind == t || kind == triplet_delta) {
        const int row = at[at.size() - (conjugate ? 1 : 2)];
        const int column = at[at.size() - (conjugate ? 2 : 1)];
        matrices[row] = {kind == t ? GiNaC::color_T(octet(0)) : GiNaC::color_ONE(), column};
      } else if (kind == f) {
        product *= GiNaC::color_f(octet(0), octet(1), octet(2));
      } else if (kind == octet_delta) {
        product *= GiNaC::delta_tensor(octet(0), octet(1));
      } else {
        throw Unsupported("the method ginac knows the colour tensors T, f and delta");
      }
    }
  }
  while (!matrices.empty()) {
    ex loop = 1;
    for (int row = matrices.begin()->first; const auto next = matrices.extract(row);) {
      loop *= next.mapped().first;
      row = next.mapped().second;
    }
    product *= GiNaC::color_trace(loop.simplify_indexed());
  }
  ex sum = 0;
  for (const ex& part : lag::terms_of(product.simplify_indexed()))
    sum += summed_over_components(part);
  return sum.expand();
}

ex spin_sum(const ex& term, const ex& conjugated, const std::array<ex, 4>& spin_sums,
            const GiNaC::scalar_products& products) {
  const std::map<int, ex> strings = strings_of(term);
  const std::map<int, ex> barred = strings_of(conjugated.conjugate());
  // Each string meets the barred one that ends at the same column.
  GiNaC::exvector loops;
  for (const auto& [label, string] : strings) {
    for (const auto& [other, bar] : barred) {
      if (other % 4 != label % 4) continue;
      const ex part =
          relabelled(string) * spin_sums[label % 4] * relabelled(bar) * spin_sums[other / 4];
      if (other == label || loops.empty()) {
        loops.push_back(part);
      } else {
        loops[0] *= part;
      }
    }
  }
  // A trace with gamma5 gives an epsilon tensor, and in the end only three momenta are there to
  // fill it. So it counts only where two such traces meet, and then its sign does not matter.
  ex product = 1;
  const ex half = GiNaC::dirac_ONE() / 2;
  for (ex loop : loops) {
    loop = loop.expand();
    if (loops.size() == 1)
      loop = loop.subs(GiNaC::lst{GiNaC::dirac_gammaL() == half, GiNaC::dirac_gammaR() == half});
    product *= GiNaC::dirac_trace(loop).simplify_indexed(products);
  }
  GiNaC::exvector terms = lag::terms_of(product.simplify_indexed(products).expand());
  std::erase_if(terms, [](const ex& part) { return part.info(GiNaC::info_flags::has_indices); });
  return GiNaC::add(terms);
}

}  // namespace helicheck::textbook
