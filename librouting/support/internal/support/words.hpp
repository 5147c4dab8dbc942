// The words in what people type, free of spacing and letter case.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace routesim {

/// Without the white space, no-break and zero-width spaces at either end.
std::string_view trimmed(std::string_view text);

std::string lowercase(std::string_view text);

/// Lower case, with every run of spaces and punctuation as one underscore: " Stop ID" is "stop_id".
std::string canonical_name(std::string_view text);

/// Of the canonical name: "Dwell (min)" ends in "min".
std::string last_word(std::string_view text);

std::vector<std::string_view> split_words(std::string_view line);

}  // namespace routesim
