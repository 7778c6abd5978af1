/*
 * Sends the SG_IO calls that a program makes on a simulated device's file to the simulator.
 *
 * $SAS_BRIDGE names a private directory with the socket and, under dev/, the files. Each request
 * has a connection of its own, so threads and forks share nothing. ToolRequest.java and
 * ToolReply.java are the other end of the two headers below.
 */
#undef _FILE_OFFSET_BITS
#undef _TIME_BITS
#define _GNU_SOURCE

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/bsg.h>
#include <scsi/sg.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/sysmacros.h>
#include <sys/un.h>
#include <unistd.h>

enum {
  KIND_SCSI = 1,
  KIND_SMP = 2,
  MAX_CDB = 268,
  MAX_DATA = 16 << 20,
  MAX_SENSE = 252,
  MAX_ERROR = 4096,
  CRC_LENGTH = 4,
  SG_MAJOR = 21,
  SG_VERSION = 30536, /* From 40000 on, sg3_utils would change to the v4 header. */
  SG_RESERVED_SIZE = 1 << 20,
  DRIVER_HAS_SENSE = 8,
};

/* Followed by the CDB and the data out. Both headers are in the machine's byte order. */
struct request {
  uint64_t inode;
  uint32_t kind, cdb_length, out_length, in_length, timeout_ms, reserved;
};

/* Followed by the error's text, or by the sense data and the data in. */
struct reply {
  uint32_t error_length, status, sense_length, in_length, out_length, duration_ms;
};

struct exchange {
  struct request request;
  const void *cdb, *out;
  void *in;
  struct reply reply;
  uint8_t sense[MAX_SENSE];
};

static int fail(int code) {
  errno = code;
  return -1;
}

/* Device files have the sticky bit, so next to no other file is looked at twice. */
static bool is_device(const char *path, const struct stat64 *status) {
  if (!S_ISREG(status->st_mode) || !(status->st_mode & S_ISVTX)) {
    return false;
  }
  const char *bridge = getenv("SAS_BRIDGE");
  char real[PATH_MAX];
  int saved = errno;
  bool ours = bridge && realpath(path, real) && strncmp(real, bridge, strlen(bridge)) == 0 &&
              strncmp(real + strlen(bridge), "/dev/", strlen("/dev/")) == 0;
  errno = saved;
  return ours;
}

static bool names_device(const char *path, struct stat64 *status) {
  int saved = errno;
  bool ours = path && fstatat64(AT_FDCWD, path, status, 0) == 0 && is_device(path, status);
  errno = saved;
  return ours;
}

static bool send_all(int link, const void *bytes, size_t length) {
  for (size_t done = 0; done < length;) {
    ssize_t count = send(link, (const char *)bytes + done, length - done, MSG_NOSIGNAL);
    if (count < 0 && errno != EINTR) {
      return false;
    }
    done += count < 0 ? 0 : (size_t)count;
  }
  return true;
}

static bool receive_all(int link, void *bytes, size_t length) {
  for (size_t done = 0; done < length;) {
    ssize_t count = recv(link, (char *)bytes + done, length - done, 0);
    if (count == 0 || (count < 0 && errno != EINTR)) {
      return false;
    }
    done += count < 0 ? 0 : (size_t)count;
  }
  return true;
}

static bool connect_to_bridge(int link) {
  struct sockaddr_un address = {.sun_family = AF_UNIX};
  int length = snprintf(address.sun_path, sizeof address.sun_path, "%s/socket", getenv("SAS_BRIDGE"));
  if (length < 0 || (size_t)length >= sizeof address.sun_path) {
    return false;
  }
  return TEMP_FAILURE_RETRY(connect(link, (struct sockaddr *)&address, sizeof address)) == 0;
}

/* Returns 0 or an error number. */
static int converse(int link, struct exchange *x) {
  struct reply *reply = &x->reply;
  if (!connect_to_bridge(link) || !send_all(link, &x->request, sizeof x->request) ||
      !send_all(link, x->cdb, x->request.cdb_length) ||
      !send_all(link, x->out, x->request.out_length) || !receive_all(link, reply, sizeof *reply)) {
    return ENODEV;
  }
  if (reply->error_length > MAX_ERROR || reply->sense_length > MAX_SENSE ||
      reply->in_length > x->request.in_length || reply->out_length > x->request.out_length) {
    return EPROTO;
  }
  if (reply->error_length > 0) {
    /* The call fails, because sg_inq and sg_turs would exit with 0 after a host status. */
    char error[MAX_ERROR];
    if (receive_all(link, error, reply->error_length)) {
      dprintf(STDERR_FILENO, "sas: %.*s\n", (int)reply->error_length, error);
    }
    return EIO;
  }
  bool whole = receive_all(link, x->sense, reply->sense_length) &&
               receive_all(link, x->in, reply->in_length);
  return whole ? 0 : ENODEV;
}

static int perform(struct exchange *x) {
  const struct request *request = &x->request;
  if (request->cdb_length > MAX_CDB || request->out_length > MAX_DATA ||
      request->in_length > MAX_DATA) {
    return fail(EINVAL);
  }
  if ((request->cdb_length && !x->cdb) || (request->out_length && !x->out) ||
      (request->in_length && !x->in)) {
    return fail(EFAULT);
  }
  int link = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
  if (link < 0) {
    return -1;
  }
  int error = converse(link, x);
  close(link);
  return error ? fail(error) : 0;
}

