/*
 * Carries a request to the socket in $SAS_BRIDGE. Each request has a connection of its own, so
 * threads and forks share nothing.
 */
#include "bridge.h"

#include <sys/socket.h>
#include <sys/un.h>

enum { MAX_CDB = 268, MAX_ERROR = 4096 };
enum direction { SEND, RECEIVE };

/* Moves the first bytes of a scatter list. Returns 0 or an error number. */
static int move(int link, enum direction way, const struct iovec *list, size_t length) {
  for (size_t offset = 0; length > 0;) {
    if (offset == list->iov_len) {
      list++;
      offset = 0;
      continue;
    }
    char *next = (char *)list->iov_base + offset;
    size_t most = list->iov_len - offset < length ? list->iov_len - offset : length;
    ssize_t count = TEMP_FAILURE_RETRY(way == SEND ? send(link, next, most, MSG_NOSIGNAL)
                                                   : recv(link, next, most, 0));
    if (count <= 0) {
      return count < 0 && errno == EFAULT ? EFAULT : ENODEV;
    }
    offset += (size_t)count;
    length -= (size_t)count;
  }
  return 0;
}

static int move_bytes(int link, enum direction way, const void *bytes, size_t length) {
  return move(link, way, &(struct iovec){(void *)bytes, length}, length);
}

static int connect_to_bridge(int link) {
  struct sockaddr_un address = {.sun_family = AF_UNIX};
  int length =
      snprintf(address.sun_path, sizeof address.sun_path, "%s/socket", getenv("SAS_BRIDGE"));
  bool connected = length >= 0 && (size_t)length < sizeof address.sun_path &&
                   !TEMP_FAILURE_RETRY(connect(link, (struct sockaddr *)&address, sizeof address));
  return connected ? 0 : ENODEV;
}

/* Returns 0 or an error number. */
static int converse(int link, struct exchange *x) {
  struct reply *reply = &x->reply;
  int error;
  if ((error = connect_to_bridge(link)) ||
      (error = move_bytes(link, SEND, &x->request, sizeof x->request)) ||
      (error = move_bytes(link, SEND, x->cdb, x->request.cdb_length)) ||
      (error = move(link, SEND, x->out, x->request.out_length)) ||
      (error = move_bytes(link, RECEIVE, reply, sizeof *reply))) {
    return error;
  }
  if (reply->error_length > MAX_ERROR || reply->sense_length > MAX_SENSE ||
      reply->in_length > x->request.in_length || reply->out_length > x->request.out_length) {
    return EPROTO;
  }
  if (reply->error_length > 0) {
    char text[MAX_ERROR];
    if (move_bytes(link, RECEIVE, text, reply->error_length) == 0) {
      dprintf(STDERR_FILENO, "sas: %.*s\n", (int)reply->error_length, text);
    }
    return reply->host_status ? 0 : EIO;
  }
  error = move_bytes(link, RECEIVE, x->sense, reply->sense_length);
  return error ? error : move(link, RECEIVE, x->in, reply->in_length);
}

int bridge_perform(struct exchange *x) {
  const struct request *request = &x->request;
  if (request->cdb_length > MAX_CDB || request->out_length > MAX_DATA ||
      request->in_length > MAX_DATA) {
    return fail(EINVAL);
  }
  int link = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
  if (link < 0) {
    return -1;
  }
  int error = converse(link, x);
  close(link);
  return error ? fail(error) : 0;
}
