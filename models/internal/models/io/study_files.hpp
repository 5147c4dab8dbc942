// A finished study as CSV, JSON and HDF5; docs/studies.md describes them.
#pragma once

#include <filesystem>
#include <string>

#include "models/study/work.hpp"

namespace routesim::models {

/// A row for each scenario and plan, and nothing that varies between equal runs.
std::string to_csv(const StudyWork& work);

std::string to_json(const StudyWork& work, const std::string& command_line);

void write_study_hdf5(const StudyWork& work, const std::string& command_line,
                      const std::filesystem::path& path);

/// NaN where the scenario failed or the plan has no figures in it.
double figure_of(const StudyWork& work, std::size_t scenario, std::size_t row, std::size_t figure);

}  // namespace routesim::models