static int scsi_command(uint64_t inode, struct sg_io_hdr *io) {
  if (io->iovec_count != 0 || io->cmd_len == 0) {
    return fail(EINVAL);
  }
  bool writes = io->dxfer_direction == SG_DXFER_TO_DEV;
  uint32_t length = io->dxfer_direction == SG_DXFER_NONE ? 0 : io->dxfer_len;
  struct exchange x = {
      .request = {.inode = inode,
                  .kind = KIND_SCSI,
                  .cdb_length = io->cmd_len,
                  .out_length = writes ? length : 0,
                  .in_length = writes ? 0 : length,
                  .timeout_ms = io->timeout},
      .cdb = io->cmdp,
      .out = io->dxferp,
      .in = io->dxferp,
  };
  if (perform(&x) != 0) {
    return -1;
  }
  uint32_t room = io->sbp ? io->mx_sb_len : 0;
  io->sb_len_wr = (uint8_t)(x.reply.sense_length < room ? x.reply.sense_length : room);
  if (io->sb_len_wr > 0) {
    memcpy(io->sbp, x.sense, io->sb_len_wr);
  }
  io->status = (uint8_t)x.reply.status;
  io->masked_status = (io->status >> 1) & 0x7F;
  io->msg_status = 0;
  io->host_status = 0;
  io->driver_status = x.reply.sense_length > 0 ? DRIVER_HAS_SENSE : 0;
  io->resid = (int)(length - (writes ? x.reply.out_length : x.reply.in_length));
  io->duration = x.reply.duration_ms;
  io->info = io->status || io->driver_status ? SG_INFO_CHECK : SG_INFO_OK;
  return 0;
}

/* Both buffers have room for a CRC, which the link layer makes and checks. */
static int smp_request(uint64_t inode, struct sg_io_v4 *io) {
  if (io->protocol != BSG_PROTOCOL_SCSI || io->subprotocol != BSG_SUB_PROTOCOL_SCSI_TRANSPORT ||
      io->dout_iovec_count != 0 || io->din_iovec_count != 0 || io->dout_xfer_len <= CRC_LENGTH) {
    return fail(EINVAL);
  }
  struct exchange x = {
      .request = {.inode = inode,
                  .kind = KIND_SMP,
                  .out_length = io->dout_xfer_len - CRC_LENGTH,
                  .in_length = io->din_xfer_len},
      .out = (const void *)(uintptr_t)io->dout_xferp,
      .in = (void *)(uintptr_t)io->din_xferp,
  };
  if (perform(&x) != 0) {
    return -1;
  }
  uint32_t rest = io->din_xfer_len - x.reply.in_length;
  if (rest > 0) {
    /* Several tools decode more than was delivered. */
    memset((char *)x.in + x.reply.in_length, 0, rest);
  }
  io->din_resid = rest > CRC_LENGTH ? (int32_t)(rest - CRC_LENGTH) : 0;
  io->dout_resid = 0;
  io->driver_status = io->transport_status = io->device_status = 0;
  io->response_len = io->info = 0;
  io->duration = x.reply.duration_ms;
  return 0;
}

static int device_ioctl(uint64_t inode, unsigned long request, void *argument) {
  int *first = argument;
  if (!first) {
    return fail(EFAULT);
  }
  switch (request) {
    case SG_IO:
      return *first == 'S'   ? scsi_command(inode, argument)
             : *first == 'Q' ? smp_request(inode, argument)
                             : fail(ENOSYS);
    case SG_GET_VERSION_NUM:
      *first = SG_VERSION;
      return 0;
    case SG_GET_RESERVED_SIZE:
      *first = SG_RESERVED_SIZE;
      return 0;
    default: /* SG_SET_RESERVED_SIZE: there is no buffer to reserve. */
      return 0;
  }
}

int ioctl(int file, unsigned long request, ...) {
  va_list rest;
  va_start(rest, request);
  void *argument = va_arg(rest, void *);
  va_end(rest);

  if (request == SG_IO || request == SG_GET_VERSION_NUM || request == SG_GET_RESERVED_SIZE ||
      request == SG_SET_RESERVED_SIZE) {
    char path[32];
    struct stat64 status;
    snprintf(path, sizeof path, "/proc/self/fd/%d", file);
    if (names_device(path, &status)) {
      return device_ioctl(status.st_ino, request, argument);
    }
  }
  int (*next)(int, unsigned long, ...) = dlsym(RTLD_NEXT, "ioctl");
  return next ? next(file, request, argument) : (int)syscall(SYS_ioctl, file, request, argument);
}

/* sg_dd sends SCSI commands only to what looks like an sg device, and overwrites anything else. */
int stat64(const char *path, struct stat64 *status) {
  int result = fstatat64(AT_FDCWD, path, status, 0);
  if (result == 0 && is_device(path, status)) {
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
  int (*next)(const char *, int, const char *, unsigned long long, void *, int) =
      dlsym(RTLD_NEXT, "smp_initiator_open");
  struct stat64 status;
  const char *chosen = names_device(path, &status) ? "sgv4,force" : interface;
  return next ? next(path, subvalue, chosen, address, target, verbose) : fail(ENOSYS);
}

/* Spares the user a warning about that force, where libsmputils lets this call be replaced. */
int chk_lin_bsg_device(const char *path, int verbose) {
  int (*next)(const char *, int) = dlsym(RTLD_NEXT, "chk_lin_bsg_device");
  struct stat64 status;
  return names_device(path, &status) || (next && next(path, verbose));
}
