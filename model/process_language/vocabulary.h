#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "model/process.h"

namespace helicheck {

/// What one name stands for: a particle, or those of a multiparticle.
struct ParticleChoice {
  std::vector<int> particles;
  bool is_multiparticle = false;
  /// Defined with '|': among required s-channels, any one of them will do.
  bool is_either = false;
};

/// The names that a process may use in a model. Errors are at `place`.
class Vocabulary {
 public:
  /// With MadGraph's multiparticles. The model must outlive it.
  Vocabulary(const Model& model, std::string place);

  /// From "q = u d s / s" or "v = z | a".
  void define(std::string_view statement);

  std::optional<ParticleChoice> find(std::string_view name) const;

  /// A word may hold several names, as "e+e-", "tt~" and "3j" do. If it `touches_arrow`, it may end
  /// in the shaft of that.
  std::vector<ParticleChoice> names_in(std::string word, bool touches_arrow) const;

  /// The coupling order of this name, in any letter case.
  std::optional<std::string> find_order(std::string_view name) const;
  const std::vector<std::string>& orders() const { return orders_; }

  /// From a label such as "T" or "+1,0". A particle that `decays` is off its mass shell, and has
  /// every state of its spin.
  Polarisation polarisation(int particle, std::string_view label, bool decays) const;

 private:
  void define_by_codes(const std::string& name, const std::vector<int>& codes);
  std::optional<std::vector<ParticleChoice>> read(const std::string& word) const;
  std::optional<std::vector<ParticleChoice>> read_pair(const std::string& word) const;
  std::optional<std::vector<ParticleChoice>> read_signed_names(const std::string& word) const;
  [[noreturn]] void refuse(const std::string& word) const;

  const Model& model_;
  std::string place_;
  /// By their names in lower case.
  std::map<std::string, ParticleChoice> multiparticles_;
  std::vector<std::string> orders_;
};

}  // namespace helicheck
