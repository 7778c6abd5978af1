/*
 * What the parts of the preload library share. preload.c catches a program's calls, sg.c acts as
 * Linux's sg and bsg drivers, and client.c talks to the simulator.
 */
#undef _FILE_OFFSET_BITS
#undef _TIME_BITS
#undef _FORTIFY_SOURCE
#define _GNU_SOURCE

#include <dlfcn.h>
#include <errno.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/uio.h>
#include <unistd.h>

enum { KIND_SCSI = 1, KIND_SMP = 2, KIND_RESET = 3 };
enum { MAX_DATA = 16 << 20, MAX_SENSE = 252 };

/*
 * Followed by the CDB and the data out. Both headers are in the machine's byte order.
 * ToolRequest.java and ToolReply.java are their other end.
 */
struct request {
  uint64_t inode;
  uint32_t kind, cdb_length, out_length, in_length, timeout_ms, reset;
};

/* Followed by the error's text, or by the sense data and the data in. */
struct reply {
  uint32_t error_length;
  uint16_t status, host_status;
  uint32_t sense_length, in_length, out_length, duration_ms;
};

/* The scatter lists hold at least as many bytes as the request names. */
struct exchange {
  struct request request;
  const void *cdb;
  const struct iovec *out, *in;
  struct reply reply;
  uint8_t sense[MAX_SENSE];
};

/* A descriptor that is open on a simulated device's file. */
struct device {
  int file;
  uint64_t inode;
};

static inline int fail(int code) {
  errno = code;
  return -1;
}

/* Each of these returns -1 and sets errno if it fails. No program sees their names. */
#pragma GCC visibility push(hidden)
int bridge_perform(struct exchange *x);
int sg_ioctl(struct device device, unsigned long request, void *argument);
bool sg_is_command(const void *bytes, size_t count);
ssize_t sg_write(struct device device, const void *bytes, size_t count);
ssize_t sg_read(struct device device, void *bytes, size_t count);
int sg_results_waiting(struct device device);
void sg_opened(int file);
#pragma GCC visibility pop
