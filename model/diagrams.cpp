#include "model/diagrams.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "base/error.h"
#include "base/limits.h"

namespace helicheck {
namespace {

/// Grows the branches of each set of legs from those of its subsets.
class DiagramFinder {
 public:
  DiagramFinder(const Model& model, const std::vector<Vertex>& vertices, const Process& process,
                int root)
      : model_(model), vertices_(vertices), process_(process), of_legs_(process.all_legs() + 1) {
    found_.root = root;
    trunk_ = process.all_legs() & ~(LegSet{1} << root);
    most_kk_lines_ = kaluza_klein_lines_allowed(model, process);
    for (std::size_t vertex = 0; vertex < vertices.size(); ++vertex) index_vertex(vertex);
    for (int leg = 0; leg < process.legs(); ++leg) {
      keep({LegSet{1} << leg, crossed_particle(model, process, leg)}, {});
    }
  }

  Diagrams find() {
    for (LegSet legs = 1; legs <= trunk_; ++legs) {
      std::vector<int> children;
      if ((legs & ~trunk_) == 0 && !std::has_single_bit(legs)) partition(legs, legs, children);
    }
    for (const int top : of_legs_[trunk_]) found_.list.push_back({top, fermion_sign(top)});
    return std::move(found_);
  }

 private:
  struct Budget {
    CouplingOrders orders;
    int kk_lines = 0;
  };
  struct Ending {
    int vertex;
    int own_leg;
  };

  void index_vertex(int vertex) {
    const std::vector<int>& particles = vertices_[vertex].particles;
    most_children_ = std::max(most_children_, particles.size() - 1);
    for (auto own = particles.begin(); own != particles.end(); ++own) {
      if (std::find(particles.begin(), own, *own) != own) continue;
      std::vector<int> others(particles.begin(), own);
      others.insert(others.end(), own + 1, particles.end());
      std::ranges::sort(others);
      endings_[others].push_back({vertex, static_cast<int>(own - particles.begin())});
    }
  }

  void keep(Branch branch, Budget budget) {
    if (found_.branches.size() > 10 * limits::diagrams ||
        of_legs_[trunk_].size() >= limits::diagrams) {
      throw Unsupported(
          fmt::format("the process has more than the limit of {} diagrams", limits::diagrams));
    }
    of_legs_[branch.legs].push_back(static_cast<int>(found_.branches.size()));
    found_.branches.push_back(std::move(branch));
    budgets_.push_back(std::move(budget));
  }

  /// Each unordered partition comes once: the next part holds the lowest leg that is left.
  void partition(LegSet legs, LegSet left, std::vector<int>& children) {
    if (left == 0) return join(legs, children);
    if (children.size() == most_children_) return;
    for (LegSet part = left; part != 0; part = (part - 1) & left) {
      if (part == legs || std::countr_zero(part) != std::countr_zero(left)) continue;
      for (const int child : of_legs_[part]) {
        children.push_back(child);
        partition(legs, left & ~part, children);
        children.pop_back();
      }
    }
  }

  void join(LegSet legs, const std::vector<int>& children) {
    std::vector<int> particles;
    particles.reserve(children.size());
    for (const int child : children) particles.push_back(found_.branches[child].particle);
    std::ranges::sort(particles);
    const auto endings = endings_.find(particles);
    if (endings == endings_.end()) return;
    for (const auto [vertex, own_leg] : endings->second) {
      const int particle = model_.antiparticle(vertices_[vertex].particles[own_leg]);
      Budget budget{vertices_[vertex].orders};
      for (const int child : children) {
        for (const auto& [name, power] : budgets_[child].orders) budget.orders[name] += power;
        budget.kk_lines += budgets_[child].kk_lines;
      }
      if (legs != trunk_ && model_.particles[particle].kaluza_klein) ++budget.kk_lines;
      if (allowed(legs, particle, budget)) {
        keep({legs, particle, vertex, seated(children, vertex, own_leg)}, std::move(budget));
      }
    }
  }

  bool allowed(LegSet legs, int particle, Budget& budget) const {
    if (budget.kk_lines > most_kk_lines_) return false;
    if (legs != trunk_) return !process_.excluded.contains(particle);
    // Orders may be negative, so only a whole diagram can be judged.
    return model_.antiparticle(particle) == found_.branches[found_.root].particle &&
           std::ranges::all_of(process_.max_orders, [&](const auto& bound) {
             return budget.orders[bound.first] <= bound.second;
           });
  }

  std::vector<int> seated(const std::vector<int>& children, int vertex, int own_leg) const {
    const std::vector<int>& particles = vertices_[vertex].particles;
    std::vector<int> seats(particles.size(), Branch::none);
    for (const int child : children) {
      int leg = 0;
      while (leg == own_leg || seats[leg] != Branch::none ||
             particles[leg] != found_.branches[child].particle) {
        ++leg;
      }
      seats[leg] = child;
    }
    return seats;
  }

  /// Lists the finished fermion lines below a branch as (antifermion leg, fermion leg), and gives
  /// the leg at the far end of the line that is still open.
  int follow_fermions(int index, std::vector<int>& ends) const {
    const Branch& branch = found_.branches[index];
    if (branch.vertex == Branch::none) {
      return model_.particles[branch.particle].spin == Spin::fermion ? index : Branch::none;
    }
    int open = Branch::none;
    for (const int child : branch.children) {
      if (child != Branch::none) open = connect(open, follow_fermions(child, ends), ends);
    }
    return open;
  }

  int connect(int first, int second, std::vector<int>& ends) const {
    if (first == Branch::none || second == Branch::none) return std::max(first, second);
    if (!model_.particles[found_.branches[first].particle].is_antifermion())
      std::swap(first, second);
    ends.insert(ends.end(), {first, second});
    return Branch::none;
  }

  int fermion_sign(int top) const {
    std::vector<int> ends;
    const int open = follow_fermions(top, ends);
    connect(open, follow_fermions(found_.root, ends), ends);
    int sign = 1;
    for (std::size_t i = 0; i < ends.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) sign = ends[j] > ends[i] ? -sign : sign;
    }
    return sign;
  }

  const Model& model_;
  const std::vector<Vertex>& vertices_;
  const Process& process_;
  LegSet trunk_ = 0;
  int most_kk_lines_ = 0;
  std::size_t most_children_ = 0;
  std::map<std::vector<int>, std::vector<Ending>> endings_;
  std::vector<std::vector<int>> of_legs_;
  std::vector<Budget> budgets_;
  Diagrams found_;
};

}  // namespace

void Diagrams::for_each_branch(const Diagram& diagram,
                               const std::function<void(int)>& visit) const {
  if (branches[diagram.top].vertex == Branch::none) return;
  for (const int child : branches[diagram.top].children) {
    if (child != Branch::none) for_each_branch({child}, visit);
  }
  visit(diagram.top);
}

Diagrams find_diagrams(const Model& model, const std::vector<Vertex>& vertices,
                       const Process& process, int root) {
  return DiagramFinder(model, vertices, process, root).find();
}

Diagrams require_diagrams(const Model& model, const std::vector<Vertex>& vertices,
                          const Process& process) {
  Diagrams diagrams = find_diagrams(model, vertices, process, process.legs() - 1);
  if (diagrams.list.empty()) throw_no_diagram(model, process);
  for (const Diagram& diagram : diagrams.list) {
    diagrams.for_each_branch(diagram, [&](int branch) {
      require_supported(model, process, vertices[diagrams.branches[branch].vertex]);
    });
  }
  return diagrams;
}

}  // namespace helicheck
