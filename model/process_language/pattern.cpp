#include "model/process_language/pattern.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "base/error.h"
#include "base/limits.h"
#include "base/text.h"
#include "model/process_language/tokens.h"

namespace helicheck {
namespace {

class PatternParser {
 public:
  using Kind = ProcessToken::Kind;

  PatternParser(const Model& model, const Vocabulary& vocabulary, std::string_view text,
                const std::string& place)
      : model_(model), vocabulary_(vocabulary), place_(place) {
    const auto is_order = [&](std::string_view name) {
      return order_named(name).has_value() && !vocabulary.find(name);
    };
    tokens_ = process_tokens(text, is_order, place);
  }

  ProcessLine line() {
    line_.core = chain(0);
    if (accept(Kind::number)) {
      ProcessPattern overall;
      read_conditions(line_.core.decays.empty() ? line_.core : overall);
      if (overall.ranked_order) fail("a negative squared order belongs to one part of a chain");
      line_.overall = overall.conditions;
    }
    if (peek().kind == Kind::arrow)
      fail("expected one '>', or two around required s-channels, before any '/' or '$'");
    if (peek().kind == Kind::open) fail("a decay follows a comma, as in \"u u~ > t t~, t > b w+\"");
    if (peek().kind != Kind::end) fail(fmt::format("did not expect {}", quoted_text(peek().text)));
    return std::move(line_);
  }

 private:
  /// A name may stand for a squared order, and count in steps of two.
  struct OrderName {
    std::string name;
    bool squared = false;
    int step = 1;
  };

  /// The labels of its legs are read last, since a particle that decays has more states.
  struct WrittenPart {
    ProcessPattern pattern;
    std::map<int, std::string> labels;
  };

  [[noreturn]] void fail(const std::string& cause) const { throw InputError(place_, cause); }
  const ProcessToken& peek() const { return tokens_[next_]; }
  const ProcessToken& take() { return tokens_[next_++]; }
  bool accept(Kind kind) {
    if (peek().kind != kind) return false;
    ++next_;
    return true;
  }

  ProcessPattern chain(int depth) {
    if (depth > limits::legs) fail("the decays are nested too deeply");
    WrittenPart written = part();
    // Old cards have the number of the process before its decays.
    if (peek().kind == Kind::number && tokens_[next_ + 1].kind == Kind::comma) take();
    while (accept(Kind::comma)) {
      const bool nested = accept(Kind::open);
      written.pattern.decays.push_back(nested ? chain(depth + 1) : polarised(part()));
      if (nested && !accept(Kind::close)) fail("expected ')' after the decays in '('");
    }
    return polarised(std::move(written));
  }

  ProcessPattern polarised(WrittenPart written) const {
    ProcessPattern& pattern = written.pattern;
    for (const auto& [position, label] : written.labels) {
      for (ProcessPattern::Leg& leg : pattern.legs[position]) {
        const auto is_its_decay = [&](const ProcessPattern& decay) {
          return decay.starts_with(leg.particle);
        };
        const bool decays =
            position >= pattern.incoming && std::ranges::any_of(pattern.decays, is_its_decay);
        leg.polarisation = vocabulary_.polarisation(leg.particle, label, decays);
      }
    }
    return std::move(pattern);
  }

  /// The words and bars up to the next other sign. Orders may stand among them.
  std::vector<ProcessToken> words_and_orders(ProcessPattern& pattern) {
    std::vector<ProcessToken> found;
    for (;;) {
      if (peek().kind == Kind::order) {
        read_order(pattern, take());
      } else if (peek().kind == Kind::word || peek().kind == Kind::either) {
        found.push_back(take());
      } else {
        return found;
      }
    }
  }

