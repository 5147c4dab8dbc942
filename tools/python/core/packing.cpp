#include "python/core/packing.hpp"

#include <algorithm>
#include <sstream>

#include <cereal/archives/binary.hpp>
#include <cereal/types/map.hpp>
#include <cereal/types/optional.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/utility.hpp>
#include <cereal/types/variant.hpp>
#include <cereal/types/vector.hpp>
#include <fmt/format.h>

#include "models/uncertainty/day_split.hpp"
#include "python/core/members.hpp"

namespace routesim::routing {

// A matrix's members are private, so only its size can show that it has gained one.
static_assert(sizeof(Matrix) ==
                  2 * sizeof(std::shared_ptr<void>) + sizeof(double) + sizeof(Rounding),
              "save and load the new member of Matrix below");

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

// A problem is checked as it is made, so it is stored as its data.
template <class Archive>
void save(Archive& archive, const std::vector<Problem>& problems) {
  archive(problems.size());
  for (const Problem& problem : problems) archive(problem.data());
}

template <class Archive>
void load(Archive& archive, std::vector<Problem>& problems) {
  std::size_t count = 0;
  archive(count);
  while (problems.size() < count) {
    ProblemData data;
    archive(data);
    problems.emplace_back(std::move(data));
  }
}

}  // namespace routesim::routing

namespace routesim::python {
namespace {

/// The layout can change while the version does not, and bytes of another layout must not be read.
std::string pickle_version() {
  return fmt::format("{}+{}", models::version(), ROUTESIM_PICKLE_LAYOUT);
}

template <class... Values>
std::string packed(const Values&... values) {
  std::ostringstream stream;
  cereal::BinaryOutputArchive archive(stream);
  archive(pickle_version(), values...);
  return std::move(stream).str();
}

template <class... Values>
void unpack(const std::string& bytes, Values&... values) {
  std::istringstream stream(bytes);
  cereal::BinaryInputArchive archive(stream);
  std::string version;
  archive(version);
  if (version != pickle_version()) {
    throw routing::InputError(
        fmt::format("this was pickled by routesim {}, and this is {}; a .json or .h5 file opens in "
                    "every version",
                    version, pickle_version()));
  }
  archive(values...);
}

}  // namespace

std::string pack_problem(const ReadProblem& read) {
  const auto& [problem, unit_was_given, path, osrm, osrm_timeout] = read;
  return packed(problem.data(), unit_was_given, path.string(), osrm, osrm_timeout);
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

// A result may have more stops and vehicle types than the problem that it was made from.
std::string pack_result(const models::Result& result) {
  return packed(result, result.problem.stops(), result.problem.fleet());
}

models::Result unpack_result(const ReadProblem& read, const ModelSource& source,
                             const std::string& bytes) {
  const models::StochasticProblem stochastic(read.problem, source.model);
  models::Result result{stochastic.problem, stochastic.model};
  routing::ProblemData data = stochastic.problem.data();
  unpack(bytes, result, data.stops, data.fleet);
  std::vector<sim::Distribution> services = result.model.services();
  if (services.size() < data.stops.size()) {
    services.resize(data.stops.size(), sim::Distribution::fixed(0));
    result.model = result.model.with_services(std::move(services));
  }
  result.problem = routing::Problem(std::move(data));
  if (result.plans.front().planned_on_time)
    result.model =
        on_days(stochastic, models::DaySplit(*stochastic.day.recording()->table).held_out).model;
  return result;
}

std::string pack_study(const models::StudyResult& result) { return packed(result); }

models::StudyResult unpack_study(const std::string& bytes) {
  models::StudyResult result;
  unpack(bytes, result);
  return result;
}

}  // namespace routesim::python
