/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The host adapter of sas-sim, for code outside the JVM. docs/adapter-protocol.md explains the
 * messages, and docs/c-firmware.md the functions.
 */
#ifndef SASSIM_H
#define SASSIM_H

#ifdef __KERNEL__
#include <linux/types.h>
#else
#include <stdint.h>
#endif

#define SASSIM_VERSION 1
#define SASSIM_MOST_PAYLOAD (4 * 1024 * 1024 + 1024)
#define SASSIM_MOST_TURN (6 * 1024 * 1024)
#define SASSIM_NEVER (~(uint64_t)0)

enum sassim_type {
  SASSIM_HELLO = 1,
  SASSIM_TIME = 2,
  SASSIM_WAIT = 3,
  SASSIM_NOTE = 4,
  SASSIM_MARK = 5,
  SASSIM_STREAM = 6,

  SASSIM_LINK_UP = 16,
  SASSIM_LINK_DOWN = 17,
  SASSIM_BROADCAST = 18,
  SASSIM_STRAY_FRAME = 19,
  SASSIM_PHY_CONTROL = 20,
  SASSIM_SPIN_UP = 21,

  SASSIM_SMP = 32,
  SASSIM_SCSI = 33,
  SASSIM_MANAGE = 34,
  SASSIM_ATA = 35,
  SASSIM_SOFT_RESET = 36,
  SASSIM_CLEAR_AFFILIATION = 37,
  SASSIM_COUNT = 38,

  SASSIM_DONE = 48,
  SASSIM_FAILED = 49,
  SASSIM_UNACKNOWLEDGED = 50,
  SASSIM_FORGET = 51,
  SASSIM_RESEND = 52,
  SASSIM_HOLD_DATA = 53,

  SASSIM_DEVICE = 64,
  SASSIM_LINK = 65,
  SASSIM_PUBLISH = 66,
};

enum sassim_flag {
  /* A request's route. */
  SASSIM_VIA_PHY = 0x0001,
  SASSIM_FROM_PHY = 0x0002,
  SASSIM_EXACT_RATE = 0x0004,
  SASSIM_OWN_NEXUS_LOSS = 0x0008,
  SASSIM_OWN_CONNECTION_TAG = 0x0010,
  /* LINK_UP and DEVICE. */
  SASSIM_SATA = 0x0020,
  /* FAILED. */
  SASSIM_TRANSMITTED = 0x0040,
  SASSIM_FINAL = 0x0080,
  /* WAIT. */
  SASSIM_WAKE = 0x0100,
  SASSIM_BACKGROUND = 0x0200,
  /* HELLO: the parts of the built-in driver that the program replaces. */
  SASSIM_SERVES_DISCOVERY = 0x0400,
  SASSIM_SERVES_SCSI = 0x0800,
  SASSIM_SERVES_ATA = 0x1000,
};

/* The code of FAILED. */
enum sassim_failure {
  SASSIM_OTHER,
  SASSIM_REJECTED,
  SASSIM_NEXUS_LOSS,
  SASSIM_OPEN_TIMEOUT,
  SASSIM_NO_LINK,
  SASSIM_BROKEN,
  SASSIM_NO_RESPONSE,
  SASSIM_NAK,
  SASSIM_NOT_ACKNOWLEDGED,
  SASSIM_OVERRUN,
  SASSIM_BAD_RESPONSE,
  SASSIM_PROTOCOL_ERROR,
  SASSIM_INVALID_FRAME,
  SASSIM_OVERLAPPED_TAG,
  SASSIM_TIMED_OUT,
  SASSIM_ABORTED,
};

