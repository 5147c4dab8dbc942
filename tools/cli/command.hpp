// A command and its flags, as data: the parser, the man page and the completions are made from it.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "routesim/routing/error.hpp"

namespace routesim::tools {

enum class ExitCode { kDone = 0, kFailure = 1, kBadInput = 2, kFallsShort = 3 };

struct Flag {
  std::string name;        ///< "--seed"; without dashes, a positional argument
  std::string value_name;  ///< empty for a switch
  std::string help;
  std::function<void(const std::string&)> take;

  std::string short_name;
  std::string group;
  std::vector<std::string> choices;
  bool repeats = false;
  bool required = false;
  bool is_number = false;

  [[nodiscard]] bool is_positional() const { return !name.starts_with('-'); }
};

class Flags {
 public:
  /// The heading under which the flags that follow are listed.
  void group(std::string heading) { group_ = std::move(heading); }

  Flag& text(std::string name, std::string value_name, std::string help,
             std::function<void(const std::string&)> take);
  Flag& number(const std::string& name, std::string value_name, std::string help,
               std::function<void(double)> take);
  Flag& count(const std::string& name, std::string help, std::function<void(std::uint64_t)> take);
  /// `take` gets the position of the chosen word.
  Flag& choice(const std::string& name, std::vector<std::string> words, std::string help,
               std::function<void(std::size_t)> take);
  /// Takes "true" or "false" too, as in --json=false.
  Flag& toggle(const std::string& name, std::string help, bool& value);

  [[nodiscard]] const std::vector<Flag>& all() const { return flags_; }

 private:
  std::string group_;
  std::vector<Flag> flags_;
};

/// A setter for a variable, for the functions of Flags.
template <class Value>
auto into(Value& variable) {
  return [&variable](const auto& value) { variable = value; };
}

struct Invocation {
  std::vector<std::string> arguments;
  const Flags& flags;

  /// As a shell would need it typed.
  [[nodiscard]] std::string command_line() const;

  /// Prints a library's warnings in terms of the command's flags.
  [[nodiscard]] routing::WarningHandler warnings() const;

  /// Puts the sentences of a result in those terms.
  void reword(std::span<std::string> sentences) const;
};

struct Command {
  std::string name;
  std::string summary;
  std::string example;
  Flags flags;

  /// It holds the variables that the flags write to.
  std::function<ExitCode(const Invocation& invocation)> run;
};

/// `Job` has the command's variables, `declare(Flags&)` and `run(invocation)`.
template <class Job>
Command make_command(std::string name, std::string summary, std::string example) {
  const auto job = std::make_shared<Job>();
  Command command{std::move(name), std::move(summary), std::move(example)};
  job->declare(command.flags);
  command.run = [job](const Invocation& invocation) { return job->run(invocation); };
  return command;
}

Command solve_command();
Command evaluate_command();
Command study_command();
Command fit_command();
Command report_command();
Command check_command();
Command matrix_command();
Command generate_command();

std::vector<Command> all_commands();

inline constexpr const char* kProgramSummary =
    "plan and check delivery routes whose service times are random";
inline constexpr const char* kExitCodes =
    "0 done; 2 bad usage or input; 3 results were written, but the first plan breaks a constraint "
    "or misses the target, or a tested model does not fit; 1 anything else";

/// Sets the flags of the command that the arguments name, and returns it. Returns null after
/// printing help or the version. Throws InputError for bad usage.
const Command* parse(std::span<const Command> commands, const std::vector<std::string>& arguments);

}  // namespace routesim::tools
