// Requests to the one server that the user has named.
#pragma once

#include <memory>
#include <string>

namespace routesim::routing {

struct HttpReply {
  long status = 0;           ///< 0 if there was no answer
  std::string body;          ///< or else why there was none
  bool is_hopeless = false;  ///< asking again would fail in the same way
  double retry_after = 0;    ///< in seconds, as the server asks
  std::string location;      ///< of a redirect
};

/// It follows no redirect and uses no proxy, so it can reach no other server.
class HttpClient {
 public:
  /// `timeout` is in seconds, for a whole request.
  explicit HttpClient(double timeout);

  HttpReply get(const std::string& url);

 private:
  std::unique_ptr<void, void (*)(void*)> handle_;
};

}  // namespace routesim::routing
