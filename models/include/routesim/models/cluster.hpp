// What a study needs of MPI, or of any other way to share it among processes.
#pragma once

#include <optional>
#include <string>

namespace routesim::models {

/// Processes that can pass text to each other. Rank 0 leads. Messages between two ranks must
/// arrive in the order sent. Only the thread that runs the study makes calls.
class Cluster {
 public:
  /// A text that has arrived.
  struct Message {
    int from = 0;      ///< the sender's rank
    std::string text;  ///< as it was sent
  };

  /// A cluster starts with no messages.
  Cluster() = default;
  /// A cluster cannot be copied.
  Cluster(const Cluster&) = delete;
  /// Nor can it be assigned.
  Cluster& operator=(const Cluster&) = delete;
  /// The study never owns its cluster.
  virtual ~Cluster() = default;

  /// This process's number, from 0.
  [[nodiscard]] virtual int rank() const = 0;
  /// How many processes there are.
  [[nodiscard]] virtual int size() const = 0;
  /// Passes the text to the process of that rank.
  virtual void send(int to, const std::string& text) = 0;
  /// The next message, if one has arrived. It does not wait.
  virtual std::optional<Message> receive() = 0;
};

}  // namespace routesim::models
