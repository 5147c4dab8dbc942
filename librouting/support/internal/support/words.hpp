// The words in what people type, free of spacing and letter case.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace routesim {

/// Without the white space, no-break and zero-width spaces at either end.
std::string_view trimmed(std::string_view text);

std::string lowercase(std::string_view text);

/// With each accent joined to its letter (NFC), so that text which looks the same is the same.
std::string composed(std::string_view text);

/// For comparing names in any letter case and any script, whatever the width of letters and spaces.
std::string caseless(std::string_view text);

/// Lower case without accents, and with every run of spaces and punctuation as one underscore:
/// " Stop ID" is "stop_id".
std::string canonical_name(std::string_view text);

/// The words of the canonical name, also parted as in "WeightKg".
std::vector<std::string> words_in(std::string_view text);

/// `words` are parted by spaces.
bool is_among(std::string_view word, std::string_view words);
bool has_any(const std::vector<std::string>& found, std::string_view words);

/// Of the canonical name: "Dwell (min)" ends in "min".
std::string last_word(std::string_view text);

std::vector<std::string_view> split_words(std::string_view line);

}  // namespace routesim
