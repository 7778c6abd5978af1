/*
 * What Linux's sg driver, and bsg for SMP, do for a program. A command that is given by write() is
 * carried out at once, and its result waits here for read().
 */
#include "bridge.h"

#include <fcntl.h>
#include <linux/bsg.h>
#include <linux/fs.h>
#include <pthread.h>
#include <scsi/sg.h>

enum {
  CRC_LENGTH = 4,
  SG_VERSION = 30536, /* From 40000 on, sg3_utils would change to the v4 header. */
  SG_RESERVED_SIZE = 1 << 20,
  MAX_SEGMENTS = 1024,
  DATA_IS_MAPPED = 4, /* SG_FLAG_MMAP_IO, which glibc's header lacks. */
  DRIVER_HAS_SENSE = 8,
  ANY_PACK_ID = -1,
};

struct result {
  struct sg_io_hdr header;
  struct result *next;
};

/* What the driver keeps for an open file, oldest result first. */
struct opening {
  struct device device;
  bool reads_by_pack_id;
  struct result *results;
  struct opening *next;
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct opening *openings;

static void take_lock(void) { pthread_mutex_lock(&lock); }

static void release_lock(void) { pthread_mutex_unlock(&lock); }

/* A child must not begin with the lock in the hands of a thread that it does not have. */
__attribute__((constructor)) static void guard_forks(void) {
  pthread_atfork(take_lock, release_lock, release_lock);
}

static void empty(struct opening *opening) {
  opening->reads_by_pack_id = false;
  while (opening->results) {
    struct result *oldest = opening->results;
    opening->results = oldest->next;
    free(oldest);
  }
}

/* Takes the lock, unless it returns NULL for want of memory. */
static struct opening *enter(struct device device) {
  take_lock();
  struct opening **link = &openings;
  while (*link && (*link)->device.file != device.file) {
    link = &(*link)->next;
  }
  if (!*link && !(*link = calloc(1, sizeof **link))) {
    release_lock();
    return NULL;
  }
  if ((*link)->device.inode != device.inode) {
    empty(*link);
  }
  (*link)->device = device;
  return *link;
}

/* No file has inode 0, so whatever an earlier use of the descriptor has left is dropped. */
void sg_opened(int file) {
  if (enter((struct device){file, 0})) {
    release_lock();
  }
}

/* The bytes of a scatter list, up to a limit. */
static uint32_t length_of(const struct iovec *list, unsigned segments, uint32_t limit) {
  uint32_t length = 0;
  for (unsigned index = 0; index < segments; index++) {
    length += list[index].iov_len < limit - length ? (uint32_t)list[index].iov_len : limit - length;
  }
  return length;
}

static int scsi_command(uint64_t inode, struct sg_io_hdr *io) {
  if (io->cmd_len == 0 || io->iovec_count > MAX_SEGMENTS || (io->flags & DATA_IS_MAPPED)) {
    return fail(EINVAL);
  }
  bool writes = io->dxfer_direction == SG_DXFER_TO_DEV;
  uint32_t length = io->dxfer_direction == SG_DXFER_NONE ? 0 : io->dxfer_len;
  if (length > 0 && !io->dxferp) {
    return fail(EFAULT);
  }
  const struct iovec whole = {io->dxferp, length}, *list = &whole;
  if (length > 0 && io->iovec_count > 0) {
    list = io->dxferp;
    length = length_of(list, io->iovec_count, length);
  }
  struct exchange x = {
      .request = {.inode = inode,
                  .kind = KIND_SCSI,
                  .cdb_length = io->cmd_len,
                  .out_length = writes ? length : 0,
                  .in_length = writes ? 0 : length,
                  .timeout_ms = io->timeout},
      .cdb = io->cmdp,
      .out = list,
      .in = list,
  };
  if (bridge_perform(&x) != 0) {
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
  io->host_status = x.reply.host_status;
  io->driver_status = x.reply.sense_length > 0 ? DRIVER_HAS_SENSE : 0;
  io->resid = (int)(length - (writes ? x.reply.out_length : x.reply.in_length));
  io->duration = x.reply.duration_ms;
  io->info = io->status || io->host_status || io->driver_status ? SG_INFO_CHECK : SG_INFO_OK;
  return 0;
}

/* Both buffers have room for a CRC, which the link layer makes and checks. */
static int smp_request(uint64_t inode, struct sg_io_v4 *io) {
  if (io->protocol != BSG_PROTOCOL_SCSI || io->subprotocol != BSG_SUB_PROTOCOL_SCSI_TRANSPORT ||
      io->dout_iovec_count != 0 || io->din_iovec_count != 0 || io->dout_xfer_len <= CRC_LENGTH) {
    return fail(EINVAL);
  }
  char *response = (char *)(uintptr_t)io->din_xferp;
  if (io->din_xfer_len > 0 && !response) {
    return fail(EFAULT);
  }
  struct exchange x = {
      .request = {.inode = inode,
                  .kind = KIND_SMP,
                  .out_length = io->dout_xfer_len - CRC_LENGTH,
                  .in_length = io->din_xfer_len},
      .out = &(struct iovec){(void *)(uintptr_t)io->dout_xferp, io->dout_xfer_len},
      .in = &(struct iovec){response, io->din_xfer_len},
  };
  if (bridge_perform(&x) != 0) {
    return -1;
  }
  uint32_t rest = io->din_xfer_len - x.reply.in_length;
  if (rest > 0) {
    /* Several tools decode more than was delivered. */
    memset(response + x.reply.in_length, 0, rest);
  }
  io->din_resid = rest > CRC_LENGTH ? (int32_t)(rest - CRC_LENGTH) : 0;
  io->dout_resid = 0;
  io->driver_status = io->transport_status = io->device_status = 0;
  io->response_len = io->info = 0;
  io->duration = x.reply.duration_ms;
  return 0;
}

bool sg_is_command(const void *bytes, size_t count) {
  return bytes && count >= sizeof(struct sg_io_hdr) && !memcmp(bytes, &(int){'S'}, sizeof(int));
}

ssize_t sg_write(struct device device, const void *bytes, size_t count) {
  struct result *result = calloc(1, sizeof *result);
  if (!result) {
    return -1;
  }
  memcpy(&result->header, bytes, sizeof result->header);
  struct opening *opening = scsi_command(device.inode, &result->header) ? NULL : enter(device);
  if (!opening) {
    int error = errno;
    free(result);
    return fail(error);
  }
  struct result **end = &opening->results;
  while (*end) {
    end = &(*end)->next;
  }
  *end = result;
  release_lock();
  return (ssize_t)count;
}

ssize_t sg_read(struct device device, void *bytes, size_t count) {
  struct opening *opening = enter(device);
  if (!opening) {
    return -1;
  }
  struct sg_io_hdr asked = {.pack_id = ANY_PACK_ID};
  bool has_room = bytes && count >= sizeof asked;
  if (has_room && opening->reads_by_pack_id) {
    memcpy(&asked, bytes, sizeof asked);
  }
  struct result **link = &opening->results;
  while (*link && asked.pack_id != ANY_PACK_ID && (*link)->header.pack_id != asked.pack_id) {
    link = &(*link)->next;
  }
  struct result *found = has_room ? *link : NULL;
  if (found) {
    *link = found->next;
  }
  release_lock();
  if (found) {
    memcpy(bytes, &found->header, sizeof found->header);
    free(found);
    return (ssize_t)count;
  }
  if (has_room && (fcntl(device.file, F_GETFL) & O_NONBLOCK)) {
    return fail(EAGAIN);
  }
  /* Linux would wait for ever. */
  dprintf(STDERR_FILENO, "sas: a read gives only the result of a SCSI command; use sg_dd\n");
  return fail(has_room ? ENOMSG : EINVAL);
}

int sg_results_waiting(struct device device) {
  struct opening *opening = enter(device);
  int count = 0;
  if (opening) {
    for (const struct result *result = opening->results; result; result = result->next) {
      count++;
    }
    release_lock();
  }
  return count;
}

static int pack_id_ioctl(struct device device, unsigned long request, int *value) {
  struct opening *opening = enter(device);
  if (!opening) {
    return -1;
  }
  if (request == SG_SET_FORCE_PACK_ID) {
    opening->reads_by_pack_id = *value != 0;
  } else {
    *value = opening->results ? opening->results->header.pack_id : ANY_PACK_ID;
  }
  release_lock();
  return 0;
}

static int give(int *place, int value) {
  *place = value;
  return 0;
}

int sg_ioctl(struct device device, unsigned long request, void *argument) {
  int *value = argument;
  if (!value) {
    return fail(ENOTTY);
  }
  switch (request) {
    case SG_IO:
      return *value == 'S'   ? scsi_command(device.inode, argument)
             : *value == 'Q' ? smp_request(device.inode, argument)
                             : fail(ENOSYS);
    case SG_SCSI_RESET:
      return bridge_perform(&(struct exchange){
          .request = {.inode = device.inode, .kind = KIND_RESET, .reset = (uint32_t)*value}});
    case SG_SET_FORCE_PACK_ID:
    case SG_GET_PACK_ID:
      return pack_id_ioctl(device, request, value);
    case SG_GET_NUM_WAITING:
      return give(value, sg_results_waiting(device));
    case SG_GET_VERSION_NUM:
      return give(value, SG_VERSION);
    case SG_GET_RESERVED_SIZE:
      return give(value, SG_RESERVED_SIZE);
    case SG_GET_SG_TABLESIZE:
      return give(value, MAX_SEGMENTS);
    case BLKSECTGET: /* The sg driver counts bytes. */
      return give(value, MAX_DATA);
    case SG_SET_RESERVED_SIZE: /* There is no buffer to reserve. */
    case SG_SET_COMMAND_Q:     /* Commands with this header may always be queued. */
      return 0;
    default:
      return fail(ENOTTY);
  }
}
