#include <exception>

#include <mpi.h>

#include "cluster/cluster.hpp"
#include "routesim/routing/error.hpp"

namespace routesim::tools {
namespace {

/// MPI's own error handler ends the job when a call fails. Only the main thread makes calls.
class MpiCluster final : public models::Cluster {
 public:
  MpiCluster() {
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &size_);
  }

  /// After an error the others may be waiting for this rank. Leaving without a word makes the
  /// launcher end them.
  ~MpiCluster() override {
    if (std::uncaught_exceptions() == 0) MPI_Finalize();
  }

  [[nodiscard]] int rank() const override { return rank_; }
  [[nodiscard]] int size() const override { return size_; }

  void send(int to, const std::string& text) override {
    MPI_Send(text.data(), static_cast<int>(text.size()), MPI_CHAR, to, 0, MPI_COMM_WORLD);
  }

  std::optional<Message> receive() override {
    int has_arrived = 0;
    MPI_Status status{};
    MPI_Iprobe(MPI_ANY_SOURCE, 0, MPI_COMM_WORLD, &has_arrived, &status);
    if (has_arrived == 0) return std::nullopt;
    int length = 0;
    MPI_Get_count(&status, MPI_CHAR, &length);
    Message message{status.MPI_SOURCE, std::string(length, ' ')};
    MPI_Recv(message.text.data(), length, MPI_CHAR, message.from, 0, MPI_COMM_WORLD,
             MPI_STATUS_IGNORE);
    return message;
  }

 private:
  int rank_ = 0;
  int size_ = 1;
};

}  // namespace

std::unique_ptr<models::Cluster> join_cluster(const std::vector<std::string>& /*arguments*/) {
  auto cluster = std::make_unique<MpiCluster>();
  if (cluster->size() > 1 || launched_tasks() <= 1) return cluster;
  cluster.reset();
  throw routing::InputError("the launcher started " + std::to_string(launched_tasks()) +
                            " tasks, but MPI joins none of them, so each would run the whole "
                            "study. Use the mpirun of the "
                            "MPI that routesim was built with, or srun --mpi=pmix");
}

}  // namespace routesim::tools
