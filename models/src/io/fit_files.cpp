// A fit as a model file and as JSON.
#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "io/json.hpp"
#include "models/fitting/log_fit.hpp"
#include "models/io/file_kinds.hpp"
#include "models/service/parameters.hpp"
#include "routesim/models/report.hpp"
#include "support/versions.hpp"
#include "support/whole_file.hpp"
#include "support/wording.hpp"

namespace routesim::models {
namespace {

constexpr int kBins = 40;
constexpr int kCurvePoints = 80;

/// TOML's basic strings are JSON's, but for the delete character.
std::string toml_string(const std::string& text) {
  std::string escaped;
  for (const char c : Json(text).dump())
    escaped += c == '\x7F' ? std::string("\\u007F") : std::string(1, c);
  return escaped;
}

sim::Distribution without_zeros(const FamilyFit& fit) {
  std::vector<double> values(fit.parameters.size());
  std::ranges::transform(fit.parameters, values.begin(), &std::pair<std::string, double>::second);
  return from_parameters(fit.family, values);
}

std::string family_lines(const FamilyFit& fit, bool spread_only) {
  const sim::Family family = fit.family;
  std::string text = fmt::format("family = \"{}\"\n", sim::name_of(family));
  if (spread_only) {
    const sim::Distribution fitted = without_zeros(fit);
    if (std::isinf(fitted.variance())) {
      throw routing::InputError(
          "the fit has no finite CV, so `spread_only` cannot describe it; choose another `family`");
    }
    return family == sim::Family::kExponential ? text
                                               : text + fmt::format("cv = {:.6g}\n", fitted.cv());
  }
  for (const auto& [name, value] : fit.parameters)
    text += fmt::format("{} = {:.10g}\n", name, value);
  return text;
}

std::string table_for(const GroupFit& group, const FitResult& result) {
  const std::string table =
      group.name.empty()
          ? "default"
          : fmt::format("{}.{}", result.by_kind == ByKind::kStops ? "stops" : "groups",
                        toml_string(group.name));
  std::string text =
      fmt::format("\n# {}: mean {:.5g}, CV {:.3g}\n[{}]\n",
                  counted(group.times.size(), "observation"), group.mean, group.cv, table);
  if (group.times.front() == group.times.back()) {
    return text + "family = \"fixed\"\n" +
           (result.spread_only ? "" : fmt::format("value = {}\n", group.times.front()));
  }
  if (!group.chosen) {
    if (result.spread_only)
      return text + fmt::format("family = \"gamma\"\ncv = {:.6g}\n", group.cv);
    return text +
           fmt::format("family = \"empirical\"\nvalues = [{}]\n", fmt::join(group.times, ", "));
  }
  const std::string fitted = family_lines(group.fits[*group.chosen], result.spread_only);
  if (group.zeros == 0) return text + fitted;
  return text + fmt::format(
                    "family = \"mixture\"\n\n[[{0}.components]]\nweight = {1}\nfamily = "
                    "\"fixed\"\nvalue = 0\n\n[[{0}.components]]\nweight = {2}\n{3}",
                    table, group.zeros, group.times.size() - group.zeros, fitted);
}

double few_digits(double value) { return std::stod(fmt::format("{:.4g}", std::max(value, 1e-99))); }

Json fit_json(const GroupFit& group, const FamilyFit& fit, double bin_width) {
  const sim::Distribution& whole = fit.distribution;
  Json json = {{"family", sim::name_of(fit.family)},
               {"parameters", Json::object()},
               {"mean", whole.mean()},
               {"cv", whole.cv()},
               {"log_likelihood", fit.log_likelihood},
               {"aic", fit.aic},
               {"ks_distance", fit.ks_distance}};
  for (const auto& [name, value] : fit.parameters) json["parameters"][name] = value;
  for (const double level : kTailLevels) json["tail_quantiles"].push_back(whole.quantile(level));
  for (int bin = 0; bin < kBins; ++bin) {
    json["shares"].push_back(few_digits((bin == 0 ? 1 : whole.survival(bin * bin_width)) -
                                        whole.survival((bin + 1) * bin_width)));
  }
  for (int point = 0; point <= kCurvePoints; ++point)
    json["survival"].push_back(
        few_digits(whole.survival(group.times.back() * point / kCurvePoints)));
  return json;
}

Json group_json(const GroupFit& group) {
  const auto count = static_cast<double>(group.times.size());
  Json json = {
      {"name", group.name.empty() ? Json() : Json(group.name)},
      {"count", group.times.size()},
      {"zeros", group.zeros},
      {"mean", group.mean},
      {"cv", group.cv},
      {"max", group.times.back()},
      {"pooled", group.pooled},
      {"chosen", group.chosen ? Json(sim::name_of(group.fits[*group.chosen].family)) : Json()},
      {"fits", Json::array()}};
  if (group.fits.empty()) return json;
  for (const double level : kTailLevels)
    json["tail_quantiles"].push_back(group.observed_quantile(level));

  // Whole bins, where times are whole numbers, keep the histogram from looking like a comb.
  double width = std::max(group.observed_quantile(0.995), group.times[group.zeros]) / (kBins - 1);
  if (width > 1) width = std::ceil(width);
  std::vector<double> shares(kBins);
  for (const double time : group.times) {
    if (time < kBins * width)
      shares[std::min(kBins - 1, static_cast<int>(time / width))] += 1 / count;
  }
  json["histogram"] = {{"start", 0}, {"bin_width", width}, {"shares", shares}};
  // Ever more of the observations towards the top: a time, and the share at least as long.
  for (std::size_t rank = 1; rank <= group.times.size(); rank += 1 + rank / 8) {
    json["tail"].push_back(
        {group.times[group.times.size() - rank], few_digits(static_cast<double>(rank) / count)});
  }
  for (const FamilyFit& fit : group.fits) json["fits"].push_back(fit_json(group, fit, width));
  return json;
}

}  // namespace

std::string to_toml(const FitResult& result) {
  std::string text =
      fmt::format("# Fitted by routesim to {}.\nformat_version = {}\n",
                  counted(result.groups.at(0).times.size(), "observed stop time"), kFormatVersion);
  if (result.time_unit && !result.spread_only)
    text += fmt::format("time_unit = \"{}\"\n", routing::symbol_of(*result.time_unit));
  for (const GroupFit& group : result.groups) {
    if (!group.pooled) text += table_for(group, result);
  }
  return text;
}

std::string to_json(const FitResult& result) {
  Json document = new_document("routesim-fit");
  document.update({{"settings", {{"command", "fit"}, {"command_line", result.command_line}}},
                   {"source", result.source},
                   {"column", result.column},
                   {"time_unit", json_of(result.time_unit)},
                   {"warnings", result.warnings},
                   {"tail_levels", kTailLevels},
                   {"model_file", to_toml(result)}});
  for (const GroupFit& group : result.groups) document["groups"].push_back(group_json(group));
  return json_text(document);
}

void write_result(const FitResult& result, const std::filesystem::path& path) {
  const std::string kind = kind_of(path, kFitKinds);
  if (kind == ".toml") {
    write_whole_file(path, to_toml(result));
  } else {
    write_whole_file(path, kind == ".html" ? to_html(result) : to_json(result));
  }
}

}  // namespace routesim::models
