#include "model/vertex_text.h"

#include <algorithm>
#include <charconv>
#include <type_traits>

namespace helicheck {
namespace {

/// Writes or reads, so that one list of members serves both.
class WordStream {
 public:
  WordStream() = default;
  explicit WordStream(std::string_view text) : reading_(true), unread_(text) {}

  const std::string& written() const { return written_; }

  void pass(std::string& word) {
    if (!reading_) {
      written_.append(word).append(1, ' ');
      return;
    }
    word = unread_.substr(0, unread_.find(' '));
    unread_.remove_prefix(std::min(word.size() + 1, unread_.size()));
  }

  void pass(int& number) {
    std::string word = reading_ ? "" : std::to_string(number);
    pass(word);
    std::from_chars(word.data(), word.data() + word.size(), number);
  }

  template <class Enum>
    requires std::is_enum_v<Enum>
  void pass(Enum& value) {
    int number = static_cast<int>(value);
    pass(number);
    value = static_cast<Enum>(number);
  }

  void pass(Rational& number) {
    std::string word = reading_ ? "" : number.get_str();
    pass(word);
    number.set_str(word, 10);
  }

  template <class T>
  void pass(std::vector<T>& list) {
    int size = static_cast<int>(list.size());
    pass(size);
    list.resize(size);
    for (T& entry : list) pass(entry);
  }

  template <class T, std::size_t size>
  void pass(std::array<T, size>& list) {
    for (T& entry : list) pass(entry);
  }

  void pass(std::pair<std::string, int>& order) { all(order.first, order.second); }
  void pass(Slot& slot) { all(slot.kind, slot.number, slot.which); }
  void pass(DiracChain& chain) { all(chain.row, chain.column, chain.gammas, chain.chirality); }
  void pass(LorentzTerm& term) { all(term.coefficient, term.dots, term.epsilons, term.chains); }
  void pass(ColourFactor& factor) { all(factor.kind, factor.indices); }
  void pass(VertexTerm& term) { all(term.coupling, term.colour, term.lorentz); }

  void pass(Vertex& vertex) {
    std::vector<std::pair<std::string, int>> orders(vertex.orders.begin(), vertex.orders.end());
    all(vertex.name, vertex.particles, orders, vertex.terms);
    vertex.orders = {orders.begin(), orders.end()};
  }

  /// A formula that has passed before is given by its position.
  void pass(Expr& expr) {
    int position = reading_ ? 0 : std::ranges::find(formulas_, expr) - formulas_.begin();
    if (!reading_ && position == std::ssize(formulas_)) position = -1;
    pass(position);
    if (position < 0) formulas_.push_back(spelled_out(expr));
    expr = position < 0 ? formulas_.back() : formulas_[position];
  }

 private:
  template <class... Members>
  void all(Members&... members) {
    (pass(members), ...);
  }

  Expr spelled_out(const Expr& expr) {
    Expr::Kind kind = expr.kind();
    Rational number = expr.number();
    std::string name = expr.name();
    std::vector<Expr> operands = expr.operands();
    all(kind, number, name, operands);
    if (!reading_) return expr;
    switch (kind) {
      case Expr::Kind::number:
        return number;
      case Expr::Kind::imaginary_unit:
        return Expr::i();
      case Expr::Kind::pi:
        return Expr::pi();
      case Expr::Kind::symbol:
        return Expr::symbol(name);
      case Expr::Kind::sum:
        return Expr::sum(operands);
      case Expr::Kind::product:
        return Expr::product(operands);
      case Expr::Kind::power:
        return pow(operands[0], operands[1]);
      case Expr::Kind::call:
        break;
    }
    return Expr::call(name, operands);
  }

  std::vector<Expr> formulas_;
  bool reading_ = false;
  std::string_view unread_;
  std::string written_;
};

}  // namespace

std::string to_text(std::vector<Vertex> vertices) {
  WordStream stream;
  stream.pass(vertices);
  return stream.written();
}

std::vector<Vertex> vertices_from_text(std::string_view text) {
  std::vector<Vertex> vertices;
  WordStream(text).pass(vertices);
  return vertices;
}

}  // namespace helicheck
