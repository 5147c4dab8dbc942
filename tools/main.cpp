#include <csignal>
#include <cstdlib>
#include <exception>
#include <new>

#include "cli/command.hpp"
#include "cli/option_names.hpp"
#include "routesim/routing/error.hpp"
#include "sim/sampling/sampler.hpp"
#include "support/wording.hpp"
#include "terminal/console.hpp"

namespace {

using routesim::tools::ExitCode;

ExitCode report(const std::exception_ptr& failure, const routesim::tools::Flags& flags = {}) {
  try {
    std::rethrow_exception(failure);
  } catch (const routesim::routing::InputError& error) {
    routesim::tools::complain(with_flag_names(error.what(), flags));
    return ExitCode::kBadInput;
  } catch (const std::bad_alloc&) {
    routesim::tools::complain("out of memory");
  } catch (const std::exception& error) {
    routesim::tools::complain(with_flag_names(error.what(), flags));
  }
  return ExitCode::kFailure;
}

void narrow_the_vectors_if_asked() {
  const char* const widest = std::getenv("ROUTESIM_VECTORS");
  if (widest != nullptr && *widest != '\0' && !routesim::sim::use_no_wider_vectors_than(widest))
    throw routesim::routing::InputError("ROUTESIM_VECTORS is " + routesim::quoted(widest) +
                                        "; it must be AVX2 or SSE4");
}

ExitCode run(const std::vector<std::string>& arguments) {
  narrow_the_vectors_if_asked();
  const auto commands = routesim::tools::all_commands();
  const auto* const command = routesim::tools::parse(commands, arguments);
  if (command == nullptr) return ExitCode::kDone;
  try {
    return command->run({arguments, command->flags});
  } catch (const std::exception&) {
    return report(std::current_exception(), command->flags);
  }
}

}  // namespace

int main(int argc, char** argv) {
  // A closed pipe or a full quota should end in a message, not in a signal.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  // Freeing a large JSON document takes memory, so running out of it can strike in a destructor.
  std::set_terminate([] {
    if (!std::current_exception()) std::abort();
    std::_Exit(static_cast<int>(report(std::current_exception())));
  });
  try {
    return static_cast<int>(run({argv + 1, argv + argc}));
  } catch (const std::exception&) {
    return static_cast<int>(report(std::current_exception()));
  }
}
