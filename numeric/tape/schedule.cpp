// From the nodes of a Recorder to a Tape: which steps are needed, their order, and their slots.
#include <algorithm>
#include <limits>
#include <utility>

#include "base/interrupt.h"
#include "numeric/tape/recorder.h"

namespace helicheck {

std::vector<bool> Recorder::needed_for(const std::vector<std::uint32_t>& outputs) const {
  std::vector<bool> needed(nodes_.size());
  for (const std::uint32_t node : outputs) needed[node] = true;
  for (auto node = static_cast<std::uint32_t>(nodes_.size()) - 1; node > inputs_; --node) {
    if (!needed[node]) continue;
    for (const Product& product : products_of(node)) needed[product.a] = needed[product.b] = true;
  }
  return needed;
}

/// Neighbours that share most operands become twins, as the two parts of a complex number do.
std::vector<bool> Recorder::first_twins(const std::vector<bool>& needed) const {
  constexpr int no_twins = -1;
  // By node, the last one that was seen to read it.
  LargeVector<std::uint32_t> reader(nodes_.size());
  const auto likeness_to_next = [&](std::uint32_t node) {
    const std::uint32_t next = node + 1;
    if (next >= nodes_.size() || !needed[node] || !needed[next] ||
        nodes_[node].operation != StepKind::none || nodes_[next].operation != StepKind::none) {
      return no_twins;
    }
    for (const Product& product : products_of(node)) reader[product.a] = reader[product.b] = node;
    int shared = 0;
    for (const Product& product : products_of(next)) {
      if (product.a == node) return no_twins;
      for (const std::uint32_t operand : {product.a, product.b})
        shared += operand != 0 && reader[operand] == node ? 1 : 0;
    }
    // The shorter one is filled up with zeros.
    const auto [fewer, more] = std::minmax(nodes_[node].count, nodes_[next].count);
    return std::max(no_twins, shared - static_cast<int>(more - fewer));
  };
  std::vector<bool> has_twin(nodes_.size());
  int likeness = likeness_to_next(inputs_ + 1);
  for (std::uint32_t node = inputs_ + 1; node < nodes_.size(); ++node) {
    const int of_next = likeness_to_next(node + 1);
    has_twin[node] = !has_twin[node - 1] && likeness != no_twins && likeness >= of_next;
    likeness = of_next;
  }
  return has_twin;
}

/// The order of recording, in which neighbours share operands. But a step that is the only reader
/// of most of its operands moves up to them, and so frees their slots at once. Twins stay together.
std::vector<std::uint32_t> Recorder::schedule(const std::vector<bool>& needed,
                                              const std::vector<bool>& has_twin) const {
  std::vector<std::uint32_t> order;
  for (std::uint32_t node = inputs_ + 1; node < nodes_.size(); ++node) {
    if (needed[node]) order.push_back(node);
  }
  const auto for_each_operand = [&](std::uint32_t node, const auto& visit) {
    for (const Product& product : products_of(node)) {
      visit(product.a);
      if (product.b != 0) visit(product.b);
    }
  };
  // Of twins, the first stands for both.
  constexpr std::uint32_t several = std::numeric_limits<std::uint32_t>::max();
  LargeVector<std::uint32_t> reader(nodes_.size());
  for (const std::uint32_t node : order) {
    const std::uint32_t first = has_twin[node - 1] ? node - 1 : node;
    for_each_operand(node, [&](std::uint32_t operand) {
      reader[operand] = reader[operand] == 0 || reader[operand] == first ? first : several;
    });
  }
  // The node of the recording at whose place each one runs.
  LargeVector<std::uint32_t> place(nodes_.size());
  for (const std::uint32_t node : order) {
    if (has_twin[node - 1]) {
      place[node] = place[node - 1];
      continue;
    }
    std::uint32_t earliest = 0;
    long majority = 0;
    const auto wait_for = [&](std::uint32_t operand) {
      earliest = std::max(earliest, place[operand]);
      majority += reader[operand] == node ? 1 : -1;
    };
    for_each_operand(node, wait_for);
    if (has_twin[node]) for_each_operand(node + 1, wait_for);
    place[node] = majority > 0 ? earliest : node;
  }
  std::ranges::stable_sort(order, {}, [&](std::uint32_t node) { return place[node]; });
  return order;
}

Tape Recorder::finish(const std::vector<Value>& outputs) {
  std::vector<std::uint32_t> output_nodes;
  for (const Value& output : outputs) {
    std::vector<Product> products;
    if (!output.is_zero()) products.push_back({output.node, 0, {output.scale, output.constant}});
    output_nodes.push_back(shared_node(products, StepKind::none));
  }
  const std::vector<bool> needed = needed_for(output_nodes);
  const std::vector<bool> has_twin = first_twins(needed);
  heed_interrupt();
  const std::vector<std::uint32_t> order = schedule(needed, has_twin);
  heed_interrupt();
  LargeVector<std::uint32_t> uses(nodes_.size());
  std::size_t terms = 0;
  for (const std::uint32_t node : output_nodes) ++uses[node];
  for (const std::uint32_t node : order) {
    terms += nodes_[node].count;
    for (const Product& product : products_of(node)) {
      ++uses[product.a];
      ++uses[product.b];
    }
  }

  Tape tape{.constants = constants_, .tower = tower_, .inputs = inputs_, .slots = inputs_ + 1};
  if (tower_) tape.tower_parameters = parameters_;
  tape.terms.reserve(terms);
  tape.steps.reserve(order.size());
  LargeVector<Tape::Slot> slot(nodes_.size());
  for (std::uint32_t input = 0; input < inputs_; ++input)
    slot[input + 1] = Tape::slot_of_input(input);
  std::vector<Tape::Slot> free_slots;
  // By constant: its few scales, and their positions in Tape::coefficients.
  std::vector<std::vector<std::pair<double, Tape::CoefficientAt>>> scales;
  const auto position_of = [&](const Coefficient& coefficient) {
    if (coefficient.constant >= scales.size()) scales.resize(coefficient.constant + 1);
    for (const auto& [scale, position] : scales[coefficient.constant]) {
      if (scale == coefficient.scale) return position;
    }
    return scales[coefficient.constant]
        .emplace_back(coefficient.scale, tape.coefficients.add(coefficient))
        .second;
  };
  for (const std::uint32_t node : order) {
    for (const Product& product : products_of(node)) {
      tape.terms.push_back({slot[product.a], slot[product.b], position_of(product.coefficient)});
      for (const std::uint32_t operand : {product.a, product.b}) {
        if (--uses[operand] == 0 && operand > inputs_) free_slots.push_back(slot[operand]);
      }
    }
    if (free_slots.empty()) free_slots.push_back(Tape::Slot{tape.slots++});
    slot[node] = free_slots.back();
    free_slots.pop_back();
    tape.steps.push_back({slot[node], nodes_[node].count, nodes_[node].operation, has_twin[node]});
  }
  for (const std::uint32_t node : output_nodes) tape.outputs.push_back(slot[node]);
  return tape;
}

}  // namespace helicheck
