// What a study needs of MPI, or of any other way to share it among processes.
#pragma once

#include <optional>
#include <string>

namespace routesim::models {

/// Processes that can pass text to each other. Rank 0 leads. Messages between two ranks must
/// arrive in the order sent. Only the thread that runs the study makes calls.
class Cluster {
 public:
  struct Message {
    int from = 0;
    std::string text;
  };

  Cluster() = default;
  Cluster(const Cluster&) = delete;
  Cluster& operator=(const Cluster&) = delete;
  virtual ~Cluster() = default;

  [[nodiscard]] virtual int rank() const = 0;
  [[nodiscard]] virtual int size() const = 0;
  virtual void send(int to, const std::string& text) = 0;
  /// Does not wait.
  virtual std::optional<Message> receive() = 0;
};

}  // namespace routesim::models
