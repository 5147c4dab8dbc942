#include "io/osrm/http.hpp"

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <new>

#include <curl/curl.h>

namespace routesim::routing {
namespace {

std::size_t gather(char* bytes, std::size_t /*one*/, std::size_t size, void* body) noexcept {
  constexpr std::size_t kLongestReply = 64 << 20;
  std::string& text = *static_cast<std::string*>(body);
  if (text.size() + size > kLongestReply) return 0;
  text.append(bytes, size);
  return size;
}

/// As the curl program finds it. A wheel's libcurl knows only Debian's own path, so the usual
/// paths of other systems are tried too. Null leaves it to the library.
const char* certificate_bundle() {
  for (const char* name : {"CURL_CA_BUNDLE", "SSL_CERT_FILE"}) {
    // NOLINTNEXTLINE(concurrency-mt-unsafe): nothing here sets a variable.
    if (const char* const path = std::getenv(name); path != nullptr && *path != 0) return path;
  }
  for (const char* path : {"/etc/ssl/certs/ca-certificates.crt", "/etc/pki/tls/certs/ca-bundle.crt",
                           "/etc/ssl/ca-bundle.pem"}) {
    if (std::error_code ignored; std::filesystem::exists(path, ignored)) return path;
  }
  return nullptr;
}

}  // namespace

HttpClient::HttpClient(double timeout) : handle_(curl_easy_init(), curl_easy_cleanup) {
  if (!handle_) throw std::bad_alloc();
  CURL* const curl = handle_.get();
  const auto milliseconds = static_cast<long>(std::clamp(1000 * timeout, 1.0, 1e9));
  curl_easy_setopt(curl, CURLOPT_PROTOCOLS_STR, "http,https");
  curl_easy_setopt(curl, CURLOPT_PROXY, "");
  curl_easy_setopt(curl, CURLOPT_NOSIGNAL, 1L);
  curl_easy_setopt(curl, CURLOPT_TIMEOUT_MS, milliseconds);
  curl_easy_setopt(curl, CURLOPT_CONNECTTIMEOUT_MS, std::min(milliseconds, 10'000L));
  curl_easy_setopt(curl, CURLOPT_USERAGENT, "routesim");
  curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, gather);
  if (const char* const bundle = certificate_bundle())
    curl_easy_setopt(curl, CURLOPT_CAINFO, bundle);
}

HttpReply HttpClient::get(const std::string& url) {
  HttpReply reply;
  curl_easy_setopt(handle_.get(), CURLOPT_URL, url.c_str());
  curl_easy_setopt(handle_.get(), CURLOPT_WRITEDATA, &reply.body);
  if (const CURLcode code = curl_easy_perform(handle_.get()); code != CURLE_OK)
    return {0, curl_easy_strerror(code),
            code == CURLE_PEER_FAILED_VERIFICATION || code == CURLE_SSL_CACERT_BADFILE};
  curl_easy_getinfo(handle_.get(), CURLINFO_RESPONSE_CODE, &reply.status);
  curl_off_t seconds = 0;
  curl_easy_getinfo(handle_.get(), CURLINFO_RETRY_AFTER, &seconds);
  reply.retry_after = static_cast<double>(seconds);
  char* location = nullptr;
  curl_easy_getinfo(handle_.get(), CURLINFO_REDIRECT_URL, &location);
  if (location != nullptr) reply.location = location;
  return reply;
}

}  // namespace routesim::routing