  WrittenPart part() {
    const bool is_decay = next_ > 0;
    WrittenPart written;
    ProcessPattern& pattern = written.pattern;
    const std::vector<ProcessToken> initial = words_and_orders(pattern);
    add_legs(written, initial);
    pattern.incoming = static_cast<int>(pattern.legs.size());
    if (!accept(Kind::arrow)) {
      fail(is_decay
               ? "expected a decay after ',', as in \"z > e+ e-\": particles are parted by blanks"
               : "expected '>', as in \"e+ e- > a grav\"");
    }
    std::vector<ProcessToken> later = words_and_orders(pattern);
    if (accept(Kind::arrow)) {
      pattern.conditions.selection.required = required_lines(later);
      later = words_and_orders(pattern);
    }
    add_legs(written, later);
    read_conditions(pattern);
    return written;
  }

  void add_legs(WrittenPart& written, const std::vector<ProcessToken>& tokens) {
    for (const ProcessToken& token : tokens) {
      if (token.kind == Kind::either) fail("'|' stands only between required s-channels");
      const auto choices = vocabulary_.names_in(token.text, token.touches_arrow);
      // "2z{0}" polarises both, and "e+e-{L}" the last.
      for (const ParticleChoice& choice : choices) {
        if (token.polarisation && choice.particles == choices.back().particles)
          written.labels[static_cast<int>(written.pattern.legs.size())] = *token.polarisation;
        line_.has_multiparticle_leg = line_.has_multiparticle_leg || choice.is_multiparticle;
        auto& legs = written.pattern.legs.emplace_back();
        for (const int particle : choice.particles) legs.push_back({particle});
      }
    }
  }

  std::vector<ParticleChoice> lines_named(const ProcessToken& token) const {
    if (token.polarisation) {
      throw Unsupported(
          place_,
          fmt::format("{} cannot be polarised here: only a leg can, or the parent in a decay chain",
                      quoted_text(token.text)));
    }
    return vocabulary_.names_in(token.text, token.touches_arrow);
  }

  std::vector<std::set<int>> required_lines(const std::vector<ProcessToken>& tokens) const {
    constexpr std::size_t most_alternatives = 1000;
    std::set<std::set<int>> all;
    std::set<std::set<int>> current{{}};
    const auto finish = [&] {
      if (current.begin()->empty()) fail("expected particles between the two '>', and around '|'");
      all.merge(current);
      current = {{}};
    };
    const auto add = [&](const ParticleChoice& choice) {
      std::set<std::set<int>> longer;
      for (const std::set<int>& start : current) {
        std::set<int> with_all = start;
        with_all.insert(choice.particles.begin(), choice.particles.end());
        for (const int particle : choice.particles) {
          std::set<int> with_one = start;
          with_one.insert(particle);
          longer.insert(choice.is_either ? with_one : with_all);
        }
      }
      if (longer.size() > most_alternatives) fail("the required s-channels have too many choices");
      current = std::move(longer);
    };
    for (const ProcessToken& token : tokens) {
      token.kind == Kind::either ? finish() : void(std::ranges::for_each(lines_named(token), add));
    }
    finish();
    return {all.begin(), all.end()};
  }

  void read_conditions(ProcessPattern& pattern) {
    ProcessPart& conditions = pattern.conditions;
    while (peek().kind == Kind::order) read_order(pattern, take());
    while (peek().kind == Kind::excluded || peek().kind == Kind::off_shell ||
           peek().kind == Kind::forbidden) {
      const ProcessToken& sign = take();
      std::set<int> named;
      for (const ProcessToken& token : words_and_orders(pattern)) {
        if (token.kind == Kind::either) fail("'|' stands only between required s-channels");
        for (const ParticleChoice& choice : lines_named(token))
          named.insert(choice.particles.begin(), choice.particles.end());
      }
      if (named.empty()) fail(fmt::format("expected particles after '{}'", sign.text));
      if (sign.kind == Kind::excluded) {
        for (const int particle : named) exclude(conditions.excluded, particle);
      } else {
        Selection& selection = conditions.selection;
        (sign.kind == Kind::forbidden ? selection.forbidden : selection.off_shell).merge(named);
      }
    }
  }

