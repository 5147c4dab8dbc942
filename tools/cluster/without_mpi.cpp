#include <filesystem>

#include <unistd.h>

#include "cluster/cluster.hpp"
#include "routesim/routing/error.hpp"

namespace routesim::tools {

std::unique_ptr<models::Cluster> join_cluster(const std::vector<std::string>& arguments) {
  if (launched_tasks() <= 1) return nullptr;
  std::vector<std::string> words = arguments;
  words.insert(
      words.begin(),
      std::filesystem::read_symlink("/proc/self/exe").replace_filename("routesim-mpi").string());
  std::vector<char*> pointers;
  pointers.reserve(words.size() + 1);
  for (std::string& word : words) pointers.push_back(word.data());
  pointers.push_back(nullptr);
  ::execv(pointers.front(), pointers.data());
  throw routing::InputError(
      "this routesim was built without MPI: there is no routesim-mpi beside it. Install "
      "libopenmpi-dev and build "
      "again, or run it without mpirun");
}

}  // namespace routesim::tools
