#include "model/diagrams.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstdint>
#include <span>

#include "base/error.h"
#include "base/interrupt.h"
#include "base/limits.h"
#include "model/diagram_filter.h"

namespace helicheck {
namespace {

/// Below this number of legs, listing the diagrams is quick even if they are too many.
constexpr int legs_worth_counting = 7;

/// Grows the branches of each set of legs from those of its subsets.
class DiagramFinder {
 public:
  /// To count, one branch stands for all that have the same legs, particle and budget.
  enum class Task : std::uint8_t { list, count };

  DiagramFinder(const Model& model, const std::vector<Vertex>& vertices, const Process& process,
                int root, Task task)
      : task_(task),
        model_(model),
        vertices_(vertices),
        process_(process),
        filter_(model, vertices, process),
        of_legs_(process.all_legs() + 1) {
    found_.root = root;
    trunk_ = process.all_legs() & ~(LegSet{1} << root);
    most_kk_lines_ = kaluza_klein_lines_allowed(model, process);
    for (int leg = 0; leg < process.legs(); ++leg) {
      keep({LegSet{1} << leg, crossed_particle(model, process, leg)},
           {std::vector<int>(process.max_orders.size())});
    }
    for (const auto& [name, most] : process.max_orders) bounds_.push_back({name, most});
    for (int vertex = 0; vertex < std::ssize(vertices); ++vertex) {
      if (can_take_part(vertices[vertex])) index_vertex(vertex);
    }
  }

  Diagrams find() {
    grow();
    for (const int top : of_legs_[trunk_]) found_.list.push_back({top});
    filter_.apply(found_);
    return std::move(found_);
  }

  /// Of the diagrams that DiagramFilter::apply() would get.
  std::size_t count() {
    grow();
    return diagrams_;
  }

 private:
  struct OrderBound {
    std::string name;
    int most;
    /// Some vertex has a negative power, so only a whole diagram can be judged.
    bool can_fall = false;
  };
  /// What a branch has used up.
  struct Budget {
    /// One for each bound.
    std::vector<int> orders;
    int kk_lines = 0;
    bool operator==(const Budget&) const = default;
  };
  /// A vertex, and the leg of it that leads towards the root.
  struct Ending {
    int vertex;
    int own_leg;
  };

  void grow() {
    for (LegSet legs = 1; legs <= trunk_; ++legs) {
      if ((legs & ~trunk_) != 0) continue;
      for_each_partition(legs, of_legs_, most_children_,
                         [&](const std::vector<int>& children) { join(legs, children); });
    }
  }

  /// Behind each internal line of a vertex there are at least two legs. In a small process that
  /// rules out most vertices of a large model.
  bool can_take_part(const Vertex& vertex) const {
    const auto externals = std::span(found_.branches).first(process_.legs());
    int legs = 0;
    for (const int particle : vertex.particles)
      legs += std::ranges::count(externals, particle, &Branch::particle) > 0 ? 1 : 2;
    return legs <= process_.legs();
  }

  void index_vertex(int vertex) {
    for (OrderBound& bound : bounds_)
      bound.can_fall = bound.can_fall || power_of(model_, vertices_[vertex], bound.name) < 0;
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
    std::size_t copies = 1;
    for (const int child : branch.children) {
      // Each factor is within the limit, and so the product cannot overflow.
      if (child != Branch::none) copies = std::min(copies * copies_[child], 11 * limits::diagrams);
    }
    branches_ += copies;
    if (branch.legs == trunk_) diagrams_ += copies;
    if (branches_ > 10 * limits::diagrams || diagrams_ > limits::diagrams) {
      throw Unsupported(
          fmt::format("the process has more than the limit of {} diagrams", limits::diagrams));
    }
    if (task_ == Task::count) {
      for (const int other : of_legs_[branch.legs]) {
        if (found_.branches[other].particle != branch.particle || budgets_[other] != budget)
          continue;
        copies_[other] += copies;
        return;
      }
    }
    copies_.push_back(copies);
    of_legs_[branch.legs].push_back(static_cast<int>(found_.branches.size()));
    found_.branches.push_back(std::move(branch));
    budgets_.push_back(std::move(budget));
  }

