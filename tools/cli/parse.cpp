// The one file that knows CLI11.
#include <algorithm>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <fmt/format.h>

#include "cli/command.hpp"
#include "models/io/version.hpp"
#include "routesim/routesim.hpp"
#include "support/wording.hpp"
#include "terminal/console.hpp"
#include "terminal/layout.hpp"

namespace routesim::tools {
namespace {

constexpr std::size_t kHelpColumn = 28;

/// CLI11 takes "[a,b]" for a list, so an argument in brackets passes through it behind this.
constexpr char kShield = '\x01';

std::string shielded(const std::string& argument) {
  return argument.starts_with('[') || argument.starts_with(kShield) ? kShield + argument : argument;
}

void declare(const Flag& flag, CLI::App& app) {
  const std::string help = wrapped(flag.help, kHelpColumn).substr(kHelpColumn);
  const std::string names = flag.short_name.empty() ? flag.name : flag.short_name + "," + flag.name;
  CLI::Option* option = flag.value_name.empty() ? app.add_flag(names) : app.add_option(names);
  // The formatter indents continuation lines itself.
  option->description(CLI::detail::find_and_replace(help, std::string(kHelpColumn, ' '), ""));
  option
      ->each([&flag](const std::string& word) {
        flag.take(word.substr(word.starts_with(kShield) ? 1 : 0));
      })
      ->required(flag.required)
      ->option_text(flag.is_positional() ? " " : flag.value_name);
  if (!flag.is_positional()) option->group(flag.group);
  if (flag.repeats) option->take_all();
  if (flag.repeats && flag.is_positional())
    option->expected(1, CLI::detail::expected_max_vector_size)->allow_extra_args();
}

/// CLI11 only says that an argument was not expected.
void suggest_for_unknown_names(std::span<const Command> commands,
                               const std::vector<std::string>& arguments) {
  std::vector<std::string_view> known;
  for (const Command& command : commands) known.emplace_back(command.name);
  const auto command = std::ranges::find(commands, arguments.front(), &Command::name);
  if (command == commands.end())
    throw routing::InputError(unknown_name("command", arguments.front(), known));
  known = {"--help"};
  for (const Flag& flag : command->flags.all()) {
    if (!flag.is_positional()) known.emplace_back(flag.name);
  }
  for (const std::string& argument : arguments) {
    const std::string name = argument.substr(0, argument.find('='));
    if (!name.starts_with("--") || name == "--" || std::ranges::find(known, name) != known.end())
      continue;
    const std::string meant = likely_meaning(name, known);
    throw routing::InputError(
        fmt::format("{} has no option {}; {}", command->name, printable(name),
                    meant.empty() ? "--help lists them" : fmt::format("did you mean {}?", meant)));
  }
}

}  // namespace

const Command* parse(std::span<const Command> commands, const std::vector<std::string>& arguments) {
  CLI::App app(fmt::format("routesim: {}.", kProgramSummary), "routesim");
  app.get_formatter()->column_width(kHelpColumn);
  app.get_formatter()->label("Subcommands", "Commands");
  app.get_formatter()->label("SUBCOMMAND", "COMMAND");
  app.set_version_flag(
      "--version", fmt::format("routesim {} ({})", models::version(), models::build_description()));
  app.footer(wrapped(fmt::format("Exit codes: {}.", kExitCodes)) +
             "\n\nExample:\n  routesim solve data/town -o report.html");
  app.require_subcommand(1);
  for (const Command& command : commands) {
    CLI::App& parser = *app.add_subcommand(command.name, command.summary)->group("Commands");
    parser.footer("Example:\n  " + command.example);
    for (const Flag& flag : command.flags.all()) declare(flag, parser);
  }
  std::vector<std::string> reversed(arguments.size());
  std::ranges::transform(arguments, reversed.rbegin(), shielded);
  try {
    app.parse(std::move(reversed));
  } catch (const CLI::CallForVersion& version) {
    print(version.what() + std::string("\n"));
    return nullptr;
  } catch (const CLI::CallForHelp&) {
    print(app.help());
    return nullptr;
  } catch (const CLI::ParseError& error) {
    if (arguments.empty()) throw routing::InputError("name a command; routesim --help lists them");
    suggest_for_unknown_names(commands, arguments);
    std::string message = error.what();
    std::erase(message, kShield);
    throw routing::InputError(
        fmt::format("{}; see routesim {} --help", printable(message), arguments.front()));
  }
  return &*std::ranges::find(commands, app.get_subcommands().front()->get_name(), &Command::name);
}

}  // namespace routesim::tools
