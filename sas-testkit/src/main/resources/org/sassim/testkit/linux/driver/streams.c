// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * A character device with a minor for each stream. Commands and their output cross it within the
 * turns, and so at times that repeat, which they would not on a serial line.
 */
#include <linux/fs.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "driver.h"

/* A write to it returns when discovery has come to rest. */
#define SETTLE_MINOR 6
#define MOST_IN_A_WRITE 32768

/* One without bytes is an end of file. */
struct piece {
	struct list_head list;
	u32 length, taken;
	u8 bytes[];
};

static struct sassim_card *card_of(struct file *file)
{
	return container_of(file_inode(file)->i_cdev, struct sassim_card, streams);
}

void sassim_stream_news(struct sassim_card *card, const struct sassim_message *news)
{
	struct piece *piece = kvmalloc(struct_size(piece, bytes, news->length), GFP_KERNEL);

	if (!piece)
		panic(DRV_NAME ": no memory for a command or a file");
	piece->length = news->length;
	piece->taken = 0;
	memcpy(piece->bytes, sassim_data(news), news->length);
	spin_lock_irq(&card->lock);
	list_add_tail(&piece->list, &card->input[news->code]);
	spin_unlock_irq(&card->lock);
	wake_up(&card->has_input);
}

static struct piece *take_piece(struct sassim_card *card, struct list_head *input)
{
	struct piece *piece;

	spin_lock_irq(&card->lock);
	piece = list_first_entry_or_null(input, struct piece, list);
	if (piece)
		list_del(&piece->list);
	spin_unlock_irq(&card->lock);
	return piece;
}

static ssize_t read_stream(struct file *file, char __user *into, size_t room, loff_t *position)
{
	struct sassim_card *card = card_of(file);
	struct list_head *input = &card->input[iminor(file_inode(file))];
	struct piece *piece;
	size_t count;

	if (wait_event_interruptible(card->has_input, (piece = take_piece(card, input))))
		return -ERESTARTSYS;
	count = min_t(size_t, room, piece->length - piece->taken);
	count -= copy_to_user(into, piece->bytes + piece->taken, count);
	piece->taken += count;
	if (piece->taken == piece->length) {
		kvfree(piece);
		return count;
	}
	spin_lock_irq(&card->lock);
	list_add(&piece->list, input);
	spin_unlock_irq(&card->lock);
	return count ?: -EFAULT;
}

static ssize_t write_stream(struct file *file, const char __user *from, size_t count,
			    loff_t *position)
{
	int stream = iminor(file_inode(file));
	struct sassim_request *request;
	struct scatterlist data;
	void *bytes;
	int error;

	if (stream == SETTLE_MINOR) {
		sassim_settle(card_of(file));
		return count;
	}
	count = min_t(size_t, count, MOST_IN_A_WRITE);
	bytes = memdup_user(from, count);
	if (IS_ERR(bytes))
		return PTR_ERR(bytes);
	request = sassim_new_request(SASSIM_STREAM, 0, GFP_KERNEL | __GFP_NOFAIL);
	if (count)
		sg_init_one(&data, bytes, count);
	request->message.code = stream;
	request->message.length = count;
	request->data = &data;
	request->data_entries = 1;
	error = sassim_submit_and_wait(card_of(file), request, false);
	kfree(bytes);
	return error ?: count;
}

static const struct file_operations operations = {
	.owner = THIS_MODULE,
	.open = stream_open,
	.read = read_stream,
	.write = write_stream,
};

int sassim_add_streams(struct sassim_card *card)
{
	dev_t first;
	int error, stream;

	init_waitqueue_head(&card->has_input);
	for (stream = 0; stream < SASSIM_STREAMS; stream++)
		INIT_LIST_HEAD(&card->input[stream]);
	error = alloc_chrdev_region(&first, 0, SASSIM_STREAMS, DRV_NAME);
	if (error)
		return error;
	cdev_init(&card->streams, &operations);
	card->streams.owner = THIS_MODULE;
	error = cdev_add(&card->streams, first, SASSIM_STREAMS);
	if (error)
		unregister_chrdev_region(first, SASSIM_STREAMS);
	return error;
}

void sassim_remove_streams(struct sassim_card *card)
{
	dev_t first = card->streams.dev;
	struct piece *piece;
	int stream;

	cdev_del(&card->streams);
	unregister_chrdev_region(first, SASSIM_STREAMS);
	for (stream = 0; stream < SASSIM_STREAMS; stream++)
		while ((piece = take_piece(card, &card->input[stream])))
			kvfree(piece);
}
