/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* A program's end of the adapter protocol, on its standard input and output. */
#include "sassim.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "the messages are little-endian structures"
#endif

/* The ids of sassim_call, which leave the lower half to the program. */
#define CALL_IDS 0x80000000u

struct received {
  struct received *next;
  struct sassim_message *message;
};

static int to_simulator = -1;
static uint64_t now;
static uint32_t calls;
static struct received *inbox, **inbox_end = &inbox;

/* The turn that is being written, behind room for its length. */
static uint8_t turn[sizeof(uint32_t) + SASSIM_MOST_TURN];
static uint32_t turn_length;

static void fail(const char *why) {
  fprintf(stderr, "sassim: %s\n", why);
  exit(EXIT_FAILURE);
}

static void *allocate(size_t bytes) {
  void *memory = calloc(1, bytes);
  if (!memory) fail("out of memory");
  return memory;
}

/* The end of either pipe means that the simulator is gone. */
static void transfer(int is_write, void *bytes, size_t length) {
  for (size_t done = 0; done < length;) {
    char *at = (char *)bytes + done;
    ssize_t moved = is_write ? write(to_simulator, at, length - done)
                             : read(STDIN_FILENO, at, length - done);
    if (moved > 0) {
      done += (size_t)moved;
    } else if (moved == 0 || errno != EINTR) {
      exit(EXIT_SUCCESS);
    }
  }
}

static void read_turn(void) {
  uint32_t length;
  transfer(0, &length, sizeof length);
  if (length > SASSIM_MOST_TURN) fail("the input does not come from sas-sim");
  transfer(0, turn, length);
  for (uint32_t at = 0; at < length;) {
    struct sassim_message header;
    if (length - at < sizeof header) fail("a message is cut short");
    memcpy(&header, turn + at, sizeof header);
    if (header.length > SASSIM_MOST_PAYLOAD || sassim_size(&header) > length - at) {
      fail("a message is cut short");
    }
    if (header.type == SASSIM_TIME) {
      now = header.value;
    } else {
      struct received *entry = (struct received *)allocate(sizeof *entry);
      entry->message = (struct sassim_message *)allocate(sassim_size(&header));
      memcpy(entry->message, turn + at, sassim_size(&header));
      *inbox_end = entry;
      inbox_end = &entry->next;
    }
    at += sassim_size(&header);
  }
}

static void exchange(void) {
  fflush(stdout);
  memcpy(turn, &turn_length, sizeof turn_length);
  transfer(1, turn, sizeof turn_length + turn_length);
  turn_length = 0;
  read_turn();
}

static struct sassim_message blank(uint8_t type) {
  struct sassim_message message;
  memset(&message, 0, sizeof message);
  message.type = type;
  return message;
}

static void wait_until(uint64_t until, unsigned flags) {
  struct sassim_message wait = blank(SASSIM_WAIT);
  wait.value = until;
  wait.flags = (uint16_t)flags;
  sassim_send(wait, NULL, NULL, 0);
  exchange();
}

static uint64_t after(uint64_t time) {
  return time > SASSIM_NEVER - now ? SASSIM_NEVER : now + time;
}

static struct sassim_message *take(struct received **link) {
  struct received *entry = *link;
  struct sassim_message *message = entry->message;
  *link = entry->next;
  if (!*link) inbox_end = link;
  free(entry);
  return message;
}

const struct sassim_adapter *sassim_start(unsigned serves) {
  static struct sassim_adapter adapter;
  if (to_simulator >= 0) fail("sassim_start is called once");
  if (isatty(STDIN_FILENO)) fail("this is firmware, which a FirmwareProgram of sas-sim starts");
  to_simulator = dup(STDOUT_FILENO);
  dup2(STDERR_FILENO, STDOUT_FILENO);
  read_turn();
  if (!inbox || inbox->message->type != SASSIM_HELLO) fail("the input does not come from sas-sim");
  const struct sassim_message *greeting = take(&inbox);
  adapter.phys = (int)(greeting->length / sizeof(struct sassim_phy));
  adapter.phy = (const struct sassim_phy *)sassim_data(greeting);
  adapter.seed = greeting->value;

  struct sassim_message hello = blank(SASSIM_HELLO);
  hello.code = SASSIM_VERSION;
  hello.flags = (uint16_t)serves;
  sassim_send(hello, NULL, NULL, 0);
  return &adapter;
}

uint64_t sassim_now(void) { return now; }

void sassim_send(struct sassim_message message, const void *head, const void *data,
                 uint32_t data_length) {
  if (to_simulator < 0) fail("call sassim_start first");
  if (data_length > (uint32_t)SASSIM_MOST_PAYLOAD - message.head) fail("a message is over 4 MiB");
  message.length = message.head + data_length;
  if (sassim_size(&message) > SASSIM_MOST_TURN - turn_length) exchange();
  uint8_t *at = turn + sizeof turn_length + turn_length;
  memset(at, 0, sassim_size(&message));
  memcpy(at, &message, sizeof message);
  if (message.head) memcpy(at + sizeof message, head, message.head);
  if (data_length) memcpy(at + sizeof message + message.head, data, data_length);
  turn_length += sassim_size(&message);
}

struct sassim_message *sassim_receive(uint64_t until, unsigned flags) {
  while (!inbox && now < until) wait_until(until, flags | SASSIM_WAKE);
  return inbox ? take(&inbox) : NULL;
}

static struct sassim_message *take_outcome(uint32_t id) {
  for (struct received **link = &inbox; *link; link = &(*link)->next) {
    const struct sassim_message *message = (*link)->message;
    if (message->id == id && (message->type == SASSIM_DONE || message->type == SASSIM_FAILED)) {
      return take(link);
    }
  }
  return NULL;
}

struct sassim_message *sassim_call(struct sassim_message request, const void *head,
                                   const void *data, uint32_t data_length, uint64_t timeout) {
  uint64_t until = after(timeout);
  request.id = CALL_IDS | calls++;
  sassim_send(request, head, data, data_length);
  do {
    wait_until(until, SASSIM_WAKE);
    struct sassim_message *outcome = take_outcome(request.id);
    if (outcome) return outcome;
  } while (now < until);

  struct sassim_message forget = blank(SASSIM_FORGET);
  forget.id = request.id;
  sassim_send(forget, NULL, NULL, 0);
  struct sassim_message *failed = (struct sassim_message *)allocate(sizeof *failed);
  failed->type = SASSIM_FAILED;
  failed->id = request.id;
  failed->code = SASSIM_TIMED_OUT;
  failed->flags = SASSIM_TRANSMITTED; /* It may have been. */
  return failed;
}

void sassim_sleep(uint64_t nanoseconds) { wait_until(after(nanoseconds), 0); }

void sassim_note(const char *format, ...) {
  char text[1024];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(text, sizeof text, format, arguments);
  va_end(arguments);
  sassim_send(blank(SASSIM_NOTE), NULL, text, (uint32_t)strlen(text));
}
