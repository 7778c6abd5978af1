// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Takes turns with the simulator. There are no interrupts: one thread posts the guest's time and
 * its requests, and the whole guest stands still until the answer is there.
 */
#include <linux/io.h>
#include <linux/kthread.h>
#include <linux/sched.h>
#include <linux/slab.h>

#include "driver.h"

#define BELL_PORT 0xe9
#define BARRIER_PORTS 0xea
#define GUEST_TURN_AT 4096
#define SIMULATOR_TURN_AT (8 << 20)

/* An id is also the request's SSP tag. */
#define MOST_IDS 0xffff

#define SHORTEST_PAUSE_NS (50 * NSEC_PER_USEC)
#define LONGEST_PAUSE_NS (10 * NSEC_PER_MSEC)

/* The first bytes of the shared memory. */
struct mailbox {
	u32 guest_sequence;
	u32 guest_length;
	u32 simulator_sequence;
	u32 simulator_length;
};

struct sassim_request *sassim_new_request(u8 type, u8 adapter, gfp_t flags)
{
	struct sassim_request *request = kzalloc(sizeof(*request), flags);

	if (request) {
		request->message.type = type;
		request->message.adapter = adapter;
	}
	return request;
}

/* Takes the request over, even if it fails. */
int sassim_submit(struct sassim_card *card, struct sassim_request *request, bool is_answered)
{
	unsigned long flags;
	int id = 0;

	spin_lock_irqsave(&card->lock, flags);
	/* In a cycle, since a target may still have the tag of a command that was forgotten. */
	if (is_answered)
		id = idr_alloc_cyclic(&card->outstanding, request, 1, MOST_IDS, GFP_ATOMIC);
	if (id > 0)
		request->message.id = request->message.tag = id;
	if (id >= 0) {
		request->is_answered = is_answered;
		if (request->task)
			request->task->lldd_task = request;
		list_add_tail(&request->queued, &card->queue);
	}
	spin_unlock_irqrestore(&card->lock, flags);
	if (id < 0) {
		kfree(request);
		return id;
	}
	wake_up(&card->has_work);
	return 0;
}

/* Waits for its answer, or else until it is in a turn. Both take no time in the domain. */
int sassim_submit_and_wait(struct sassim_card *card, struct sassim_request *request,
			   bool is_answered)
{
	DECLARE_COMPLETION_ONSTACK(ended);
	int error;

	request->ended = &ended;
	error = sassim_submit(card, request, is_answered);
	if (!error)
		wait_for_completion(&ended);
	return error;
}

/* Lets go of a request that has an id. The adapter is told, unless it has none of it. */
void sassim_release(struct sassim_card *card, struct sassim_request *request, bool has_ended)
{
	bool must_forget;

	lockdep_assert_held(&card->delivery);
	spin_lock_irq(&card->lock);
	idr_remove(&card->outstanding, request->message.id);
	if (request->task)
		request->task->lldd_task = NULL;
	if (!request->is_sent)
		list_del(&request->queued);
	must_forget = request->is_sent && !has_ended && !request->needs_abort;
	if (must_forget) {
		request->message = (struct sassim_message){
			.type = SASSIM_FORGET,
			.adapter = request->message.adapter,
			.id = request->message.id,
		};
		request->is_answered = false;
		list_add_tail(&request->queued, &card->queue);
	}
	spin_unlock_irq(&card->lock);
	if (!must_forget)
		kfree(request);
}

static u32 put_request(void *at, const struct sassim_request *request)
{
	const struct sassim_message *message = &request->message;
	u8 *payload = at + sizeof(*message);

	memcpy(at, message, sizeof(*message));
	memcpy(payload, request->head, message->head);
	if (sassim_data_length(message))
		sg_copy_to_buffer(request->data, request->data_entries, payload + message->head,
				  sassim_data_length(message));
	memset(payload + message->length, 0, -message->length & 7);
	return sassim_size(message);
}

