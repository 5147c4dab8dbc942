#include <csignal>
#include <new>

#include "cli/command.hpp"
#include "routesim/routing/error.hpp"
#include "terminal/console.hpp"

namespace {

using routesim::tools::ExitCode;

ExitCode run(const std::vector<std::string>& arguments) {
  const auto commands = routesim::tools::all_commands();
  const auto* const command = routesim::tools::parse(commands, arguments);
  return command == nullptr ? ExitCode::kDone : command->run({arguments});
}

}  // namespace

int main(int argc, char** argv) {
  // A closed pipe or a full quota should end in a message, not in a signal.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  ExitCode code = ExitCode::kFailure;
  try {
    code = run({argv + 1, argv + argc});
  } catch (const routesim::routing::InputError& error) {
    routesim::tools::complain(error.what());
    code = ExitCode::kBadInput;
  } catch (const std::bad_alloc&) {
    routesim::tools::complain("out of memory");
  } catch (const std::exception& error) {
    routesim::tools::complain(error.what());
  }
  return static_cast<int>(code);
}
