#include "cli/command.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/option_names.hpp"
#include "routesim/routing/error.hpp"
#include "routing/io/osrm/osrm.hpp"
#include "support/numbers.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"
#include "terminal/console.hpp"

namespace routesim::tools {
namespace {

[[noreturn]] void reject(const std::string& flag, const std::string& value, std::string_view rule) {
  throw routing::InputError(fmt::format("{} is {}; it must be {}", flag, quoted(value), rule));
}

std::string shell_word(const std::string& word) {
  constexpr const char* kPlain =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,/:@%";
  if (!word.empty() && word.find_first_not_of(kPlain) == std::string::npos) return word;
  std::string quoted = "'";
  for (const char c : word) quoted += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return quoted + "'";
}

}  // namespace

std::string Invocation::command_line() const {
  std::string line = "routesim";
  for (const std::string& argument : arguments)
    line += " " + shell_word(routing::without_credentials(argument));
  return line;
}

routing::WarningHandler Invocation::warnings() const {
  return [this](const std::string& message) { warn(with_flag_names(message, flags)); };
}

void Invocation::reword(std::span<std::string> sentences) const {
  for (std::string& sentence : sentences) sentence = with_flag_names(sentence, flags);
}

Flag& Flags::text(std::string name, std::string value_name, std::string help,
                  std::function<void(const std::string&)> take) {
  return flags_.emplace_back(
      Flag{std::move(name), std::move(value_name), std::move(help), std::move(take), "", group_});
}

Flag& Flags::number(const std::string& name, std::string value_name, std::string help,
                    std::function<void(double)> take) {
  Flag& flag = text(name, std::move(value_name), std::move(help),
                    [name, take = std::move(take)](const std::string& word) {
                      const bool is_percent = word.ends_with('%');
                      const auto value = plain_number(
                          std::string_view(word).substr(0, word.size() - (is_percent ? 1 : 0)));
                      if (!value || *value < 0) reject(name, word, "a number, 0 or more");
                      take(is_percent ? *value / 100 : *value);
                    });
  flag.is_number = true;
  return flag;
}

Flag& Flags::count(const std::string& name, std::string help,
                   std::function<void(std::uint64_t)> take) {
  return text(name, "N", std::move(help), [name, take = std::move(take)](const std::string& word) {
    std::uint64_t whole = 0;
    const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), whole);
    if (error != std::errc() || end != word.data() + word.size()) {
      const double value = plain_number(word).value_or(-1);  // such as 1e6
      if (value < 0 || value > 1e18 || value != std::floor(value))
        reject(name, word, "a whole number, 0 or more");
      whole = static_cast<std::uint64_t>(value);
    }
    take(whole);
  });
}

Flag& Flags::choice(const std::string& name, std::vector<std::string> words, std::string help,
                    std::function<void(std::size_t)> take) {
  Flag& flag = text(name, "NAME", std::move(help),
                    [name, words, take = std::move(take)](const std::string& word) {
                      const auto found = std::ranges::find(words, lowercase(word));
                      if (found == words.end())
                        reject(name, word, fmt::format("one of {}", fmt::join(words, ", ")));
                      take(found - words.begin());
                    });
  flag.choices = std::move(words);
  return flag;
}

Flag& Flags::toggle(const std::string& name, std::string help, bool& value) {
  return text(name, "", std::move(help), [name, &value](const std::string& word) {
    value = is_among(lowercase(word), "true yes on 1");
    if (!value && !is_among(lowercase(word), "false no off 0")) reject(name, word, "true or false");
  });
}

std::vector<Command> all_commands() {
  return {solve_command(),  evaluate_command(), study_command(),  fit_command(),
          report_command(), check_command(),    matrix_command(), generate_command()};
}

}  // namespace routesim::tools
