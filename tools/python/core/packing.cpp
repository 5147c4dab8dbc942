#include "python/core/packing.hpp"

#include <sstream>

#include <cereal/archives/binary.hpp>
#include <cereal/types/map.hpp>
#include <cereal/types/optional.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/utility.hpp>
#include <cereal/types/variant.hpp>
#include <cereal/types/vector.hpp>
#include <fmt/format.h>

#include "models/service/stochastic_problem.hpp"
#include "python/core/members.hpp"

namespace routesim::routing {

// A matrix of points stays one; any other is stored as the lengths that it gives.
template <class Archive>
void save(Archive& archive, const Matrix& matrix) {
  const bool has_cells = matrix.points().empty();
  std::vector<double> cells;
  std::vector<double> diagonal;
  for (std::size_t from = 0; from < matrix.size(); ++from) {
    diagonal.push_back(matrix(from, from));
    for (std::size_t to = 0; has_cells && to < matrix.size(); ++to)
      cells.push_back(matrix(from, to));
  }
  archive(cells, diagonal, matrix.points(), matrix.metric(), detail::scale_and_rounding_of(matrix));
}

template <class Archive>
void load(Archive& archive, Matrix& matrix) {
  std::vector<double> cells;
  std::vector<double> diagonal;
  std::vector<Point> points;
  std::optional<Metric> metric;
  std::pair<double, Rounding> form;
  archive(cells, diagonal, points, metric, form);
  matrix =
      metric
          ? Matrix::from_points(std::move(points), *metric).scaled(form.first).rounded(form.second)
          : Matrix::from_cells(diagonal.size(), std::move(cells));
  if (std::ranges::count(diagonal, 0) < std::ssize(diagonal))
    matrix = matrix.with_diagonal(std::move(diagonal));
}

}  // namespace routesim::routing

namespace routesim::python {
namespace {

template <class... Values>
std::string packed(const Values&... values) {
  std::ostringstream stream;
  cereal::BinaryOutputArchive archive(stream);
  archive(std::string(models::version()), values...);
  return std::move(stream).str();
}

template <class... Values>
void unpack(const std::string& bytes, Values&... values) {
  std::istringstream stream(bytes);
  cereal::BinaryInputArchive archive(stream);
  std::string version;
  archive(version);
  if (version != models::version()) {
    throw routing::InputError(
        fmt::format("this was pickled by routesim {}, and this is {}; a .json or .h5 file opens in "
                    "every version",
                    version, models::version()));
  }
  archive(values...);
}

/// Calls `use` with every member but the problem and the model.
auto with_figures(auto& result, const auto& use) {
  auto& [problem, model, target, seed, replications, plans, mean_time_plan, obstacles, notes,
         settings, iterations, seconds, was_cancelled, assumptions, fewer_vehicles_plan] = result;
  return use(target, seed, replications, plans, mean_time_plan, obstacles, notes, settings,
             iterations, seconds, was_cancelled, assumptions, fewer_vehicles_plan);
}

/// Calls `use` with every member but the problems.
auto with_grid(auto& result, const auto& use) {
  auto& [name, text, replan, replications, seed, reliability, route_reliability, stop_reliability,
         axes, scenarios, plans, figures, problems, plans_by_id, command_line, assumptions] =
      result;
  return use(name, text, replan, replications, seed, reliability, route_reliability,
             stop_reliability, axes, scenarios, plans, figures, plans_by_id, command_line,
             assumptions);
}

}  // namespace

std::string pack_problem(const ReadProblem& read) {
  return packed(read.problem.data(), read.unit_was_given, read.path.string(), read.osrm,
                read.osrm_timeout);
}

ReadProblem unpack_problem(const std::string& bytes) {
  routing::ProblemData data;
  bool unit_was_given = false;
  std::string path;
  std::map<std::string, std::string> osrm;
  double osrm_timeout = 0;
  unpack(bytes, data, unit_was_given, path, osrm, osrm_timeout);
  return {routing::Problem(std::move(data)), unit_was_given, path, osrm, osrm_timeout};
}

std::string pack_result(const models::Result& result) {
  return with_figures(result, [](const auto&... members) { return packed(members...); });
}

models::Result unpack_result(const ReadProblem& read, const ModelSource& source,
                             const std::string& bytes) {
  const models::StochasticProblem stochastic(read.problem, source.model);
  models::Result result{stochastic.problem, stochastic.model};
  with_figures(result, [&](auto&... members) { unpack(bytes, members...); });
  return result;
}

std::string pack_study(const models::StudyResult& result) {
  std::vector<routing::ProblemData> problems;
  std::ranges::transform(result.problems, std::back_inserter(problems), &routing::Problem::data);
  return with_grid(result, [&](const auto&... members) { return packed(problems, members...); });
}

models::StudyResult unpack_study(const std::string& bytes) {
  models::StudyResult result;
  std::vector<routing::ProblemData> problems;
  with_grid(result, [&](auto&... members) { unpack(bytes, problems, members...); });
  for (routing::ProblemData& data : problems) result.problems.emplace_back(std::move(data));
  return result;
}

}  // namespace routesim::python
