// Stands in for libFuzzer, so that every build runs the seeds and the past findings.
#include <cstdio>
#include <span>

#include "fuzz.hpp"
#include "support/text_file.hpp"

int main(int argc, char** argv) try {
  for (const char* path : std::span(argv, argc).subspan(1)) {
    std::puts(path);
    const std::string bytes = routesim::read_bytes(path);
    LLVMFuzzerTestOneInput(reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size());
  }
  return argc > 1 ? 0 : 1;
} catch (const std::exception& error) {
  std::puts(error.what());
  return 1;
}
