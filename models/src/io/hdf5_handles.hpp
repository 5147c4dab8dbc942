// What reading and writing HDF5 share: handles that close themselves, and failures as exceptions.
#pragma once

#include <cerrno>
#include <mutex>
#include <stdexcept>
#include <utility>
#include <vector>

#include <hdf5.h>

namespace routesim::models {

struct Hdf5Failure : std::runtime_error {
  Hdf5Failure() : std::runtime_error("the HDF5 library failed"), cause(errno) {}
  int cause;
};

template <class Status>
Status checked(Status status) {
  if (status < 0) throw Hdf5Failure();
  return status;
}

class Handle {
 public:
  explicit Handle(hid_t id) : id_(checked(id)) {}
  Handle(Handle&& other) noexcept
      : id_(std::exchange(other.id_, H5I_INVALID_HID)), is_written_(other.is_written_) {}
  ~Handle() {
    if (id_ != H5I_INVALID_HID && !(is_written_ && is_unwinding())) H5Idec_ref(id_);
  }

  /// For a file or a dataset that is being written. HDF5 crashes if closing one cannot write what
  /// it holds back, so it is flushed first, and after any failure it stays open for good.
  Handle written() && {
    is_written_ = true;
    return std::move(*this);
  }
  void close(herr_t (*flush)(hid_t)) {
    checked(flush(id_));
    checked(H5Idec_ref(std::exchange(id_, H5I_INVALID_HID)));
  }
  [[nodiscard]] hid_t operator*() const { return id_; }

 private:
  [[nodiscard]] bool is_unwinding() const { return std::uncaught_exceptions() > exceptions_; }

  hid_t id_;
  bool is_written_ = false;
  int exceptions_ = std::uncaught_exceptions();
};

/// Held around every use of HDF5. That prints its errors unless told not to, where libraries here
/// never print, and is safe for threads only in some builds.
class Silence {
 public:
  Silence() {
    // At exit it would close what a failed write has left open. It has nothing else to flush then.
    H5dont_atexit();
    H5Eget_auto2(H5E_DEFAULT, &printer_, &data_);
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  }
  Silence(const Silence&) = delete;
  Silence& operator=(const Silence&) = delete;
  ~Silence() { H5Eset_auto2(H5E_DEFAULT, printer_, data_); }

 private:
  static std::recursive_mutex& one_at_a_time() {
    static std::recursive_mutex mutex;
    return mutex;
  }

  std::lock_guard<std::recursive_mutex> turn_{one_at_a_time()};
  H5E_auto2_t printer_ = nullptr;
  void* data_ = nullptr;
};

/// Cluster file systems may have no locks, and another program's must not keep a file from being
/// read. None is needed: a file is written under a name of its own, and never changed afterwards.
inline Handle without_locks() {
  Handle access(H5Pcreate(H5P_FILE_ACCESS));
  checked(H5Pset_file_locking(*access, false, true));
  return access;
}

inline Handle text_type() {
  Handle type(H5Tcopy(H5T_C_S1));
  checked(H5Tset_size(*type, H5T_VARIABLE));
  checked(H5Tset_cset(*type, H5T_CSET_UTF8));
  return type;
}

inline Handle space_of(const std::vector<hsize_t>& sizes) {
  return Handle(H5Screate_simple(static_cast<int>(sizes.size()), sizes.data(), nullptr));
}

}  // namespace routesim::models
