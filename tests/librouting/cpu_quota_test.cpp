#include "support/cpu_quota.hpp"

#include <fstream>
#include <map>

#include <gtest/gtest.h>

#include "fixtures/fixtures.hpp"

namespace routesim::testing {
namespace {

std::optional<int> quota_with(const std::map<std::string, std::string>& files) {
  const ScratchFolder root;
  for (const auto& [name, text] : files) {
    std::filesystem::create_directories((root.path() / name).parent_path());
    std::ofstream(root.path() / name) << text;
  }
  return cpu_quota(root.path());
}

TEST(CpuQuota, IsTheTightestOnTheWayUpAndRoundedUp) {
  EXPECT_EQ(quota_with({{"proc/self/cgroup", "0::/jobs/7\n"},
                        {"sys/fs/cgroup/jobs/7/cpu.max", "max 100000\n"},
                        {"sys/fs/cgroup/jobs/cpu.max", "250000 100000\n"},
                        {"sys/fs/cgroup/cpu.max", "800000 100000\n"}}),
            3);
}

TEST(CpuQuota, IsFoundInVersion1WhereTheContainerSeesItsGroupAtTheTop) {
  EXPECT_EQ(quota_with({{"proc/self/cgroup", "5:cpuset:/docker/f0\n4:cpu,cpuacct:/docker/f0\n"},
                        {"sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "35000\n"},
                        {"sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "50000\n"}}),
            1);
}

TEST(CpuQuota, IsAbsentWhereNoneIsSet) {
  EXPECT_EQ(quota_with({}), std::nullopt);
  EXPECT_EQ(quota_with({{"proc/self/cgroup", "4:cpu:/\n"},
                        {"sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n"},
                        {"sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n"}}),
            std::nullopt);
}

}  // namespace
}  // namespace routesim::testing