/* Returns its length. The WAIT lets the domain catch up with the guest's clock. */
static u32 write_turn(struct sassim_card *card, u32 length)
{
	void *turn = card->shared + GUEST_TURN_AT;
	struct sassim_request *request, *next;

	*(struct sassim_message *)(turn + length) = (struct sassim_message){
		.type = SASSIM_WAIT,
		.flags = SASSIM_BACKGROUND,
		.value = ktime_get_ns(),
	};
	length += sizeof(struct sassim_message);

	spin_lock_irq(&card->lock);
	list_for_each_entry_safe(request, next, &card->queue, queued) {
		if (sassim_size(&request->message) > SASSIM_MOST_TURN - length)
			break;
		length += put_request(turn + length, request);
		list_del(&request->queued);
		request->is_sent = true;
		if (!request->is_answered) {
			if (request->ended)
				complete(request->ended);
			kfree(request);
		}
	}
	spin_unlock_irq(&card->lock);
	return length;
}

/* QEMU's write to the barrier blocks until the simulator has answered, and with it the guest. */
static void exchange(struct sassim_card *card, u32 length)
{
	struct mailbox *mailbox = card->shared;
	u32 sequence = ++card->sequence;

	WRITE_ONCE(mailbox->guest_length, length);
	WRITE_ONCE(mailbox->guest_sequence, sequence);
	mb();
	outb(0, BELL_PORT);
	outb(0, BARRIER_PORTS + (sequence & 1));
	mb();
	if (READ_ONCE(mailbox->simulator_sequence) != sequence)
		panic(DRV_NAME ": the simulator is gone");
}

static int act_on(struct sassim_card *card, const struct sassim_message *message)
{
	struct sassim_request *request;

	switch (message->type) {
	case SASSIM_HELLO:
		return sassim_add_host(card, message);
	case SASSIM_STREAM:
		sassim_stream_news(card, message);
		break;
	case SASSIM_LINK_UP:
	case SASSIM_LINK_DOWN:
	case SASSIM_BROADCAST:
		if (card->hosts[message->adapter])
			sassim_phy_news(card->hosts[message->adapter], message);
		break;
	case SASSIM_DONE:
	case SASSIM_FAILED:
	case SASSIM_UNACKNOWLEDGED:
		spin_lock_irq(&card->lock);
		request = idr_find(&card->outstanding, message->id);
		spin_unlock_irq(&card->lock);
		if (request && request->task) {
			sassim_task_news(card, request, message);
		} else if (request) {
			*request->value = message->value;
			complete(request->ended);
			sassim_release(card, request, true);
		}
		break;
	}
	return 0;
}

/* Returns how many messages it had, TIME among them, or an error. */
static int read_turn(struct sassim_card *card)
{
	const void *turn = card->shared + SIMULATOR_TURN_AT;
	const struct mailbox *mailbox = card->shared;
	int messages = 0, error = 0;
	u32 at;

	mutex_lock(&card->delivery);
	for (at = 0; at < mailbox->simulator_length && !error; at += sassim_size(turn + at)) {
		error = act_on(card, turn + at);
		messages++;
	}
	mutex_unlock(&card->delivery);
	return error ?: messages;
}

/* An empty turn says that the guest is ready, and is answered with a HELLO for each adapter. */
int sassim_greet(struct sassim_card *card)
{
	exchange(card, 0);
	return min(read_turn(card), 0);
}

int sassim_take_turns(void *argument)
{
	struct sassim_card *card = argument;
	u32 length = sizeof(struct sassim_message);
	u64 last_activity = 0, last_sweep = 0;

	*(struct sassim_message *)(card->shared + GUEST_TURN_AT) = (struct sassim_message){
		.type = SASSIM_HELLO,
		.code = SASSIM_VERSION,
		.flags = SASSIM_SERVES_DISCOVERY,
	};
	sched_set_fifo(current);
	while (!kthread_should_stop()) {
		u64 now, pause;

		length = write_turn(card, length);
		exchange(card, length);
		now = ktime_get_ns();
		if (read_turn(card) > 1 || length > sizeof(struct sassim_message))
			last_activity = now;
		length = 0;

		/* libsas waits for a lost device's commands before it tells the driver of the loss. */
		if (now - last_sweep >= LONGEST_PAUSE_NS) {
			last_sweep = now;
			sassim_end_tasks(card, NULL, NULL);
		}

		/* So a completion is late by at most half of what its command took. */
		pause = clamp_t(u64, (now - last_activity) / 2, SHORTEST_PAUSE_NS, LONGEST_PAUSE_NS);
		wait_event_interruptible_hrtimeout(card->has_work, !list_empty(&card->queue), pause);
	}
	return 0;
}
