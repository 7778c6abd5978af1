/* Firmware for tests: passes the initiator's commands on, or misbehaves as its argument says. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "sassim.h"

#define SEND(...) sassim_send((struct sassim_message){__VA_ARGS__}, NULL, NULL, 0)

static int commands;

static void pass_on(struct sassim_message *message) {
  sassim_send(*message, sassim_head(message), sassim_data(message), sassim_data_length(message));
}

/* A request keeps its id on its way down, so its outcome has the right one on its way up. */
static void relay(void) {
  for (;;) {
    struct sassim_message *message = sassim_receive(SASSIM_NEVER, 0);
    if (message->type >= SASSIM_SCSI && message->type <= SASSIM_SOFT_RESET) {
      message->tag = ++commands;
      sassim_note("command %d", commands);
      pass_on(message);
    } else if (message->type == SASSIM_DONE || message->type == SASSIM_FAILED) {
      pass_on(message);
    }
    free(message);
  }
}

int main(int argc, char **argv) {
  const char *how = argv[argc - 1];
#define IS(name) !strcmp(how, name)
  if (IS("chatter") && write(STDOUT_FILENO, "Hello, world\n", 13) < 0) return 1;
  const struct sassim_adapter *adapter = sassim_start(SASSIM_SERVES_SCSI | SASSIM_SERVES_ATA);
  sassim_note("process %d", (int)getpid());
  sassim_note("seed %llx", (unsigned long long)adapter->seed);
  if (IS("relay")) relay();

  sassim_sleep(5000000);
  if (IS("crash")) printf("the last words\n"), fflush(stdout), abort();
  if (IS("exit")) return 0;
  if (IS("stall")) pause();
  if (IS("type")) SEND(.type = 99);
  if (IS("phy")) SEND(.type = SASSIM_PHY_CONTROL, .phy = 9, .code = SASSIM_LINK_RESET);
  if (IS("rate")) SEND(.type = SASSIM_SMP, .rate = 3);
  if (IS("answer")) SEND(.type = SASSIM_DONE, .id = 7);
  if (IS("adapter")) SEND(.type = SASSIM_NOTE, .adapter = 1);
  if (IS("endless")) SEND(.type = SASSIM_WAIT, .value = SASSIM_NEVER);
  if (IS("poll"))
    for (;;) free(sassim_receive(sassim_now() + 1000000, SASSIM_BACKGROUND));
  relay();
}