/* The detail of FAILED: the OPEN_REJECT behind it. */
enum sassim_reject {
  SASSIM_NO_REJECT,
  SASSIM_BAD_DESTINATION,
  SASSIM_RATE_NOT_SUPPORTED,
  SASSIM_PROTOCOL_NOT_SUPPORTED,
  SASSIM_ZONE_VIOLATION,
  SASSIM_RESERVED_ABANDON_1,
  SASSIM_RESERVED_ABANDON_2,
  SASSIM_RESERVED_ABANDON_3,
  SASSIM_WRONG_DESTINATION,
  SASSIM_STP_RESOURCES_BUSY,
  SASSIM_NO_DESTINATION,
  SASSIM_PATHWAY_BLOCKED,
  SASSIM_RESERVED_CONTINUE_0,
  SASSIM_RESERVED_CONTINUE_1,
  SASSIM_RESERVED_INITIALIZE_0,
  SASSIM_RESERVED_INITIALIZE_1,
  SASSIM_RESERVED_STOP_0,
  SASSIM_RESERVED_STOP_1,
  SASSIM_RETRY,
};

/* The code of PHY_CONTROL. */
enum sassim_phy_operation {
  SASSIM_LINK_RESET = 1,
  SASSIM_HARD_RESET = 2,
  SASSIM_DISABLE = 3,
  SASSIM_PROGRAM_RATES = 4,
};

/* Little-endian. The payload follows, and is padded with zeros to a multiple of 8 bytes. */
struct sassim_message {
  uint8_t type;
  uint8_t adapter;
  uint8_t phy;
  uint8_t rate; /* 8, 9 and 10 are 1.5, 3 and 6 Gbps. */
  uint32_t id;
  uint64_t address;
  uint64_t lun;
  uint64_t value;
  uint32_t length; /* Of the payload: its head, and then its data. */
  uint16_t head;   /* The bytes of a CDB, sense data or FIS that begin the payload. */
  uint16_t tag;
  uint8_t code;
  uint8_t detail;
  uint16_t flags;
  uint16_t nexus_loss_ms;
  uint16_t connection_tag;
};

/* The payload of the simulator's HELLO has one for each phy. */
struct sassim_phy {
  uint64_t address;
  uint64_t sata_address; /* Of a SATA disk that is cabled straight to it. */
  uint8_t min_rate;
  uint8_t max_rate;
  uint8_t reserved[6];
};

static inline uint32_t sassim_size(const struct sassim_message *message) {
  return (uint32_t)sizeof *message + ((message->length + 7) & ~7u);
}

static inline const uint8_t *sassim_head(const struct sassim_message *message) {
  return (const uint8_t *)(message + 1);
}

static inline const uint8_t *sassim_data(const struct sassim_message *message) {
  return sassim_head(message) + message->head;
}

static inline uint32_t sassim_data_length(const struct sassim_message *message) {
  return message->length - message->head;
}

#ifndef __KERNEL__
#ifdef __cplusplus
extern "C" {
#endif

struct sassim_adapter {
  int phys;
  const struct sassim_phy *phy;
  uint64_t seed; /* For the program's own random numbers. */
};

/* Greets the simulator, with any SASSIM_SERVES flags. From here on, stdout goes to stderr. */
const struct sassim_adapter *sassim_start(unsigned serves);

/* Nanoseconds of simulated time since power on. It stands still while the program computes. */
uint64_t sassim_now(void);

/* Queues a message, with message.head bytes of head and so many of data. It sets the length. */
void sassim_send(struct sassim_message message, const void *head, const void *data,
                 uint32_t data_length);

/*
 * The next message, or NULL at that time. The caller frees it. With SASSIM_BACKGROUND the domain
 * may settle meanwhile, as it always may with SASSIM_NEVER.
 */
struct sassim_message *sassim_receive(uint64_t until, unsigned flags);

/*
 * Sends a request under an id of its own, and returns its DONE or FAILED, which the caller frees.
 * After the timeout it forgets the request, and makes a FAILED with SASSIM_TIMED_OUT. Other
 * messages wait for sassim_receive.
 */
struct sassim_message *sassim_call(struct sassim_message request, const void *head,
                                   const void *data, uint32_t data_length, uint64_t timeout);

/* Lets time pass. Messages wait for sassim_receive. */
void sassim_sleep(uint64_t nanoseconds);

/* Adds a line to the trace. */
void sassim_note(const char *format, ...) __attribute__((format(printf, 1, 2)));

#ifdef __cplusplus
}
#endif
#endif
#endif
