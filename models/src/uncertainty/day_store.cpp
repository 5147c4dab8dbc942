#include "models/uncertainty/day_store.hpp"

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <system_error>

#include <unistd.h>

#include "sim/simd/lanes.hpp"

namespace routesim::models {
namespace {

[[noreturn]] void fail_to_keep_days() {
  throw std::system_error(errno == 0 ? EIO : errno, std::generic_category(),
                          "cannot keep the days in a temporary file in " +
                              std::filesystem::temp_directory_path().string());
}

}  // namespace

void DayStore::append(std::span<const float> rows) {
  constexpr std::size_t kMostBytesInMemory = std::size_t{56} << 20;
  const std::size_t days = rows.size() / columns_;
  std::vector<float>& block = blocks_.emplace_back(rows.size());
  for (std::size_t day = 0; day < days; ++day) {
    for (std::size_t column = 0; column < columns_; ++column)
      block[column * days + day] = rows[day * columns_ + column];
  }
  days_ += days;
  if (days_ * columns_ * sizeof(float) > kMostBytesInMemory) move_to_file();
}

void DayStore::move_to_file() {
  if (!file_) {
    std::string name = std::filesystem::temp_directory_path() / "routesim-days-XXXXXX";
    const int descriptor = ::mkstemp(name.data());
    if (descriptor < 0) fail_to_keep_days();
    ::unlink(name.c_str());
    file_.reset(::fdopen(descriptor, "w+b"));
    if (!file_) fail_to_keep_days();
  }
  for (const std::vector<float>& block : blocks_) {
    if (std::fwrite(block.data(), sizeof(float), block.size(), file_.get()) != block.size())
      fail_to_keep_days();
  }
  if (std::fflush(file_.get()) != 0) fail_to_keep_days();
  blocks_.clear();
}

void DayStore::read(std::size_t column, std::uint64_t first_day, std::span<float> values) const {
  for (std::uint64_t day = first_day % days_; !values.empty();) {
    const std::uint64_t block_start = day - day % sim::kBlockDays;
    const std::size_t in_block = std::min<std::uint64_t>(sim::kBlockDays, days_ - block_start);
    const std::size_t count = std::min<std::size_t>(values.size(), block_start + in_block - day);
    const std::size_t place = column * in_block + (day - block_start);
    if (!file_) {
      std::copy_n(&blocks_[day / sim::kBlockDays][place], count, values.begin());
    } else if (::pread(::fileno(file_.get()), values.data(), count * sizeof(float),
                       static_cast<off_t>((block_start * columns_ + place) * sizeof(float))) !=
               static_cast<ssize_t>(count * sizeof(float))) {
      fail_to_keep_days();
    }
    values = values.subspan(count);
    day = (day + count) % days_;
  }
}

}  // namespace routesim::models
