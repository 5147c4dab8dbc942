#include <exception>
#include <list>
#include <stdexcept>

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
    if (provided < MPI_THREAD_FUNNELED)
      throw std::runtime_error("this MPI does not allow threads beside the one that calls it");
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &size_);
  }

  /// After an error the others may be waiting for this rank. Leaving without a word makes the
  /// launcher end them.
  ~MpiCluster() override {
    if (std::uncaught_exceptions() > 0) return;
    while (!outbox_.empty()) {
      forget_what_is_sent();
      receive();  // a peer may be waiting to get rid of a message too
    }
    MPI_Finalize();
  }

  [[nodiscard]] int rank() const override { return rank_; }
  [[nodiscard]] int size() const override { return size_; }

  /// It does not wait, so two ranks can send to each other though MPI buffers nothing.
  void send(int to, const std::string& text) override {
    Parcel& parcel = outbox_.emplace_back(Parcel{text});
    // NOLINTNEXTLINE(clang-analyzer-optin.mpi.MPI-Checker): forget_what_is_sent ends the request.
    MPI_Isend(parcel.text.data(), static_cast<int>(text.size()), MPI_CHAR, to, 0, MPI_COMM_WORLD,
              &parcel.request);
    forget_what_is_sent();
  }

  std::optional<Message> receive() override {
    forget_what_is_sent();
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
  struct Parcel {
    std::string text;
    MPI_Request request = MPI_REQUEST_NULL;
  };

  void forget_what_is_sent() {
    outbox_.remove_if([](Parcel& parcel) {
      int is_sent = 0;
      MPI_Test(&parcel.request, &is_sent, MPI_STATUS_IGNORE);
      return is_sent != 0;
    });
  }

  std::list<Parcel> outbox_;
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
