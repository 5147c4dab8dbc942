// Joins the other processes of an MPI job.
//
// Only routesim-mpi is linked with MPI, so that routesim runs where there is none. Started by an
// MPI launcher, routesim replaces itself with routesim-mpi.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "routesim/models/cluster.hpp"

namespace routesim::tools {

/// Null when this process is on its own.
std::unique_ptr<models::Cluster> join_cluster(const std::vector<std::string>& arguments);

}  // namespace routesim::tools