  void join(LegSet legs, const std::vector<int>& children) {
    heed_interrupt();
    std::vector<int> particles;
    particles.reserve(children.size());
    for (const int child : children) particles.push_back(found_.branches[child].particle);
    std::ranges::sort(particles);
    const auto endings = endings_.find(particles);
    if (endings == endings_.end()) return;
    for (const auto [vertex, own_leg] : endings->second) {
      const int particle = model_.antiparticle(vertices_[vertex].particles[own_leg]);
      Budget budget = spent(vertices_[vertex], children);
      if (legs != trunk_ && model_.particles[particle].kaluza_klein) ++budget.kk_lines;
      if (allowed(legs, particle, budget)) {
        keep({legs, particle, vertex, seated(children, vertex, own_leg)}, std::move(budget));
      }
    }
  }

  Budget spent(const Vertex& vertex, const std::vector<int>& children) const {
    Budget budget;
    for (const OrderBound& bound : bounds_)
      budget.orders.push_back(power_of(model_, vertex, bound.name));
    for (const int child : children) {
      for (std::size_t k = 0; k < bounds_.size(); ++k)
        budget.orders[k] += budgets_[child].orders[k];
      budget.kk_lines += budgets_[child].kk_lines;
    }
    return budget;
  }

  bool allowed(LegSet legs, int particle, const Budget& budget) const {
    if (budget.kk_lines > most_kk_lines_) return false;
    for (std::size_t k = 0; k < bounds_.size(); ++k) {
      if (budget.orders[k] > bounds_[k].most && (legs == trunk_ || !bounds_[k].can_fall))
        return false;
    }
    if (legs != trunk_) return filter_.allows_line(legs, particle);
    return model_.antiparticle(particle) == found_.branches[found_.root].particle;
  }

  /// The child at each leg of the vertex. One choice is enough for identical particles, in which
  /// the vertex is (anti)symmetric.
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

  Task task_;
  const Model& model_;
  const std::vector<Vertex>& vertices_;
  const Process& process_;
  DiagramFilter filter_;
  /// All legs but the root.
  LegSet trunk_ = 0;
  std::vector<OrderBound> bounds_;
  int most_kk_lines_ = 0;
  std::size_t most_children_ = 0;
  /// By the sorted particles at the other legs.
  std::map<std::vector<int>, std::vector<Ending>> endings_;
  std::vector<std::vector<int>> of_legs_;
  std::vector<Budget> budgets_;
  /// By branch: how many it stands for.
  std::vector<std::size_t> copies_;
  std::size_t branches_ = 0;
  std::size_t diagrams_ = 0;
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
  // The count refuses at once what is beyond the limit.
  if (process.legs() >= legs_worth_counting)
    DiagramFinder(model, vertices, process, root, DiagramFinder::Task::count).count();
  return DiagramFinder(model, vertices, process, root, DiagramFinder::Task::list).find();
}

std::size_t count_diagrams(const Model& model, const Process& process) {
  if (judges_whole_diagrams(process))
    return find_diagrams(model, model.vertices, process, 0).list.size();
  return DiagramFinder(model, model.vertices, process, 0, DiagramFinder::Task::count).count();
}

Diagrams require_diagrams(const Model& model, const std::vector<Vertex>& vertices,
                          const Process& process, std::optional<int> root) {
  Diagrams diagrams = find_diagrams(model, vertices, process, root.value_or(process.legs() - 1));
  if (diagrams.list.empty()) throw_no_diagram(model, process);
  for (const Diagram& diagram : diagrams.list) {
    diagrams.for_each_branch(diagram, [&](int branch) {
      require_supported(model, process, vertices[diagrams.branches[branch].vertex]);
    });
  }
  return diagrams;
}

}  // namespace helicheck
