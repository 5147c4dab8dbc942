#include "fitting/shared_factors.hpp"

#include <algorithm>
#include <cmath>

namespace routesim::models {
namespace {

constexpr std::size_t kCrews = 0;
constexpr std::size_t kByDay = 1;

/// With every class that can be told apart, and then again without those that are not confirmed.
std::optional<sim::Components> fit_routes(const Cells& routes, std::array<bool, 2> wanted,
                                          SharedFactors& shared) {
  std::optional<sim::Components> fit;
  for (const std::array classes :
       {wanted, {wanted[0], false}, {false, wanted[1]}, {false, false}}) {
    if (!fit) fit = sim::fit_components(routes.cells, routes.scatter, classes);
  }
  while (fit) {
    std::array<bool, 2> kept{};
    bool drops_one = false;
    for (const std::size_t kind : {kByDay, kCrews}) {
      const std::optional<sim::Component>& component = fit->classes.at(kind);
      if (!component) continue;
      std::optional<sim::Component>& found = kind == kByDay ? shared.day : shared.crew;
      kept.at(kind) = component->is_confirmed() || drops_one;
      found = kept.at(kind) ? *component : sim::Component{.high = component->high};
      drops_one = drops_one || !kept.at(kind);
    }
    if (!drops_one) break;
    fit = sim::fit_components(routes.cells, routes.scatter, kept);
  }
  return fit;
}

/// From factors by cell to factors by label.
sim::Component by_label(sim::Component component, const Cells& cells,
                        const std::vector<Observation>& rows, Label label, std::size_t labels) {
  std::vector<double> factors(labels, 1);
  std::vector<double> doubts(labels, component.variance);
  for (std::size_t cell = 0; cell < cells.cells.size(); ++cell) {
    factors[rows[cells.first_rows[cell]][label]] = component.factors[cell];
    doubts[rows[cells.first_rows[cell]][label]] = component.doubts[cell];
  }
  component.factors = std::move(factors);
  component.doubts = std::move(doubts);
  return component;
}

void make_the_usual_pace_1(sim::Component& crews, const std::vector<Observation>& rows,
                           Label crew) {
  TimeSums paces;
  for (const Observation& row : rows) {
    if (row[crew] < crews.factors.size()) paces.add(crews.factors[row[crew]]);
  }
  for (double& factor : crews.factors) factor /= paces.mean();
}

}  // namespace

SharedFactors fit_shared_factors(const StopLog& log, const std::vector<Observation>& rows,
                                 std::span<const double> ratios, double variance_left, Label crew) {
  const bool has_days = log[Label::kDay].is_there();
  std::vector<std::uint32_t> keys = rounds_of(log, rows);
  if (!log.has_routes() && !has_days)
    std::ranges::transform(rows, keys.begin(), [&](const Observation& row) { return row[crew]; });
  Cells cells(ratios, keys);
  cells.scatter.variance /= variance_left;
  for (std::size_t cell = 0; cell < cells.cells.size(); ++cell) {
    const Observation& first = rows[cells.first_rows[cell]];
    cells.cells[cell].levels = {first[crew], first[Label::kDay]};
  }

  SharedFactors shared{.own = cells.scatter, .paces = std::vector<double>(rows.size(), 1)};
  const std::optional<sim::Components> fit = fit_routes(
      cells, {log.has_routes() && log[crew].is_there(), log.has_routes() && has_days}, shared);
  if (!fit) return shared;
  if (log.has_routes()) {
    shared.route = fit->cells;
  } else if (has_days) {
    shared.day = fit->cells;
  } else {
    shared.crew = by_label(fit->cells, cells, rows, crew, log[crew].names.size());
  }
  for (std::size_t row = 0; row < rows.size(); ++row) {
    const std::uint32_t cell = cells.of_row[row];
    if (cell == Cells::kNone) continue;
    double pace = fit->cells.factors[cell];
    for (const std::size_t kind : {kCrews, kByDay}) {
      if (const auto& component = fit->classes.at(kind))
        pace *= component->factors[cells.cells[cell].levels.at(kind)];
    }
    shared.paces[row] = std::max(pace, 0.01);
  }
  if (shared.crew) make_the_usual_pace_1(*shared.crew, rows, crew);
  return shared;
}

}  // namespace routesim::models
