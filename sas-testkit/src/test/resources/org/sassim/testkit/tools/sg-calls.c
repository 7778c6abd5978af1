/* Makes the calls of Linux's sg driver that no packaged tool shows, and prints their outcomes. */
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <linux/fs.h>
#include <poll.h>
#include <scsi/sg.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

static int file;

static void report(const char *call, long result) {
  printf("%s: %s\n", call, result < 0 ? strerror(errno) : "done");
}

static sg_io_hdr_t command(unsigned char *cdb, int direction, void *data, int length, int pack_id) {
  return (sg_io_hdr_t){.interface_id = 'S', .cmd_len = 10, .cmdp = cdb, .dxferp = data,
                       .dxfer_direction = direction, .dxfer_len = length, .pack_id = pack_id};
}

static int is_readable(void) { return poll(&(struct pollfd){file, POLLIN, 0}, 1, 5); }

int main(int count, char **arguments) {
  file = open(arguments[count - 1], O_RDWR | O_NONBLOCK);
  unsigned char write_10[10] = {0x2A, [5] = 3, [8] = 1}, read_10[10] = {0x28, [5] = 3, [8] = 1};
  char head[101] = {0}, tail[600] = {0}, block[512];
  int number;

  memset(head, 'a', 100);
  memset(tail, 'b', sizeof tail);
  sg_iovec_t list[] = {{head, 100}, {NULL, 0}, {tail, sizeof tail}};
  sg_io_hdr_t io = command(write_10, SG_DXFER_TO_DEV, list, 512, 0);
  io.iovec_count = 3;
  report("gather", ioctl(file, SG_IO, &io));

  memset(tail, '-', sizeof tail);
  sg_iovec_t other[] = {{head, 98}, {tail, sizeof tail}};
  io = command(read_10, SG_DXFER_FROM_DEV, other, 512, 0);
  io.iovec_count = 2;
  ioctl(file, SG_IO, &io);
  printf("scatter: %.4s %.4s, resid %d\n", tail, tail + 412, io.resid);

  ioctl(file, BLKSECTGET, &number);
  printf("most bytes: %d\n", number);

  printf("readable: %d\n", is_readable());
  report("early read", read(file, &io, sizeof io));
  for (int pack_id = 1; pack_id <= 3; pack_id++) {
    io = command(read_10, SG_DXFER_FROM_DEV, block, sizeof block, pack_id);
    report("write", write(file, &io, sizeof io));
  }
  ioctl(file, SG_GET_NUM_WAITING, &number);
  printf("readable: %d, waiting: %d\n", is_readable(), number);
  report("read", read(file, &io, sizeof io));
  printf("oldest: %d\n", io.pack_id);
  ioctl(file, SG_SET_FORCE_PACK_ID, &(int){1});
  io.pack_id = 3;
  report("read", read(file, &io, sizeof io));
  ioctl(file, SG_GET_PACK_ID, &number);
  printf("chosen: %d, left: %d\n", io.pack_id, number);

  close(file);
  file = open(arguments[count - 1], O_RDWR);
  printf("readable when opened anew: %d\n", is_readable());
  report("pread", pread(file, block, sizeof block, 0));
  report("pwrite", pwrite(file, block, sizeof block, 0));
  report("mmap", mmap(NULL, 512, PROT_READ, MAP_SHARED, file, 0) == MAP_FAILED ? -1 : 0);
  report("unknown ioctl", ioctl(file, BLKGETSIZE64, block));
  io = command(read_10, SG_DXFER_FROM_DEV, (void *)8, 512, 0);
  report("wild pointer", ioctl(file, SG_IO, &io));
  return 0;
}
