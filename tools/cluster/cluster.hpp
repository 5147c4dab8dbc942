// Joins the other processes of an MPI job.
//
// Only routesim-mpi is linked with MPI, so that routesim runs where there is none. Started by an
// MPI launcher, routesim replaces itself with routesim-mpi.
#pragma once

#include <cstdlib>
#include <memory>
#include <string>
#include <vector>

#include "routesim/models/cluster.hpp"

namespace routesim::tools {

/// Open MPI, MPICH and its kin, and Slurm's srun each say how many processes they started.
inline long launched_tasks() {
  for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"}) {
    if (const char* size = ::secure_getenv(name)) return std::strtol(size, nullptr, 10);
  }
  return 1;
}

/// Null when this process is on its own.
std::unique_ptr<models::Cluster> join_cluster(const std::vector<std::string>& arguments);

}  // namespace routesim::tools
