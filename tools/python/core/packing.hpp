// Problems and results as bytes, for pickles. Only the version that packed them unpacks them.
#pragma once

#include "python/core/model_source.hpp"

namespace routesim::python {

std::string pack_problem(const ReadProblem& read);
ReadProblem unpack_problem(const std::string& bytes);

/// Without its problem and its model.
std::string pack_result(const models::Result& result);
models::Result unpack_result(const ReadProblem& read, const ModelSource& source,
                             const std::string& bytes);

std::string pack_study(const models::StudyResult& result);
models::StudyResult unpack_study(const std::string& bytes);

}  // namespace routesim::python
