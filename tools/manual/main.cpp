// Writes the man page, the bash completion or docs/commands.md from the commands' own definitions.
#include <algorithm>
#include <cstdio>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/command.hpp"
#include "routesim/routesim.hpp"
#include "support/whole_file.hpp"

namespace routesim::tools {
namespace {

std::string usage_of(const Command& command) {
  std::string usage = "routesim " + command.name;
  for (const Flag& flag : command.flags.all()) {
    if (flag.is_positional())
      usage += fmt::format(fmt::runtime(flag.required ? " {}{}" : " [{}{}]"), flag.name,
                           flag.repeats ? "..." : "");
  }
  return usage + " [OPTIONS]";
}

std::string spelling_of(const Flag& flag) {
  if (flag.is_positional()) return flag.name;
  return fmt::format("{}{}{}{}{}", flag.short_name, flag.short_name.empty() ? "" : ", ", flag.name,
                     flag.value_name.empty() ? "" : " ", flag.value_name);
}

std::string roff(std::string_view text) {
  std::string escaped = "\\&";
  for (const char c : text) escaped += c == '-' ? std::string("\\-") : std::string(1, c);
  return escaped;
}

std::string man_page(const std::vector<Command>& commands) {
  std::string page = fmt::format(
      ".\\\" -*- coding: utf-8 -*-\n.TH ROUTESIM 1 \"\" \"routesim {}\"\n.SH NAME\nroutesim \\- "
      "{}\n.SH SYNOPSIS\n",
      models::version(), kProgramSummary);
  for (const Command& command : commands)
    page += fmt::format(".B {}\n.br\n", roff(usage_of(command)));
  for (const Command& command : commands) {
    page += fmt::format(".SH \"routesim {}\"\n{}.\n", command.name, roff(command.summary));
    std::string group;
    for (const Flag& flag : command.flags.all()) {
      if (!flag.is_positional() && flag.group != group)
        page += fmt::format(".SS {}\n", group = flag.group);
      page += fmt::format(".TP\n.B {}\n{}\n", roff(spelling_of(flag)), roff(flag.help));
    }
    page += fmt::format(".SS Example\n.EX\n{}\n.EE\n", roff(command.example));
  }
  return page + fmt::format(
                    ".SH \"EXIT STATUS\"\n{}.\n.SH FILES\nThe manual and the examples are in "
                    "share/doc/routesim and share/routesim.\n",
                    kExitCodes);
}

std::string bash_completion(const std::vector<Command>& commands) {
  std::string names;
  std::string choices;
  std::string options;
  for (const Command& command : commands) {
    names += command.name + " ";
    options += fmt::format("    {}:*:-*) words='--help", command.name);
    for (const Flag& flag : command.flags.all()) {
      if (!flag.is_positional()) options += " " + flag.name;
      if (!flag.choices.empty())
        choices += fmt::format("    {}:{}:*) words='{}' ;;\n", command.name, flag.name,
                               fmt::join(flag.choices, " "));
    }
    options += "' ;;\n";
  }
  return fmt::format(R"(# shellcheck shell=bash
_routesim() {{
  local words=
  case "${{COMP_WORDS[1]}}:$3:$2" in
{}{}  esac
  if ((COMP_CWORD == 1)); then words='{}--help --version'; fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$2")
}}
complete -o default -F _routesim routesim
)",
                     choices, options, names);
}

std::string table_cell(std::string_view text) {
  std::string escaped;
  for (const char c : text) escaped += c == '|' ? std::string("\\|") : std::string(1, c);
  return escaped;
}

/// A group of flags that several commands share is listed once.
std::string markdown(const std::vector<Command>& commands) {
  std::string page = fmt::format(
      "# Commands\n\n<!-- Made by the `manual` build target from tools/commands; edit those. "
      "-->\n\n"
      "Results go to standard output; progress and warnings go to standard error. Files are "
      "written whole or\n"
      "not at all. Ctrl-C ends a search early and still reports the best plan; see [time "
      "limits](plan.md#time-limits-and-stopping-early).\n\nExit codes: "
      "{}.\n",
      kExitCodes);
  std::vector<std::pair<std::string, std::string>> listed;
  for (const Command& command : commands) {
    page += fmt::format("\n## {}\n\n{}.\n\n    {}\n    {}\n", command.name, command.summary,
                        usage_of(command), command.example);
    const std::vector<Flag>& flags = command.flags.all();
    for (auto flag = flags.begin(); flag != flags.end();) {
      const std::string group = flag->group;
      std::string table =
          fmt::format("\n| {} | |\n|---|---|\n", group.empty() ? "Arguments" : group);
      for (; flag != flags.end() && flag->group == group; ++flag)
        table += fmt::format("| `{}` | {} |\n", table_cell(spelling_of(*flag)), flag->help);
      const auto twin =
          std::ranges::find(listed, table, &std::pair<std::string, std::string>::first);
      page += twin == listed.end()
                  ? table
                  : fmt::format("\n{}: as for [{}](#{}).\n", group.substr(0, group.find(" (")),
                                twin->second, twin->second);
      if (!group.empty()) listed.emplace_back(table, command.name);
    }
  }
  return page;
}

}  // namespace
}  // namespace routesim::tools

int main(int argc, char** argv) try {
  using namespace routesim::tools;
  const std::vector<Command> commands = all_commands();
  for (const std::filesystem::path path : std::span(argv, argc).subspan(1)) {
    const auto make = path.extension() == ".1"    ? man_page
                      : path.extension() == ".md" ? markdown
                                                  : bash_completion;
    routesim::write_whole_file(path, make(commands));
  }
  return 0;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
