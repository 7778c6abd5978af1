/* Firmware in C: discovers a cascade, tells the test what it found, and reads a block. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sassim.h"

#define MILLISECOND 1000000ull
#define END_DEVICE 1
#define SSP 0x08
#define STP 0x04
#define SMP 0x02
#define SATA_DEVICE 0x01

static const struct sassim_adapter *adapter;
static struct sassim_message *links[256]; /* The last LINK_UP of each phy that has a link. */
static uint64_t found[1024], first_disk;
static int found_count, first_disk_phy;

static uint64_t big_endian(const uint8_t *bytes) {
  uint64_t value = 0;
  for (int i = 0; i < 8; i++) value = value << 8 | bytes[i];
  return value;
}

/* Returns whether the expander accepted the function. */
static int smp(int via, uint64_t expander, const uint8_t *request, int length, uint8_t *response) {
  struct sassim_message route = {
      .type = SASSIM_SMP, .address = expander, .phy = via, .flags = SASSIM_VIA_PHY};
  struct sassim_message *outcome = sassim_call(route, NULL, request, length, 100 * MILLISECOND);
  int accepted = outcome->type == SASSIM_DONE && outcome->length >= 4 && !sassim_data(outcome)[2];
  memset(response, 0, 1028);
  if (accepted) memcpy(response, sassim_data(outcome), outcome->length);
  free(outcome);
  return accepted;
}

static void scan(int via, uint64_t expander);

/* Takes the four bytes that begin an IDENTIFY address frame, which DISCOVER has at byte 12. */
static void attach(int via, uint64_t near, int near_phy, uint64_t far, int far_phy, int rate,
                   const uint8_t *kind) {
  int type = kind[0] >> 4 & 7, is_sata = kind[3] & SATA_DEVICE;
  sassim_send((struct sassim_message){.type = SASSIM_DEVICE, .address = far, .code = type,
                                      .tag = kind[2] << 8 | kind[3], .phy = via,
                                      .flags = SASSIM_VIA_PHY | (is_sata ? SASSIM_SATA : 0)},
              NULL, NULL, 0);
  sassim_send((struct sassim_message){.type = SASSIM_LINK, .address = near, .phy = near_phy,
                                      .value = far, .detail = far_phy, .rate = rate},
              NULL, NULL, 0);
  for (int i = 0; i < found_count; i++)
    if (found[i] == far) return;
  if (found_count == sizeof found / sizeof *found) abort();
  found[found_count++] = far;
  if (type != END_DEVICE) scan(via, far);
  else if (kind[3] & SSP && !first_disk) first_disk = far, first_disk_phy = via;
}

static void scan(int via, uint64_t expander) {
  uint8_t report_general[] = {0x40, 0x00, 0xFF, 0}, general[1028], phy[1028];
  if (!smp(via, expander, report_general, sizeof report_general, general)) return;
  for (int id = 0; id < general[9]; id++) {
    uint8_t discover[] = {0x40, 0x10, 0xFF, 2, 0, 0, 0, 0, 0, id, 0, 0};
    if (smp(via, expander, discover, sizeof discover, phy) && phy[12] & 0x70)
      attach(via, expander, id, big_endian(phy + 24), phy[32], phy[94] & 15, phy + 12);
  }
}

static void discover(void) {
  found_count = 0;
  first_disk = 0;
  sassim_send((struct sassim_message){.type = SASSIM_DEVICE, .address = adapter->phy[0].address,
                                      .code = END_DEVICE, .tag = (SSP | STP | SMP) << 8},
              NULL, NULL, 0);
  for (int id = 0; id < adapter->phys; id++) {
    if (!links[id]) continue;
    const uint8_t *frame = sassim_data(links[id]), sata[] = {END_DEVICE << 4, 0, 0, SATA_DEVICE};
    int is_sata = links[id]->flags & SASSIM_SATA;
    attach(id, adapter->phy[id].address, id, links[id]->address, is_sata ? 0 : frame[20],
           links[id]->rate, is_sata ? sata : frame);
  }
  sassim_send((struct sassim_message){.type = SASSIM_PUBLISH}, NULL, NULL, 0);
}

/* A disk first reports that it was powered on, and then that it is spinning up. */
static int read_block_0(void) {
  const uint8_t read10[10] = {0x28, 0, 0, 0, 0, 0, 0, 0, 1, 0};
  struct sassim_message command = {.type = SASSIM_SCSI, .address = first_disk, .tag = 0xC000,
                                   .phy = first_disk_phy, .flags = SASSIM_VIA_PHY,
                                   .head = sizeof read10, .value = 4096};
  int is_good = 0;
  for (int tries = 0; tries < 5 && !is_good; tries++, command.tag++) {
    struct sassim_message *outcome = sassim_call(command, read10, NULL, 0, 500 * MILLISECOND);
    is_good = outcome->type == SASSIM_DONE && outcome->code == 0;
    if (is_good) sassim_note("block 0 begins with \"%.16s\"", (const char *)sassim_data(outcome));
    else sassim_sleep(2 * MILLISECOND);
    free(outcome);
  }
  return is_good;
}

int main(int argc, char **argv) {
  int wants_block = argc > 1 && !strcmp(argv[1], "--read");
  adapter = sassim_start(SASSIM_SERVES_DISCOVERY);
  for (;;) {
    discover();
    if (wants_block && first_disk) wants_block = !read_block_0();

    /* Waits for news, and takes all that has come, before it discovers again. */
    struct sassim_message *news = sassim_receive(SASSIM_NEVER, 0);
    for (; news; news = sassim_receive(sassim_now(), 0)) {
      if (news->type == SASSIM_LINK_UP || news->type == SASSIM_LINK_DOWN) {
        free(links[news->phy]);
        links[news->phy] = news->type == SASSIM_LINK_UP ? news : NULL;
      }
      if (news->type != SASSIM_LINK_UP) free(news);
    }
  }
}
