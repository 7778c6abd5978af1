/*
 * Catches the calls that a program makes on a simulated device's file, and passes all others on.
 * $SAS_BRIDGE names a private directory, which has those files under dev/.
 */
#include "bridge.h"

#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdarg.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

enum {
  SG_MAJOR = 21,
  /* Linux's access mode for a descriptor that can neither read nor write. */
  ONLY_IOCTL = 3,
};

/* The function that the program would have called without this library. */
#define NEXT(name)                                                  \
  ({                                                                \
    static __typeof__(name) *found;                                 \
    found ? found : (found = dlsym(RTLD_NEXT, #name));              \
  })

struct link_path {
  char text[32];
};

static struct link_path path_of(int file) {
  struct link_path path;
  snprintf(path.text, sizeof path.text, "/proc/self/fd/%d", file);
  return path;
}

/* Device files have the sticky bit, so next to no other file is looked at twice. */
static bool is_marked(const struct stat64 *status) {
  return S_ISREG(status->st_mode) && (status->st_mode & S_ISVTX);
}

static bool is_in_bridge(const char *path) {
  const char *bridge = getenv("SAS_BRIDGE");
  char real[PATH_MAX];
  int saved = errno;
  bool ours = bridge && realpath(path, real) && strncmp(real, bridge, strlen(bridge)) == 0 &&
              strncmp(real + strlen(bridge), "/dev/", strlen("/dev/")) == 0;
  errno = saved;
  return ours;
}

static bool names_device(const char *path) {
  struct stat64 status;
  int saved = errno;
  bool marked = path && fstatat64(AT_FDCWD, path, &status, 0) == 0 && is_marked(&status);
  errno = saved;
  return marked && is_in_bridge(path);
}

static bool is_device(int file, struct device *device) {
  struct stat64 status;
  int saved = errno;
  bool marked = file >= 0 && fstatat64(file, "", &status, AT_EMPTY_PATH) == 0 && is_marked(&status);
  errno = saved;
  *device = (struct device){file, marked ? status.st_ino : 0};
  return marked && is_in_bridge(path_of(file).text);
}

/*
 * Takes the right to read and write from a new descriptor of a device. Then the kernel refuses
 * every way that is not caught here, such as pread, mmap or io_uring, instead of serving the empty
 * file.
 */
static int sealed(int file) {
  struct device device;
  if (is_device(file, &device)) {
    int flags = ONLY_IOCTL | O_CLOEXEC | (fcntl(file, F_GETFL) & O_NONBLOCK);
    int twin = NEXT(open64)(path_of(file).text, flags);
    if (twin >= 0) {
      dup3(twin, file, fcntl(file, F_GETFD) & FD_CLOEXEC ? O_CLOEXEC : 0);
      close(twin);
    }
    sg_opened(file);
  }
  return file;
}

#define MODE_AFTER(flags)                                                         \
  ({                                                                              \
    va_list rest;                                                                 \
    va_start(rest, flags);                                                        \
    bool given = (flags & O_CREAT) || (flags & O_TMPFILE) == O_TMPFILE;           \
    mode_t mode = given ? va_arg(rest, mode_t) : 0;                               \
    va_end(rest);                                                                 \
    mode;                                                                         \
  })

/* The names that end in _2 are those that a fortified program calls. */
#define SEAL_WHAT_OPENS(bits)                                                     \
  int open##bits(const char *path, int flags, ...) {                              \
    return sealed(NEXT(open##bits)(path, flags, MODE_AFTER(flags)));              \
  }                                                                               \
  int openat##bits(int folder, const char *path, int flags, ...) {                \
    return sealed(NEXT(openat##bits)(folder, path, flags, MODE_AFTER(flags)));    \
  }                                                                               \
  int __open##bits##_2(const char *path, int flags) {                             \
    return sealed(NEXT(__open##bits##_2)(path, flags));                           \
  }                                                                               \
  int __openat##bits##_2(int folder, const char *path, int flags) {               \
    return sealed(NEXT(__openat##bits##_2)(folder, path, flags));                 \
  }                                                                               \
  FILE *fopen##bits(const char *path, const char *mode) {                         \
    FILE *stream = NEXT(fopen##bits)(path, mode);                                 \
    if (stream) {                                                                 \
      sealed(fileno(stream));                                                     \
    }                                                                             \
    return stream;                                                                \
  }

SEAL_WHAT_OPENS()
SEAL_WHAT_OPENS(64)

int ioctl(int file, unsigned long request, ...) {
  va_list rest;
  va_start(rest, request);
  void *argument = va_arg(rest, void *);
  va_end(rest);
  /* Those of type 'T', such as FIOCLEX, are for the descriptor and not for the driver. */
  struct device device;
  return request >> 8 != 'T' && is_device(file, &device) ? sg_ioctl(device, request, argument)
                                                         : NEXT(ioctl)(file, request, argument);
}

ssize_t write(int file, const void *bytes, size_t count) {
  struct device device;
  if (!is_device(file, &device)) {
    return NEXT(write)(file, bytes, count);
  }
  if (sg_is_command(bytes, count)) {
    return sg_write(device, bytes, count);
  }
  /* ToolBridge reports a file that is not empty, in case the program ignores the error. */
  return fail(truncate(path_of(file).text, 1) == 0 ? EINVAL : errno);
}

ssize_t read(int file, void *bytes, size_t count) {
  struct device device;
  return is_device(file, &device) ? sg_read(device, bytes, count) : NEXT(read)(file, bytes, count);
}

ssize_t __read_chk(int file, void *bytes, size_t count, size_t room) {
  return count <= room ? read(file, bytes, count) : NEXT(__read_chk)(file, bytes, count, room);
}

/* A signal handler may read or write, and must not be the first to call dlsym. */
__attribute__((constructor)) static void find_read_and_write(void) {
  int saved = errno;
  (void)!read(-1, NULL, 0);
  (void)!write(-1, NULL, 0);
  errno = saved;
}

static bool is_device_without_result(int file) {
  struct device device;
  return is_device(file, &device) && sg_results_waiting(device) == 0;
}

/*
 * The kernel calls a plain file always readable, but a device is so only while a result waits.
 * Another thread may bring one about, so the wait is cut into moments.
 */
int poll(struct pollfd *files, nfds_t count, int timeout_ms) {
  enum { MOMENT_MS = 2, READABLE = POLLIN | POLLRDNORM };
  for (;;) {
    bool any = false;
    for (nfds_t index = 0; index < count && !any; index++) {
      any = is_device_without_result(files[index].fd);
    }
    if (!any) {
      return NEXT(poll)(files, count, timeout_ms);
    }
    struct pollfd *asked = calloc(count, sizeof *asked);
    if (!asked) {
      return -1;
    }
    for (nfds_t index = 0; index < count; index++) {
      asked[index] = files[index];
      asked[index].events &= is_device_without_result(files[index].fd) ? ~READABLE : ~0;
    }
    bool last = timeout_ms >= 0 && timeout_ms <= MOMENT_MS;
    int ready = NEXT(poll)(asked, count, last ? timeout_ms : MOMENT_MS);
    for (nfds_t index = 0; index < count; index++) {
      files[index].revents = asked[index].revents;
    }
    free(asked);
    if (ready != 0 || last) {
      return ready;
    }
    timeout_ms -= timeout_ms > 0 ? MOMENT_MS : 0;
  }
}

/* sg_dd and fio send SCSI commands only to what looks like an sg device. */
int stat64(const char *path, struct stat64 *status) {
  int result = fstatat64(AT_FDCWD, path, status, 0);
  if (result == 0 && is_marked(status) && is_in_bridge(path)) {
    status->st_mode = S_IFCHR | S_IRUSR | S_IWUSR;
    status->st_rdev = makedev(SG_MAJOR, 0);
  }
  return result;
}

/* The same call in programs that were built before glibc 2.33. */
int __xstat64(int version, const char *path, struct stat64 *status) {
  (void)version;
  return stat64(path, status);
}

/* smp_utils looks for its device in sysfs, unless it is forced to use the bsg interface. */
int smp_initiator_open(const char *path, int subvalue, const char *interface,
                       unsigned long long address, void *target, int verbose) {
  __typeof__(smp_initiator_open) *next = NEXT(smp_initiator_open);
  const char *chosen = names_device(path) ? "sgv4,force" : interface;
  return next ? next(path, subvalue, chosen, address, target, verbose) : fail(ENOSYS);
}

/* Spares the user a warning about that force, where libsmputils lets this call be replaced. */
int chk_lin_bsg_device(const char *path, int verbose) {
  __typeof__(chk_lin_bsg_device) *next = NEXT(chk_lin_bsg_device);
  return names_device(path) || (next && next(path, verbose));
}
