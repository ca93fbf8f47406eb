#include "model/vertex_text.h"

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
    number = Rational(word);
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

  void pass(Expr& expr) {
    Expr::Kind kind = expr.kind();
    Rational number = expr.number();
    std::string name = expr.name();
    std::vector<Expr> operands = expr.operands();
    all(kind, number, name, operands);
    switch (kind) {
      case Expr::Kind::number:
        expr = number;
        break;
      case Expr::Kind::imaginary_unit:
        expr = Expr::i();
        break;
      case Expr::Kind::pi:
        expr = Expr::pi();
        break;
      case Expr::Kind::symbol:
        expr = Expr::symbol(name);
        break;
      case Expr::Kind::sum:
        expr = Expr::sum(operands);
        break;
      case Expr::Kind::product:
        expr = Expr::product(operands);
        break;
      case Expr::Kind::power:
        expr = pow(operands[0], operands[1]);
        break;
      case Expr::Kind::call:
        expr = Expr::call(name, operands);
    }
  }

 private:
  template <class... Members>
  void all(Members&... members) {
    (pass(members), ...);
  }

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