  void exclude(std::set<int>& excluded, int particle) const {
    excluded.insert({particle, model_.antiparticle(particle)});
    // Only together are the two independent of the gauge.
    if (const auto goldstone = model_.particles[particle].goldstone)
      excluded.insert({*goldstone, model_.antiparticle(*goldstone)});
  }

  std::optional<OrderName> order_named(std::string_view text) const {
    const bool squared = text.ends_with("^2");
    if (squared) text.remove_suffix(2);
    const std::string lower = lowercase(text);
    const auto is_used = [&](const char* name) {
      return std::ranges::any_of(
          model_.vertices, [&](const Vertex& vertex) { return vertex.orders.contains(name); });
    };
    // As in MadGraph, EW and QED are one order unless the model has both.
    const auto electroweak = [&] { return is_used("EW") && !is_used("QED") ? "EW" : "QED"; };
    const auto own = vocabulary_.find_order(text);
    if (lower == "qed" || (lower == "ew" && !own)) return OrderName{electroweak(), squared};
    if (own) return OrderName{*own, squared};
    if (squared || (lower != "as" && lower != "aew")) return std::nullopt;
    return OrderName{lower == "as" ? "QCD" : electroweak(), true, 2};
  }

  void read_order(ProcessPattern& pattern, const ProcessToken& token) const {
    static const std::set<std::string> relations{"=", "<=", "<", "==", ">", ">="};
    const auto order = order_named(token.text);
    const auto number = parse_decimal(token.value, place_);
    if (!relations.contains(token.relation) || !number || abs(*number) > 1'000'000 ||
        number->get_den() != 1 || (*number < 0 && order && (!order->squared || order->step > 1))) {
      fail(
          fmt::format("expected an upper bound such as QED=2, or QED==2, QED>2 or QED^2<=4, but "
                      "found {}",
                      quoted_text(token.text + token.relation + token.value)));
    }
    if (!order) {
      fail(unknown_name("coupling order", token.text.substr(0, token.text.find('^')),
                        vocabulary_.orders()));
    }
    const int value = order->step * static_cast<int>(number->get_num().get_si());
    ProcessPart& conditions = pattern.conditions;
    if (value < 0) {
      if (pattern.ranked_order) fail("at most one squared order may be negative");
      pattern.ranked_order = {order->name, token.relation, -value - 1};
    } else if (order->squared) {
      narrow(conditions.selection.squared_orders[order->name], token.relation, value);
    } else {
      OrderRange range;
      narrow(range, token.relation, value);
      if (range.most != OrderRange().most) {
        int& most = conditions.max_orders.emplace(order->name, range.most).first->second;
        most = std::min(most, range.most);
      }
      if (range.least != OrderRange().least) {
        int& least =
            conditions.selection.min_orders.emplace(order->name, range.least).first->second;
        least = std::max(least, range.least);
      }
    }
  }

  const Model& model_;
  const Vocabulary& vocabulary_;
  const std::string& place_;
  std::vector<ProcessToken> tokens_;
  std::size_t next_ = 0;
  ProcessLine line_;
};

}  // namespace

bool ProcessPattern::starts_with(int particle) const {
  return !legs.empty() && std::ranges::count(legs.front(), particle, &Leg::particle) > 0;
}

ProcessLine parse_process_line(const Model& model, const Vocabulary& vocabulary,
                               std::string_view text, const std::string& place) {
  return PatternParser(model, vocabulary, text, place).line();
}

void narrow(OrderRange& range, const std::string& relation, int value) {
  if (!relation.starts_with('>'))
    range.most = std::min(range.most, relation == "<" ? value - 1 : value);
  if (relation.starts_with('>') || relation == "==")
    range.least = std::max(range.least, relation == ">" ? value + 1 : value);
}

}  // namespace helicheck
