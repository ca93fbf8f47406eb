#include <algorithm>
#include <cmath>

#include "base/exact/exact_node.h"
#include "base/exact/span.h"
#include "base/exact/zero_proof.h"

/// The balls of exact numbers, and the decision on their signs.
namespace helicheck {
namespace {

/// Two machine words, for which Arb allocates nothing.
constexpr int rough_precision = 38;
constexpr long least_rough_digits = 10;
/// A proof is tried on a ball that is still around zero at this precision.
constexpr int proof_precision = 150;
/// A number that has no sign is below 10^-this, or else it counts as one that cannot be computed.
constexpr int decades_without_sign = 100;
constexpr double largest_span = 25'000;
/// Mp holds no more.
constexpr double most_decades = 3e8;

int deepest_search(const ExactNode& node) { return 1000 + 4 * node.span; }

bool is_tiny(const Ball& x) { return x.magnitude() < -decades_without_sign; }

/// Raises the precision until node.rough has its digits. True if the node is proved to be zero.
bool refined_to_zero(const std::shared_ptr<ExactNode>& node) {
  Encloser encloser;
  const auto refine = [&](int digits) {
    const WorkingPrecision precision(digits);
    node->rough = encloser.one_pass(node);
    return node->rough.correct_digits() >= least_rough_digits;
  };
  if (refine(proof_precision)) return node->rough.sign() == 0;
  {
    const WorkingPrecision precision(proof_precision);
    if (node->rough.contains_zero() && is_proved_zero(node, encloser)) return true;
  }
  for (int digits = proof_precision; digits < deepest_search(*node);) {
    digits = std::min(4 * digits, deepest_search(*node));
    if (refine(digits)) break;
  }
  return node->rough.sign() == 0;
}

}  // namespace

ExactNode::~ExactNode() {
  // Left to themselves, the pointers would free a long chain by recursion.
  std::vector<Pointer> orphans;
  const auto adopt = [&](std::array<Pointer, 2>& pointers) {
    for (Pointer& operand : pointers) {
      if (operand.use_count() == 1 && operand->operands[0] != nullptr)
        orphans.push_back(std::move(operand));
      operand.reset();
    }
  };
  adopt(operands);
  while (!orphans.empty()) {
    const Pointer orphan = std::move(orphans.back());
    orphans.pop_back();
    adopt(orphan->operands);
  }
}

Ball ExactNode::enclosure(const Ball& first, const Ball& second) const {
  switch (operation) {
    case Operation::rational:
      return Ball(std::get<Rational>(leaf));
    case Operation::pi:
      return Ball::pi();
    case Operation::enclosed:
      return std::get<std::function<Ball()>>(leaf)();
    case Operation::sum:
      return first + second;
    case Operation::product:
      return first * second;
    case Operation::reciprocal:
      return 1 / first;
    case Operation::square_root:
      return sqrt(first);
    case Operation::exponential:
      return exp(first);
    case Operation::logarithm:
      return log(first);
    case Operation::sine:
      return sin(first);
    case Operation::cosine:
      return cos(first);
    case Operation::arctangent:
      return atan(first);
    case Operation::gamma:
      break;
  }
  return tgamma(first);
}

ExactReal settled(std::shared_ptr<ExactNode> node) {
  const WorkingPrecision precision(rough_precision);
  const Ball none;
  std::array<const Ball*, 2> balls{&none, &none};
  bool from_signless = false;
  for (std::size_t i = 0; i < 2 && node->operands[i] != nullptr; ++i) {
    balls[i] = &node->operands[i]->rough;
    if (!balls[i]->is_finite()) return ExactReal::undefined();
    from_signless = from_signless || balls[i]->contains_zero();
    node->span = std::max(node->span, node->operands[i]->span);
  }
  node->rough = node->enclosure(*balls[0], *balls[1]);
  if (node->rough.sign() == 0) return {};
  // The search has been made for the operand already.
  if (from_signless && is_tiny(node->rough)) return ExactReal(std::move(node));
  if (node->rough.correct_digits() < least_rough_digits && refined_to_zero(node)) return {};
  if (node->rough.contains_zero())
    return is_tiny(node->rough) ? ExactReal(std::move(node)) : ExactReal::undefined();
  const double decades = node->rough.magnitude();
  if (decades > most_decades) return ExactReal::undefined();
  node->span = std::max(node->span, static_cast<int>(std::min(std::abs(decades), largest_span)));
  return ExactReal(std::move(node));
}

ExactReal exact_operation(ExactNode::Operation operation, const ExactReal& first,
                          const ExactReal& second) {
  return settled(std::make_shared<ExactNode>(operation, first.node(), second.node()));
}

int unusual_digits(const ExactReal& x) {
  constexpr int usual_span = 25;
  return x.is_zero() ? 0 : 2 * std::max(0, x.node()->span - usual_span);
}

const Ball& Encloser::one_pass(const ExactNode::Pointer& node) {
  // An encloser that lives long must not keep every number that it has seen.
  constexpr std::size_t most_remembered = 200'000;
  Balls& balls = by_precision_[WorkingPrecision::digits()];
  if (const auto found = balls.find(node); found != balls.end()) return found->second;
  if (balls.size() > most_remembered) balls.clear();
  const Ball none;
  const auto ball_of = [&](const ExactNode::Pointer& operand) -> const Ball& {
    return operand == nullptr ? none : balls.at(operand);
  };
  visit_operands_first(
      node, [&](const ExactNode::Pointer& next) { return balls.contains(next); },
      [&](const ExactNode::Pointer& next) {
        balls.emplace(next,
                      next->enclosure(ball_of(next->operands[0]), ball_of(next->operands[1])));
      });
  return balls.at(node);
}

Ball Encloser::ball(const ExactReal& x) {
  if (x.is_zero()) return 0;
  if (!x.is_finite()) return Ball::unbounded();
  if (const Rational* fraction = x.rational()) return Ball(*fraction);
  constexpr int first_guard = 8;
  const int wanted = WorkingPrecision::digits();
  const int deepest = wanted + deepest_search(*x.node());
  if (!x.sign()) {
    const WorkingPrecision precision(deepest);
    return one_pass(x.node());
  }
  // The number is not zero, so some precision resolves it.
  for (int guard = first_guard;; guard *= 4) {
    const WorkingPrecision precision(wanted + guard);
    const Ball& ball = one_pass(x.node());
    if (ball.correct_digits() > wanted || guard > 4 * deepest) return ball;
  }
}

Mp Encloser::rounded(const ExactReal& x) {
  if (const Rational* fraction = x.rational()) return to_mp(*fraction);
  const Ball enclosure = ball(x);
  return enclosure.is_finite() && enclosure.contains_zero() ? Mp(0) : enclosure.midpoint();
}

}  // namespace helicheck
